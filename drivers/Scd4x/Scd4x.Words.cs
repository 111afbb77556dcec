using System;
using System.IO;

namespace DeviceFramework.Drivers;

// The wire format: a 16-bit command, and 16-bit words that each have a checksum after them.
public sealed partial class Scd4x
{
    private const int None = -1;
    private const int CommandMilliseconds = 1;
    private const int PollMilliseconds = 50;
    private const int ReplyTimeoutMilliseconds = 200;

    private readonly byte[] _bytes = new byte[9];

    // CRC-8 with polynomial 0x31, from 0xFF.
    private static int Crc(int word)
    {
        int crc = word ^ 0xFF00;
        for (int bit = 0; bit < 16; bit++)
        {
            crc = crc < 0x8000 ? crc << 1 : (crc << 1) ^ 0x13100;
        }

        return crc >> 8;
    }

    private int Encode(int command, int argument = None)
    {
        _bytes[0] = (byte)(command >> 8);
        _bytes[1] = (byte)command;
        if (argument == None)
        {
            return 2;
        }

        _bytes[2] = (byte)(argument >> 8);
        _bytes[3] = (byte)argument;
        _bytes[4] = (byte)Crc(argument);
        return 5;
    }

    private void Send(int command, int waitMilliseconds = CommandMilliseconds, int argument = None)
    {
        // If the write fails the command may have landed all the same, and the chip hears nothing until it is done.
        bool wasBusy = _mayBeBusy;
        _mayBeBusy = true;
        _port.Write(_bytes, 0, Encode(command, argument));
        _port.Wait(waitMilliseconds);
        _mayBeBusy = wasBusy;
    }

    private int Get(int command, int waitMilliseconds = CommandMilliseconds, int argument = None)
    {
        Send(command, waitMilliseconds, argument);
        Receive(1);
        return Word(0);
    }

    private void Receive(int words)
    {
        long start = 0;
        int waited = 0;
        while (!_port.TryRead(_bytes, 0, words * 3))
        {
            if (waited >= ReplyTimeoutMilliseconds)
            {
                throw new TimeoutException("SCD4x: the chip took a command but gave no reply.");
            }

            waited = Pause(PollMilliseconds, waited, ref start);
        }
    }

    private int Word(int index)
    {
        int at = index * 3;
        int word = (_bytes[at] << 8) | _bytes[at + 1];
        int crc = Crc(word);
        if (_bytes[at + 2] != crc)
        {
            throw new IOException("SCD4x: expected checksum 0x" + crc.ToString("X2") + ", got 0x" + _bytes[at + 2].ToString("X2") + ".");
        }

        return word;
    }
}
