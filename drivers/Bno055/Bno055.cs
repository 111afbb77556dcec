using System;
using System.IO;
using static DeviceFramework.Drivers.Bno055.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Bosch BNO055 absolute orientation sensor. Sections and tables are those of its data sheet, revision 1.4.</summary>
public sealed partial class Bno055
{
    // On both pages.
    private const int PageId = 0x07;

    // Page 0.
    private const int ChipId = 0x00;
    private const int AccelerationData = 0x08;
    private const int MagneticData = 0x0E;
    private const int GyroscopeData = 0x14;
    private const int EulerData = 0x1A;
    private const int QuaternionData = 0x20;
    private const int LinearAccelerationData = 0x28;
    private const int GravityData = 0x2E;
    private const int Temperature = 0x34;
    private const int CalibrationStatus = 0x35;
    private const int SelfTestResult = 0x36;
    private const int UnitSelection = 0x3B;
    private const int OperationMode = 0x3D;
    private const int PowerMode = 0x3E;
    private const int SystemTrigger = 0x3F;
    private const int AxisMapConfig = 0x41;
    private const int AccelerometerOffset = 0x55;

    // Page 1.
    private const int AccelerometerConfig = 0x08;
    private const int UniqueId = 0x50;

    private const int ExpectedChipId = 0xA0;
    private const int DefaultAxisMap = 0x24;

    // m/s², degrees a second, degrees, °C, Windows angles. A reset sets bit 7, so this register tells of one.
    private const int Units = 0x00;
    private const int UnitMask = 0x97;

    // Linux's driver waits 650 ms after a reset, but Adafruit's library has seen chips take this long.
    private const int BootMilliseconds = 850;
    private const int CrystalMilliseconds = 650;

    // A suspended chip needs 450 µs between writes (table 4-8).
    private const int WakeMilliseconds = 1;

    private const int VectorBytes = 6;
    private const int UniqueIdBytes = 16;

    // Fusion gives zeros until it has started, for which Bosch's own driver allows 600 ms.
    private const int FusionPollMilliseconds = 20;
    private const int FusionStartMilliseconds = 1000;

    private readonly IPort _port;
    private readonly bool _externalCrystal;
    private readonly IResetPin? _reset;

    // Page 0 up to OPR_MODE, each register at its own address.
    private readonly byte[] _registers = new byte[OperationMode + 1];

