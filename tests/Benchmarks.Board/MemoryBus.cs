using System;

namespace DeviceFramework.Benchmarks;

/// <summary>A connection to a BME280 that is only an array, so that a measurement holds next to nothing of the chip.</summary>
internal sealed class MemoryBus
{
    private readonly byte[] _registers = Bme280Registers();

    /// <summary>Bosch's worked example (25.08 °C, 100,653 Pa), with invented values for humidity.</summary>
    public static byte[] Bme280Registers()
    {
        byte[] registers = new byte[256];
        int[] words = [27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000, 75 << 8];
        for (int i = 0; i < words.Length; i++)
        {
            registers[0x88 + (2 * i)] = (byte)words[i];
            registers[0x89 + (2 * i)] = (byte)(words[i] >> 8);
        }

        registers[0xD0] = 0x60;
        Array.Copy(new byte[] { 0x6A, 0x01, 0x02, 0x13, 0x29, 0x03, 0x1E }, 0, registers, 0xE1, 7);
        Array.Copy(new byte[] { 0x65, 0x5A, 0xC0, 0x7E, 0xED, 0x00, 0x75, 0x30 }, 0, registers, 0xF7, 8);
        return registers;
    }

    public void Write(byte[] buffer, int offset, int count) => Array.Copy(buffer, offset + 1, _registers, buffer[offset], count - 1);

    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Array.Copy(_registers, write[writeOffset], read, readOffset, readCount);

    public static class Traits
    {
        public const string Bus = "I2c";
    }
}
