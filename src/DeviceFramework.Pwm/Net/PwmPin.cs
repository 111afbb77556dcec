using System;
using System.Device.Pwm;
using System.IO;

namespace DeviceFramework;

/// <summary>A PWM output, over System.Device.Pwm. It starts at the first write.</summary>
public sealed class PwmPin : IPwmPin, IDisposable
{
    private const int MaxHertz = 40_000_000;

    private readonly PwmChannel _channel;
    private string _name = "PWM channel";
    private int _hertz;
    private bool _disposed;

    /// <summary>Takes over a channel, such as one of a USB adapter.</summary>
    public PwmPin(PwmChannel channel) => _channel = channel ?? throw new ArgumentNullException(nameof(channel));

    /// <summary>Opens one of Linux's PWM outputs.</summary>
    /// <param name="chip">The N of /sys/class/pwm/pwmchipN.</param>
    /// <param name="channel">The chip's channel, from 0. It is not the GPIO number.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static PwmPin Open(int chip, int channel)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(chip);
        ArgumentOutOfRangeException.ThrowIfNegative(channel);
        string name = $"PWM chip {chip}, channel {channel}";
        try
        {
            return new PwmPin(PwmChannel.Create(chip, channel, dutyCyclePercentage: 0)) { _name = name };
        }
        catch (Exception error) when (error is ArgumentException or IOException or UnauthorizedAccessException or PlatformNotSupportedException)
        {
            string advice = "It needs a Linux board with that chip in /sys/class/pwm (on a Raspberry Pi, dtoverlay=pwm-2chan), and permission to write there.";
            throw new ConnectionException(ConnectionErrorKind.Other, $"{name}: cannot be opened ({error.Message.TrimEnd('.')}). {advice}", error)
            {
                MayHaveLanded = false,
            };
        }
    }

    /// <inheritdoc/>
    /// <remarks>The frequency is rounded to whole hertz.</remarks>
    public void WritePwm(double hertz, double dutyCycle)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (hertz is not (>= 1 and <= MaxHertz))
        {
            throw new ArgumentOutOfRangeException(nameof(hertz), hertz, "A PWM frequency is from 1 Hz to 40 MHz.");
        }

        if (dutyCycle is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(dutyCycle), dutyCycle, "A duty cycle is from 0 to 1.");
        }

        int wholeHertz = (int)(hertz + 0.5);
        try
        {
            if (wholeHertz == _hertz)
            {
                _channel.DutyCycle = dutyCycle;
                return;
            }

            // The old duty cycle at the new frequency would be a pulse that nobody asked for.
            _hertz = 0;
            _channel.DutyCycle = 0;
            _channel.Frequency = wholeHertz;
            _channel.DutyCycle = dutyCycle;
            _channel.Start();
            _hertz = wholeHertz;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, $"{this}: cannot be set to {wholeHertz} Hz ({error.Message.TrimEnd('.')}).", error);
        }
    }

    /// <summary>Takes the output low, and closes the channel.</summary>
    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        try
        {
            // Some chips hold whatever level they had when they were stopped.
            _channel.DutyCycle = 0;
            _channel.Stop();
        }
        catch (IOException)
        {
            // The chip is gone, and its output with it.
        }
        finally
        {
            _channel.Dispose();
        }
    }

    /// <summary>The output, as error messages name it.</summary>
    public override string ToString() => _name;
}
