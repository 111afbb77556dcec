#nullable enable

using System;
using System.Device.Adc;

namespace DeviceFramework;

/// <summary>An input of the board's own converter, over nanoFramework.System.Device.Adc.</summary>
public sealed class AnalogPin : IAnalogPin, IDisposable
{
    private readonly AdcChannel _channel;
    private readonly int _number;
    private readonly double _voltsPerCount;
    private bool _disposed;

    private AnalogPin(AdcChannel channel, int number, double voltsPerCount)
    {
        _channel = channel;
        _number = number;
        _voltsPerCount = voltsPerCount;
    }

    /// <summary>Opens a channel.</summary>
    /// <param name="channel">The firmware's number for it, which is not the GPIO number.</param>
    /// <param name="fullScaleVolts">The voltage that gives the highest count. The firmware does not calibrate, so on an ESP32 measure it.</param>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    public static AnalogPin Open(int channel, double fullScaleVolts = 3.3)
    {
        // STM32 firmware does not check for a negative one.
        if (channel < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(channel));
        }

        if (double.IsNaN(fullScaleVolts) || double.IsInfinity(fullScaleVolts) || fullScaleVolts <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(fullScaleVolts));
        }

        try
        {
            var controller = new AdcController();
            return new AnalogPin(controller.OpenChannel(channel), channel, fullScaleVolts / controller.MaxValue);
        }
        catch (Exception error)
        {
            string message = "ADC channel " + channel + ": the board has no such channel. It is not the GPIO number.";
            throw new ConnectionException(ConnectionErrorKind.Other, message, error) { MayHaveLanded = false };
        }
    }

    /// <inheritdoc/>
    public double ReadVolts()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        try
        {
            return _channel.ReadValue() * _voltsPerCount;
        }
        catch (Exception error)
        {
            string message = this + ": it cannot be read. An ESP32's second converter, from channel 10 up, may be in use by Wi-Fi.";
            throw new ConnectionException(ConnectionErrorKind.Other, message, error) { MayHaveLanded = false };
        }
    }

    /// <summary>Closes the channel.</summary>
    public void Dispose()
    {
        _disposed = true;
        _channel.Dispose();
    }

    /// <summary>The channel, as error messages name it.</summary>
    public override string ToString() => "ADC channel " + _number;
}
