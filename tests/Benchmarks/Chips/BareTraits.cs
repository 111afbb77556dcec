using System.Device.I2c;
using System.Device.Spi;

namespace DeviceFramework.Benchmarks;

/// <summary>Makes an <see cref="I2cDevice"/> a connection as the bindings use it: with no bus lock, and its errors as they are.</summary>
internal static class BareI2c
{
    public const string Bus = "I2c";

    public static void Write(I2cDevice device, byte[] buffer, int offset, int count) => device.Write(buffer.AsSpan(offset, count));

    public static void WriteRead(I2cDevice device, byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        device.WriteRead(write.AsSpan(writeOffset, writeCount), read.AsSpan(readOffset, readCount));
}

/// <summary>The same for an <see cref="SpiDevice"/>.</summary>
internal static class BareSpi
{
    public const string Bus = "Spi";

    public static void Write(SpiDevice device, byte[] buffer, int offset, int count) => device.Write(buffer.AsSpan(offset, count));

    public static void WriteRead(SpiDevice device, byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        Span<byte> sent = stackalloc byte[16], received = stackalloc byte[16];
        write.AsSpan(writeOffset, writeCount).CopyTo(sent);
        device.TransferFullDuplex(sent[..(writeCount + readCount)], received[..(writeCount + readCount)]);
        received.Slice(writeCount, readCount).CopyTo(read.AsSpan(readOffset));
    }
}