    // Starting a chip that was reset gives angles with the pitch reversed, and a short read cannot tell.
    private bool _unitsNeedCheck;
    private bool _unitsJustWritten;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The bus.</param>
    /// <param name="externalCrystal">Whether to run from the 32 kHz crystal, if the board has one.</param>
    /// <param name="resetPin">The nRESET pin, if it is wired.</param>
    public Bno055(IPort port, bool externalCrystal = false, IResetPin? resetPin = null)
    {
        _port = port;
        _externalCrystal = externalCrystal;
        _reset = resetPin;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Reads registers in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Writes registers in one burst.</summary>
        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Replaces the bits under <paramref name="mask"/>; nothing is sent if the chip is known to have them.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Goes to config mode for a moment.</summary>
        void VisitConfig();

        /// <summary>Goes back to the mode that the app asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The nRESET pin.</summary>
    public interface IResetPin
    {
        /// <summary>Low holds the chip in reset.</summary>
        void Write(bool high);
    }

    /// <summary>The parts of the chip, as in ST_RESULT.</summary>
    [Flags]
    public enum Components
    {
        /// <summary>None.</summary>
        None = 0,

        /// <summary>The accelerometer.</summary>
        Accelerometer = 1 << 0,

        /// <summary>The magnetometer.</summary>
        Magnetometer = 1 << 1,

        /// <summary>The gyroscope.</summary>
        Gyroscope = 1 << 2,

        /// <summary>The processor that does the fusion.</summary>
        Microcontroller = 1 << 3,
    }

    /// <summary>Sets a known state, from any page, operating mode or power mode, or while the chip is still starting.</summary>
    public void Initialize()
    {
        if (_reset != null)
        {
            _reset.Write(false);
            _port.Wait(1);
            _reset.Write(true);
            _port.Wait(BootMilliseconds);
        }

        Identify();
        StopMeasuring();
        _port.WriteRegister(PowerMode, NormalPower);
        _port.Wait(WakeMilliseconds);
        _port.WriteRegister(UnitSelection, Units);
        _unitsJustWritten = true;
        _port.WriteRegister(SystemTrigger, _externalCrystal ? Fields.SystemTrigger.ExternalClock : 0);
        if (_externalCrystal)
        {
            _port.Wait(CrystalMilliseconds);
        }

        WriteAxes(_axisMap, _axisSigns);
    }

    /// <summary>Reads the 16 bytes that differ on every chip: a key under which to keep its calibration.</summary>
    public byte[] ReadUniqueId()
    {
        byte[] id = new byte[UniqueIdBytes];
        _port.WriteRegister(PageId, 1);
        _port.ReadRegisters(UniqueId, id, 0, UniqueIdBytes);
        _port.WriteRegister(PageId, 0);
        CheckUnits(_port.ReadRegister(UnitSelection));
        return id;
    }

    /// <summary>Reads which parts failed the test that the chip runs as it starts (section 3.9.1). It does not interrupt measuring.</summary>
    public Components ReadSelfTestFailures()
    {
        SelectFirstPage();

        // A set bit is a pass.
        return (Components)(~_port.ReadRegister(SelfTestResult) & 0x0F);
    }

    private void Identify()
    {
        int id;
        try
        {
            id = ReadChipId();
        }
        catch (Exception error)
        {
            if (error is not (IOException or TimeoutException))
            {
                throw;
            }

            // The chip is deaf until it has started, which takes longer than most hosts do.
            _port.Wait(BootMilliseconds);
            id = ReadChipId();
        }

        if (id != ExpectedChipId)
        {
            throw new IOException($"BNO055: expected chip id 0xA0, got 0x{id:X2}.");
        }
    }

    private int ReadChipId()
    {
        _port.WriteRegister(PageId, 0);
        _port.Wait(WakeMilliseconds);
        return _port.ReadRegister(ChipId);
    }

    // Free unless an operation failed on page 1.
    private void SelectFirstPage() => _port.UpdateRegister(PageId, 0xFF, 0);

    private void VisitConfig()
    {
        SelectFirstPage();
        _port.VisitConfig();
    }

    // The burst runs on to OPR_MODE: a chip that browned out answers as ever, with zeros.
    private Reading Read(int mode)
    {
        byte[] registers = _registers;
        SelectFirstPage();
        long start = 0;
        int waited = 0;
        while (true)
        {
            _port.ReadRegisters(AccelerationData, registers, AccelerationData, OperationMode + 1 - AccelerationData);
            CheckUnits(registers[UnitSelection]);
            _unitsNeedCheck = false;
            if ((registers[OperationMode] & 0x0F) != mode)
            {
                throw WasReset("OPR_MODE", mode, registers[OperationMode]);
            }

            // No rotation has a quaternion of four zeros.
            if (mode == AmgCode || !IsZero(QuaternionData, 8))
            {
                return new Reading(registers, mode);
            }

            if (waited >= FusionStartMilliseconds)
            {
                throw new TimeoutException($"BNO055: fusion gave no result within {FusionStartMilliseconds} ms.");
            }

            waited = Pause(FusionPollMilliseconds, waited, ref start);
        }
    }

    private Orientation ReadOrientation(int mode)
    {
        if (_unitsNeedCheck)
        {
            return Read(mode).Orientation;
        }

        SelectFirstPage();
        _port.ReadRegisters(EulerData, _registers, EulerData, VectorBytes);

        // Zeros also come from a chip that was reset or has not started; the long read tells which it is.
        return IsZero(EulerData, VectorBytes) ? Read(mode).Orientation : new Orientation(_registers);
    }

    private bool IsZero(int address, int count)
    {
        for (int end = address + count; address < end; address++)
        {
            if (_registers[address] != 0)
            {
                return false;
            }
        }

        return true;
    }

    private static void CheckUnits(int value)
    {
        if ((value & UnitMask) != Units)
        {
            throw WasReset("UNIT_SEL", Units, value);
        }
    }

    private static IOException WasReset(string register, int expected, int actual) =>
        new($"BNO055: expected {register} 0x{expected:X2}, got 0x{actual:X2}. The chip was reset; call Recover().");
}
