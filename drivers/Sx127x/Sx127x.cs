using System;
using System.IO;
using static DeviceFramework.Drivers.Sx127x.Traits;

namespace DeviceFramework.Drivers;

/// <summary>
/// Semtech SX1276, SX1277, SX1278 and SX1279 radios. Sections are those of the datasheet, revision 4; "Semtech's
/// driver" is sx1276.c in LoRaMac-node.
/// </summary>
public sealed partial class Sx127x
{
    // Registers that both modems share. From 0x0D to 0x3F each has its own.
    private const int Fifo = 0x00;
    private const int OpMode = 0x01;
    private const int FrfMsb = 0x06;
    private const int PaConfig = 0x09;
    private const int Ocp = 0x0B;
    private const int DioMapping1 = 0x40;
    private const int DioMapping2 = 0x41;
    private const int Version = 0x42;
    private const int Tcxo = 0x4B;
    private const int PaDac = 0x4D;

    // RegOpMode.
    private const int FskModem = 0x00;
    private const int Sleeping = 0;
    private const int Standing = 1;
    private const int Transmitting = 3;
    private const int Receiving = 5;
    private const int Detecting = 7;
    private const int Unsure = -1;

    private const int ExpectedVersion = 0x12;

    // A mapping of DIO5 that no reset leaves, and no absent chip reads as.
    private const int Configured = 0x30;

    private const int CrystalHertz = 32_000_000;
    private const int ChipDefaultHertz = 434_000_000;
    private const int LowPortMaxHertz = 525_000_000;
    private const int HighPortTypicalHertz = 868_000_000;
    private const int DefaultPowerDbm = 10;

    // For the crystal to start, the synthesizer to lock and the receiver to settle.
    private const int SettleMilliseconds = 1;

    // Added to the time that the chip should take, before giving up on it.
    private const int MarginMilliseconds = 100;

    private readonly IPort _port;
    private readonly int _initialHertz;
    private readonly bool _paBoost;
    private readonly bool _tcxo;
    private readonly IInterruptPin? _dio0;
    private readonly IResetPin? _reset;
    private readonly byte[] _buffer = new byte[LoRa.HopChannel + 1];

