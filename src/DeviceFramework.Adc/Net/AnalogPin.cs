using System;
using System.Globalization;
using System.IO;

namespace DeviceFramework;

/// <summary>A voltage channel of a converter that Linux drives, through its Industrial I/O (IIO) files.</summary>
public sealed class AnalogPin : IAnalogPin, IDisposable
{
    private readonly string _folder;
    private readonly int _channel;

    // The kernel's sysfs-bus-iio: (raw + offset) * scale is in millivolts, and so is a channel's "input".
    private readonly string _value;
    private readonly string? _offset;
    private readonly string? _scale;
    private bool _disposed;

    private AnalogPin(string folder, int channel)
    {
        _folder = folder;
        _channel = channel;
        if (Find("input", mayBeShared: false) is string input)
        {
            _value = input;
            return;
        }

        _value = Find("raw", mayBeShared: false) ?? throw Failed(
            ConnectionErrorKind.Disconnected,
            $"there is no in_voltage{channel}_raw. It needs Linux and the converter's kernel driver; 'ls /sys/bus/iio/devices/*/' lists the channels.");
        _offset = Find("offset", mayBeShared: true);
        _scale = Find("scale", mayBeShared: true) ?? throw Failed(
            ConnectionErrorKind.Other,
            "the kernel's driver gives no scale, so its counts cannot be turned into volts.");
    }

    /// <summary>Opens a channel.</summary>
    /// <param name="device">The N of /sys/bus/iio/devices/iio:deviceN.</param>
    /// <param name="channel">The C of its in_voltageC_raw.</param>
    /// <exception cref="ConnectionException">There is no such channel.</exception>
    public static AnalogPin Open(int device, int channel)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(device);
        return Open($"/sys/bus/iio/devices/iio:device{device}", channel);
    }

    /// <summary>Opens a channel by its device's folder, which stays the same when the devices' numbers change.</summary>
    /// <param name="deviceFolder">The folder that has the in_voltage files.</param>
    /// <param name="channel">The C of its in_voltageC_raw.</param>
    /// <exception cref="ConnectionException">There is no such channel.</exception>
    public static AnalogPin Open(string deviceFolder, int channel)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(deviceFolder);
        ArgumentOutOfRangeException.ThrowIfNegative(channel);
        return new AnalogPin(deviceFolder, channel);
    }

    /// <inheritdoc/>
    /// <remarks>The scale is read each time, since another program may change the converter's range.</remarks>
    public double ReadVolts()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        double offset = _offset == null ? 0 : ReadNumber(_offset);
        double scale = _scale == null ? 1 : ReadNumber(_scale);
        return (ReadNumber(_value) + offset) * scale / 1000;
    }

    /// <summary>Ends its use. It holds no file open.</summary>
    public void Dispose() => _disposed = true;

    /// <summary>The channel, as error messages name it.</summary>
    public override string ToString() => $"ADC channel {_channel} of {_folder}";

    private string? Find(string attribute, bool mayBeShared)
    {
        string own = Path.Combine(_folder, $"in_voltage{_channel}_{attribute}");
        if (File.Exists(own))
        {
            return own;
        }

        string shared = Path.Combine(_folder, $"in_voltage_{attribute}");
        return mayBeShared && File.Exists(shared) ? shared : null;
    }

    private double ReadNumber(string path)
    {
        string text;
        try
        {
            text = File.ReadAllText(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Failed(ConnectionErrorKind.Disconnected, "the converter is gone.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failed(ConnectionErrorKind.Other, $"it cannot be read ({error.Message.TrimEnd('.')}).", error);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw Failed(ConnectionErrorKind.Other, $"{Path.GetFileName(path)} does not hold a number.");
    }

    private ConnectionException Failed(ConnectionErrorKind kind, string cause, Exception? error = null) =>
        new(kind, $"{this}: {cause}", error) { MayHaveLanded = false };
}
