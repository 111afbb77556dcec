using System;
using System.IO;

namespace MyNamespace;

/// <summary>The MyChip temperature sensor.</summary>
public sealed partial class MyChip
{
    private const int Id = 0x00;
    private const int Control = 0x01;
    private const int Status = 0x02;

    private const int ExpectedId = 0x5A;

    // Control register.
    private const int Continuous = 1 << 0;
    private const int AveragingShift = 1;
    private const int AveragingMask = 0b11 << AveragingShift;
    private const int Start = 1 << 7;

    // Status register.
    private const int Ready = 1 << 0;

    private const int MillisecondsPerSample = 10;
    private const double CelsiusPerCount = 1.0 / 128;

    private readonly IPort _port;
    private readonly byte[] _buffer = new byte[3];

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    public MyChip(IPort port) => _port = port;

    /// <summary>What this chip needs from a connection. The generator implements it, for any bus.</summary>
    public interface IPort
    {
        /// <summary>Reads one register; a cached one with no transfer.</summary>
        int ReadRegister(int address);

        /// <summary>Reads several registers in one transfer.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Sets bits that the chip clears by itself, and keeps the others.</summary>
        void TriggerRegister(int address, int bits);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>How many samples make one result. More are quieter and slower.</summary>
    public enum Averaging
    {
        /// <summary>One sample: 10 ms.</summary>
        X1,

        /// <summary>Two: 20 ms.</summary>
        X2,

        /// <summary>Four: 40 ms.</summary>
        X4,

        /// <summary>Eight: 80 ms.</summary>
        X8,
    }

    /// <summary>Identifies the chip and sets a known state: it keeps its settings when only the host restarts.</summary>
    /// <exception cref="IOException">Another chip answers, or on SPI none.</exception>
    public void Initialize()
    {
        int id = _port.ReadRegister(Id);
        if (id != ExpectedId)
        {
            throw new IOException($"MyChip: expected id 0x{ExpectedId:X2}, got 0x{id:X2}.");
        }

        _port.WriteRegister(Control, 0);
    }

    /// <summary>Sets the averaging, in any mode. The default is <see cref="Averaging.X1"/>.</summary>
    public void SetAveraging(Averaging averaging)
    {
        if (averaging is < Averaging.X1 or > Averaging.X8)
        {
            throw new ArgumentOutOfRangeException(nameof(averaging), "MyChip: there is no such averaging.");
        }

        _port.UpdateRegister(Control, AveragingMask, (int)averaging << AveragingShift);
    }

    private void WaitForConversion() => _port.Wait(MillisecondsPerSample << ((_port.ReadRegister(Control) & AveragingMask) >> AveragingShift));

    // One burst, so that the flag and both bytes are of the same conversion.
    private double ReadResult()
    {
        _port.ReadRegisters(Status, _buffer, 0, 3);
        if (_buffer[0] != Ready)
        {
            throw new IOException($"MyChip: expected status 0x{Ready:X2} after a conversion, got 0x{_buffer[0]:X2}. The chip may have lost power.");
        }

        return (short)((_buffer[1] << 8) | _buffer[2]) * CelsiusPerCount;
    }
}
