using System;
using System.IO;

namespace DeviceFramework.Drivers;

/// <summary>Winsen MH-Z19B carbon dioxide sensor. It needs three minutes after power-on to warm up.</summary>
/// <param name="port">The way to the sensor.</param>
public sealed partial class Mhz19b(Mhz19b.IPort port)
{
    // From the user's manual, version 1.5; the two calibrations are from version 1.3.
    private const int SelfCalibration = 0x79;
    private const int ReadConcentration = 0x86;
    private const int ZeroPoint = 0x87;
    private const int SpanPoint = 0x88;
    private const int DetectionRange = 0x99;
    private const int SelfCalibrationOn = 0xA0;

    private const int StartByte = 0xFF;
    private const int FrameBytes = 9;
    private const int MostSkippedFrames = 8;
    private const int ReplyMilliseconds = 100;
    private const int NotSet = -1;

    private readonly byte[] _frame = new byte[FrameBytes];
    private int _selfCalibration = NotSet;
    private int _rangePpm = NotSet;

    // After a failed reading, or one that a restart of the board cut off.
    private bool _mayOweReply = true;

    /// <summary>What this sensor needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Sends a command.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Waits for one whole reply.</summary>
        int ReadMessage(byte[] buffer);

        /// <summary>Drops what has arrived so far.</summary>
        void DiscardInput();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>Finds a reply at <paramref name="offset"/>: FF, the command that it answers, six bytes and a checksum.</summary>
    /// <returns>Its length; 0 if more bytes are needed; or minus the number of bytes that cannot begin a reply.</returns>
    public static int Frame(byte[] buffer, int offset, int count)
    {
        int end = offset + count;
        for (int start = offset; start < end; start++)
        {
            // Eight bits of checksum alone would let one run of noise in 256 through, so the command must be a known one too.
            if (buffer[start] != StartByte
                || (start + 1 < end && buffer[start + 1] is not (ReadConcentration or ZeroPoint or SpanPoint or SelfCalibration or DetectionRange)))
            {
                continue;
            }

            if (start > offset || count < FrameBytes)
            {
                return offset - start;
            }

            if (buffer[start + FrameBytes - 1] == Checksum(buffer, start))
            {
                return FrameBytes;
            }
        }

        return -count;
    }

    /// <summary>Gives a sensor that lost power the settings last made.</summary>
    public void Restore()
    {
        if (_rangePpm != NotSet)
        {
            Send(DetectionRange, 0, _rangePpm);
        }

        if (_selfCalibration != NotSet)
        {
            Send(SelfCalibration, _selfCalibration << 8, 0);
        }
    }

    /// <summary>Asks for the present concentration.</summary>
    /// <exception cref="TimeoutException">No reply with a right checksum comes in a second.</exception>
    public Reading Read()
    {
        // A late reply to an earlier request must not pass for this one's.
        if (_mayOweReply)
        {
            port.Wait(ReplyMilliseconds);
        }

        _mayOweReply = true;
        port.DiscardInput();
        Send(ReadConcentration, 0, 0);

        // The manual gives the other commands no reply, but some sensors send one.
        for (int skipped = 0; skipped < MostSkippedFrames; skipped++)
        {
            port.ReadMessage(_frame);
            if (_frame[1] == ReadConcentration)
            {
                _mayOweReply = false;
                return new Reading((_frame[2] << 8) | _frame[3]);
            }
        }

        throw new IOException("MH-Z19B: expected a reply to command 0x86, got one to 0x" + _frame[1].ToString("X2") + ".");
    }

    /// <summary>Sets the detection range. Until this is called the sensor keeps the one it has.</summary>
    /// <param name="ppm">2000, 5000 or 10000.</param>
    public void SetRange(int ppm)
    {
        if (ppm is not (2000 or 5000 or 10_000))
        {
            throw new ArgumentOutOfRangeException(nameof(ppm), "MH-Z19B: the range is 2000, 5000 or 10000 ppm.");
        }

        Send(DetectionRange, 0, ppm);
        _rangePpm = ppm;
    }

    /// <summary>Switches the daily self-calibration, which is on from the factory. Turn it off where the air is never fresh.</summary>
    public void SetSelfCalibration(bool enabled)
    {
        int value = enabled ? SelfCalibrationOn : 0;
        Send(SelfCalibration, value << 8, 0);
        _selfCalibration = value;
    }

    /// <summary>Tells the sensor that the air now holds 400 ppm. It must have run in such air for 20 minutes.</summary>
    public void CalibrateZero() => Send(ZeroPoint, 0, 0);

    /// <summary>Tells the sensor that the air now holds this much. Do <see cref="CalibrateZero"/> first.</summary>
    /// <param name="ppm">1000 to 10000.</param>
    public void CalibrateSpan(int ppm)
    {
        if (ppm is < 1000 or > 10_000)
        {
            throw new ArgumentOutOfRangeException(nameof(ppm), "MH-Z19B: the span point is from 1000 to 10000 ppm.");
        }

        Send(SpanPoint, ppm, 0);
    }

    private static int Checksum(byte[] frame, int start) =>
        -(frame[start + 1] + frame[start + 2] + frame[start + 3] + frame[start + 4] + frame[start + 5] + frame[start + 6] + frame[start + 7]) & 0xFF;

    private void Send(int command, int bytes3And4, int bytes6And7)
    {
        byte[] frame = _frame;
        frame[0] = StartByte;
        frame[1] = 0x01;
        frame[2] = (byte)command;
        frame[3] = (byte)(bytes3And4 >> 8);
        frame[4] = (byte)bytes3And4;
        frame[5] = 0;
        frame[6] = (byte)(bytes6And7 >> 8);
        frame[7] = (byte)bytes6And7;
        frame[8] = (byte)Checksum(frame, 0);
        port.Write(frame, 0, FrameBytes);
    }

    /// <summary>The value of one reply.</summary>
    /// <param name="co2Ppm">Carbon dioxide in parts per million.</param>
    public readonly struct Reading(int co2Ppm)
    {
        /// <summary>Carbon dioxide in parts per million.</summary>
        public int Co2Ppm { get; } = co2Ppm;
    }

    /// <summary>Facts about the sensor, read at compile time. A calibration must not be sent twice, so no transfer is repeatable.</summary>
    public static class Traits
    {
        /// <summary>Every frame has this length.</summary>
        public const int MaxMessageBytes = FrameBytes;

        /// <summary>On a serial line: 8 data bits, no parity, 1 stop bit.</summary>
        public static class Serial
        {
            /// <summary>The only speed.</summary>
            public const int BaudRate = 9600;
        }
    }
}
