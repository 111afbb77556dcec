using System;
using System.IO;

namespace DeviceFramework.Drivers;

// The wire format: a 16-bit command, and 16-bit words that each have a checksum after them.
public sealed partial class Sht3x
{
    // Chapter 4: the least time from one command to the next.
    private const int CommandMilliseconds = 1;
    private const int LongestMeasurementMilliseconds = 16;
    private const int ReplyTimeoutMilliseconds = 20;

    // 4.12: CRC-8 with polynomial 0x31, four bits at a time.
    private static readonly byte[] CrcOfNibble =
        [0x00, 0x31, 0x62, 0x53, 0xC4, 0xF5, 0xA6, 0x97, 0xB9, 0x88, 0xDB, 0xEA, 0x7D, 0x4C, 0x1F, 0x2E];

    private readonly byte[] _bytes = new byte[6];

    private static int Crc(int word)
    {
        int crc = word ^ 0xFF00;
        for (int nibble = 0; nibble < 4; nibble++)
        {
            crc = ((crc << 4) & 0xFFFF) ^ (CrcOfNibble[crc >> 12] << 8);
        }

        return crc >> 8;
    }

    private void Send(int command, int waitMilliseconds = CommandMilliseconds, int argument = -1)
    {
        byte[] bytes = _bytes;
        bytes[0] = (byte)(command >> 8);
        bytes[1] = (byte)command;
        int count = 2;
        if (argument >= 0)
        {
            bytes[2] = (byte)(argument >> 8);
            bytes[3] = (byte)argument;
            bytes[4] = (byte)Crc(argument);
            count = 5;
        }

        // A measurement that nobody waited for may still be running. A second refusal is the connection's to report.
        if (!_port.TryWrite(bytes, 0, count))
        {
            _port.Wait(LongestMeasurementMilliseconds);
            _port.Write(bytes, 0, count);
        }

        _port.Wait(waitMilliseconds);
    }

    private void Ask(int command, int words, int waitMilliseconds = CommandMilliseconds)
    {
        Send(command, waitMilliseconds);
        long start = 0;
        int waited = 0;
        while (!_port.TryRead(_bytes, 0, words * 3))
        {
            if (waited >= ReplyTimeoutMilliseconds)
            {
                throw new TimeoutException("SHT3x: no reply to command 0x" + command.ToString("X4") + ".");
            }

            waited = Pause(1, waited, ref start);
        }
    }

    private int Word(int index)
    {
        int offset = index * 3;
        int word = (_bytes[offset] << 8) | _bytes[offset + 1];
        int expected = Crc(word);
        int actual = _bytes[offset + 2];
        return actual == expected
            ? word
            : throw new IOException("SHT3x: expected checksum 0x" + expected.ToString("X2") + ", got 0x" + actual.ToString("X2") + ".");
    }

    // 4.13.
    private static Reading Convert(int temperature, int humidity) =>
        new((175.0 * temperature / 65535) - 45, 100.0 * humidity / 65535);
}