    // What RegOpMode was last told. It cannot be cached, since the chip ends a transmission by itself.
    private int _modem;
    private int _activity = Unsure;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The bus.</param>
    /// <param name="frequencyHertz">The carrier. Choose one that the module is built for, and that the law allows.</param>
    /// <param name="dio0Pin">The DIO0 pin, if it is wired; without it the driver polls.</param>
    /// <param name="resetPin">The NRESET pin, if it is wired.</param>
    /// <param name="paBoost">Whether the antenna is on PA_BOOST, as on most modules, or on RFO.</param>
    /// <param name="tcxo">Whether the module has a TCXO in place of a crystal.</param>
    public Sx127x(IPort port, int frequencyHertz = ChipDefaultHertz, IInterruptPin? dio0Pin = null, IResetPin? resetPin = null, bool paBoost = true, bool tcxo = false)
    {
        _port = port;
        _initialHertz = CheckFrequency(frequencyHertz, nameof(frequencyHertz));
        _dio0 = dio0Pin;
        _reset = resetPin;
        _paBoost = paBoost;
        _tcxo = tcxo;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Monotonic time.</summary>
        long Milliseconds { get; }

        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Reads registers, or the FIFO, in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Writes registers, or the FIFO, in one burst.</summary>
        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The DIO0 pin.</summary>
    public interface IInterruptPin
    {
        /// <summary>Waits for a level; false if the time ran out first.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>The NRESET pin.</summary>
    public interface IResetPin
    {
        /// <summary>Low holds the chip in reset.</summary>
        void Write(bool high);
    }

    // 0x83 is the first byte of 525 MHz, and no valid frequency above that shares it.
    private bool OnLowPort => _port.ReadRegister(FrfMsb) <= 0x83;

    /// <summary>Gives both modems their defaults and calibrates the receiver, whatever the chip was doing.</summary>
    public void Initialize()
    {
        if (_reset != null)
        {
            _reset.Write(false);
            _port.Wait(1);
            _reset.Write(true);
            _port.Wait(6);
        }

        Identify();
        _adoptSettings = null;

        // First, so that a reset at any later step is noticed.
        _activity = Unsure;
        WriteBytes(DioMapping1, Configured, 2);

        // The modem bit is ignored unless the chip already sleeps.
        _port.WriteRegister(OpMode, Sleeping);
        _port.WriteRegister(OpMode, Fields.OpMode.LoRaModem | Sleeping);
        WriteRuns(LoRa.Defaults());
        _port.WriteRegister(OpMode, FskModem | Sleeping);
        _port.WriteRegister(Tcxo, _tcxo ? 0x19 : 0x09);
        WriteRuns(Fsk.Defaults());

        // Each antenna port keeps its own calibration, which only FSK standby can make. The amplifier is turned down for it.
        _port.WriteRegister(OpMode, FskModem | Standing);
        _port.Wait(SettleMilliseconds);
        _port.WriteRegister(PaConfig, 0);
        Calibrate(_initialHertz > LowPortMaxHertz ? ChipDefaultHertz : HighPortTypicalHertz);
        Calibrate(_initialHertz);
        WritePower(DefaultPowerDbm);
        CheckConfigured();
        _modem = FskModem;
        _activity = Standing;
    }

    /// <summary>Sets the carrier, in steps of 61 Hz: 137 to 175, 410 to 525 or 779 to 1020 MHz.</summary>
    /// <remarks>Table 32: only an SX1279 goes below 862 MHz in the top band, and its bands end at 160, 480 and 960. An SX1278 has no top band.</remarks>
    public void SetFrequency(int hertz)
    {
        CheckFrequency(hertz, nameof(hertz));
        BeginSetting();
        WriteBytes(FrfMsb, Steps(hertz), 3);
    }

    /// <summary>Sets the output power: 2 to 20 dBm on PA_BOOST, 0 to 14 on RFO. The default is 10.</summary>
    public void SetPower(int dbm)
    {
        CheckRange(dbm, _paBoost ? 2 : 0, _paBoost ? 20 : 14, nameof(dbm));
        BeginSetting();
        WritePower(dbm);
    }

    private void Identify()
    {
        int version = _port.ReadRegister(Version);
        if (version != ExpectedVersion)
        {
            throw new IOException($"SX127x: expected version 0x12, got 0x{version:X2}.");
        }
    }

    private void WritePower(int dbm)
    {
        // The top three steps add 3 dB in RegPaDac, and draw more than the default limit of 100 mA.
        bool boosted = dbm > 17;
        _port.WriteRegister(PaDac, 0x84);
        _port.WriteRegister(Ocp, boosted ? 0x31 : 0x2B);
        _port.WriteRegister(PaConfig, _paBoost ? 0xF0 | (dbm - (boosted ? 5 : 2)) : 0x70 | dbm);
        if (boosted)
        {
            _port.WriteRegister(PaDac, 0x87);
        }
    }

    private void Calibrate(int hertz)
    {
        const int Start = 0x42;
        const int Running = 0x20;
        const int CalibrationMilliseconds = 10;

        WriteBytes(FrfMsb, Steps(hertz), 3);
        _port.WriteRegister(Fsk.ImageCal, Start);
        long start = 0;
        int waited = 0;
        while (waited < MarginMilliseconds)
        {
            waited = Pause(CalibrationMilliseconds, waited, ref start);
            if ((_port.ReadRegister(Fsk.ImageCal) & Running) == 0)
            {
                return;
            }
        }

        throw new TimeoutException($"SX127x: calibration did not end within {MarginMilliseconds} ms. Check the crystal, or the tcxo setting.");
    }

    // Each run is an address, a count and that many values.
    private void WriteRuns(byte[] runs)
    {
        for (int at = 0; at < runs.Length; at += 2 + runs[at + 1])
        {
            _port.WriteRegisters(runs[at], runs, at + 2, runs[at + 1]);
        }
    }

    private void WriteBytes(int address, int value, int count)
    {
        for (int i = count - 1; i >= 0; i--, value >>= 8)
        {
            _buffer[i] = (byte)value;
        }

        _port.WriteRegisters(address, _buffer, 0, count);
    }

    private int ReadWord(int address) => (_port.ReadRegister(address) << 8) | _port.ReadRegister(address + 1);

    // The synthesizer's step is the crystal's frequency over 2^19.
    private static int Steps(int hertz) => (int)((((long)hertz << 19) + (CrystalHertz / 2)) / CrystalHertz);

    private static int CheckFrequency(int hertz, string name) =>
        hertz is (>= 137_000_000 and <= 175_000_000) or (>= 410_000_000 and <= LowPortMaxHertz) or (>= 779_000_000 and <= 1_020_000_000)
            ? hertz
            : throw new ArgumentOutOfRangeException(name, $"SX127x: the frequency must be 137 to 175, 410 to 525 or 779 to 1020 MHz, not {hertz} Hz.");

    private static void CheckRange(int value, int min, int max, string name)
    {
        if (value < min || value > max)
        {
            throw new ArgumentOutOfRangeException(name, $"SX127x: {name} must be {min} to {max}, not {value}.");
        }
    }
}
