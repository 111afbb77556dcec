using System.Device.I2c;

namespace DeviceFramework;

/// <summary>What one kind of I2C adapter can do.</summary>
/// <param name="MaxWriteBytes">The longest write.</param>
/// <param name="MaxReadBytes">The longest read.</param>
/// <param name="StopsBeforeReading">Whether an exchange is a write, a stop and a read, with no repeated start.</param>
internal sealed record I2cAdapterKind(int MaxWriteBytes, int MaxReadBytes, bool StopsBeforeReading)
{
    /// <summary>The kernel's own bus (i2c-dev.c).</summary>
    public static readonly I2cAdapterKind Linux = new(8192, 8192, StopsBeforeReading: false);

    private static readonly I2cAdapterKind Ft232H = new(int.MaxValue, int.MaxValue, StopsBeforeReading: true);
    private static readonly I2cAdapterKind Ft4222 = new(ushort.MaxValue, ushort.MaxValue, StopsBeforeReading: true);
    private static readonly I2cAdapterKind Unknown = new(int.MaxValue, int.MaxValue, StopsBeforeReading: false);

    // A message to a small Arduino holds under 64 bytes: three, and two for each byte written. A longer one is lost
    // with no error. The library keeps a read's length in a byte.
    private static readonly I2cAdapterKind Firmata = new(30, byte.MaxValue, StopsBeforeReading: true);

    /// <summary>The adapter of a device. Most of these classes are internal, and we do not reference their package.</summary>
    public static I2cAdapterKind Of(I2cDevice device) => device.GetType().FullName switch
    {
        "System.Device.I2c.UnixI2cDevice" => Linux,
        "Iot.Device.Ft232H.Ft232HI2cDevice" => Ft232H,
        "Iot.Device.Ft4222.Ft4222I2c" => Ft4222,
        "Iot.Device.Arduino.ArduinoI2cDevice" => Firmata,
        _ => Unknown,
    };
}
