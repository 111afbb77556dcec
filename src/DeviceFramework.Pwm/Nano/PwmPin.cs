#nullable enable

using System;
using System.Device.Pwm;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>A PWM output, over nanoFramework.System.Device.Pwm. It starts at the first write. Pins on one timer have one frequency.</summary>
public sealed class PwmPin : IPwmPin, IDisposable
{
    private const int MaxHertz = 40_000_000;
    private const int FirstHertz = 400;

    // The open pins, as a linked list.
    private static PwmPin? s_first;

    private readonly PwmChannel _channel;
    private PwmPin? _next;
    private string _name = "PWM channel";
    private int _hertz;
    private double _dutyCycle;
    private bool _disposed;

    /// <summary>Takes over a channel.</summary>
    public PwmPin(PwmChannel channel)
    {
        _channel = channel ?? throw new ArgumentNullException(nameof(channel));
        Add(this);
    }

    /// <summary>Opens a pin. On ESP32, first give it one of the functions PWM1 to PWM16.</summary>
    /// <param name="number">The GPIO number on ESP32; on STM32, 16 times the port (A is 0) plus the pin.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static PwmPin Open(int number)
    {
        if (number < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(number));
        }

        PwmChannel? channel = null;
        Exception? failure = null;
        try
        {
            channel = PwmChannel.CreateFromPin(number, FirstHertz, 0);
        }
        catch (Exception error)
        {
            failure = error;
        }

        string name = "PWM on GPIO " + number;
        if (channel == null)
        {
            string cause = BoardFirmware.IsStm32 ? ": no timer has this pin." : ": give the pin a PWM function first, and check that a channel is free.";
            throw new ConnectionException(ConnectionErrorKind.Other, name + cause, failure) { MayHaveLanded = false };
        }

        return new PwmPin(channel) { _name = name };
    }

    /// <inheritdoc/>
    /// <remarks>The frequency is rounded to whole hertz.</remarks>
    public void WritePwm(double hertz, double dutyCycle)
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        if (double.IsNaN(hertz) || hertz < 1 || hertz > MaxHertz)
        {
            throw new ArgumentOutOfRangeException(nameof(hertz), "A PWM frequency is from 1 Hz to 40 MHz.");
        }

        if (double.IsNaN(dutyCycle) || dutyCycle < 0 || dutyCycle > 1)
        {
            throw new ArgumentOutOfRangeException(nameof(dutyCycle), "A duty cycle is from 0 to 1.");
        }

        int wholeHertz = (int)(hertz + 0.5);
        try
        {
            Set(this, wholeHertz, dutyCycle);
        }
        catch (Exception error)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, this + ": its timer cannot run at " + wholeHertz + " Hz.", error);
        }
    }

    /// <summary>Takes the output low. The pin keeps its channel, and can be opened again.</summary>
    /// <remarks>
    /// On ESP32, stopping one channel makes the firmware ignore writes to all the others, and a freed channel stays wired to
    /// its old pin. So the channel is neither stopped nor freed.
    /// </remarks>
    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            Remove(this);
        }
    }

    /// <summary>The output, as error messages name it.</summary>
    public override string ToString() => _name;

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void Set(PwmPin pin, int hertz, double dutyCycle)
    {
        pin._dutyCycle = dutyCycle;
        if (hertz == pin._hertz)
        {
            pin._channel.DutyCycle = dutyCycle;
            return;
        }

        // The old duty cycle at the new frequency would be a pulse that nobody asked for.
        int oldHertz = pin._hertz;
        pin._hertz = 0;
        pin._channel.DutyCycle = 0;
        if (!BoardFirmware.IsStm32)
        {
            // On a running channel of timer 4, ESP32 firmware sets timer 0's frequency. Once stopped, it leaves the work to Start.
            pin._channel.Stop();
        }

        try
        {
            pin._channel.Frequency = hertz;
            pin._channel.DutyCycle = dutyCycle;
            pin._channel.Start();
        }
        catch (Exception)
        {
            // Until some channel starts, ESP32 firmware ignores writes to all of them.
            pin._channel.Frequency = oldHertz == 0 ? FirstHertz : oldHertz;
            pin._channel.DutyCycle = 0;
            pin._channel.Start();
            RestoreOutputs();
            throw;
        }

        RestoreOutputs();
        pin._hertz = hertz;
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void Add(PwmPin pin)
    {
        // On STM32, making the channel has set its timer's frequency. Which pins share that timer is not known.
        for (PwmPin? other = s_first; other != null && BoardFirmware.IsStm32; other = other._next)
        {
            if (other._hertz != 0)
            {
                other._channel.Frequency = other._hertz;
            }
        }

        RestoreOutputs();
        pin._next = s_first;
        s_first = pin;
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    private static void Remove(PwmPin pin)
    {
        pin._channel.DutyCycle = 0;
        if (s_first == pin)
        {
            s_first = pin._next;
        }

        for (PwmPin? other = s_first; other != null; other = other._next)
        {
            if (other._next == pin)
            {
                other._next = pin._next;
            }
        }
    }

    // On STM32, setting a channel's frequency turns off every output of its timer.
    private static void RestoreOutputs()
    {
        for (PwmPin? pin = s_first; pin != null; pin = pin._next)
        {
            if (pin._hertz != 0)
            {
                pin._channel.DutyCycle = pin._dutyCycle;
            }
        }
    }
}
