using System.Device.I2c;
using System.Device.Spi;

namespace DeviceFramework.Benchmarks;

/// <summary>An I2C chip that is only an array. A transfer costs a copy, so the figures are the drivers' own.</summary>
/// <param name="bytes">The registers, high byte first.</param>
/// <param name="registerBytes">The width of one.</param>
/// <param name="alwaysSet">A byte's place, and its status bits, which no write clears.</param>
internal sealed class I2cRegisterFile(byte[] bytes, int registerBytes = 1, (int Place, byte Bits) alwaysSet = default) : I2cDevice
{
    private int _pointer;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(1, 0x40);

    public override void Read(Span<byte> buffer) => bytes.AsSpan(_pointer, buffer.Length).CopyTo(buffer);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _pointer = buffer[0] * registerBytes;
        if (buffer.Length > 1)
        {
            buffer[1..].CopyTo(bytes.AsSpan(_pointer));
            bytes[alwaysSet.Place] |= alwaysSet.Bits;
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }
}

/// <summary>The same on SPI, where the top two bits of an address are flags.</summary>
internal sealed class SpiRegisterFile(byte[] bytes) : SpiDevice
{
    public override SpiConnectionSettings ConnectionSettings { get; } = new(0, 0) { Mode = SpiMode.Mode3 };

    public override void Read(Span<byte> buffer) => throw new NotSupportedException("A read needs an address.");

    public override void Write(ReadOnlySpan<byte> buffer) => buffer[1..].CopyTo(bytes.AsSpan(buffer[0] & 0x3F));

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
        bytes.AsSpan(writeBuffer[0] & 0x3F, readBuffer.Length - 1).CopyTo(readBuffer[1..]);
}
