using System;
using System.IO;
using static DeviceFramework.Drivers.Adxl345.Traits.Cached;
using static DeviceFramework.Drivers.Adxl345.Traits.ReadOnce;
using static DeviceFramework.Drivers.Adxl345.Traits.Registers;

namespace DeviceFramework.Drivers;

/// <summary>Analog Devices ADXL345 three-axis accelerometer.</summary>
public sealed partial class Adxl345
{
    private const int ChipId = 0xE5;

    private readonly IPort _port;
    private readonly IDataReadyPin? _dataReadyPin;
    private readonly byte[] _bytes = new byte[TapAxes - ThreshTap + 1];

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="dataReadyPin">The chip's INT1, if wired. It then signals new samples and nothing else.</param>
    public Adxl345(IPort port, IDataReadyPin? dataReadyPin = null)
    {
        _port = port;
        _dataReadyPin = dataReadyPin;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register, from the shared copy if it is a setting.</summary>
        int ReadRegister(int address);

        /// <summary>Reads neighbouring registers from the chip in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Writes neighbouring registers in one burst.</summary>
        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Goes to <see cref="StandbyMode"/> for a moment.</summary>
        void VisitStandby();

        /// <summary>Goes back to the mode that the app asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The pin that is wired to INT1.</summary>
    public interface IDataReadyPin
    {
        /// <summary>Waits for a level; false if the time ran out.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>Identifies the chip and writes every setting: it has no reset, and keeps them when only the board restarts.</summary>
    /// <exception cref="IOException">It is another chip.</exception>
    public void Initialize()
    {
        Identify();
        _port.WriteRegister(PowerCtl, 0);
        Array.Clear(_bytes, 0, _bytes.Length);
        _port.WriteRegisters(ThreshTap, _bytes, 0, _bytes.Length);
        _port.WriteRegister(BwRate, (int)Rate.Hertz100);
        _port.WriteRegister(DataFormat, 0);
        _port.WriteRegister(FifoCtl, 0);
        SetInterrupts(Interrupts.None, Interrupts.None);
        _port.ReadRegister(IntSource);
        _pending = Interrupts.None;
    }

    private void Identify()
    {
        int id = _port.ReadRegister(DevId);
        if (id != ChipId)
        {
            throw new IOException("ADXL345: expected chip id 0xE5, got 0x" + id.ToString("X2") + ".");
        }
    }

    // A reset clears INT_MAP, which this driver leaves non-zero, and an undriven SPI line reads as all 00 or all FF.
    private void CheckPresent()
    {
        int powerCtl = _port.ReadRegister(PowerCtl);
        int intMap = _port.ReadRegister(IntMap);
        _port.ReadRegisters(PowerCtl, _bytes, 0, 3);
        if (_bytes[0] != powerCtl || _bytes[2] != intMap)
        {
            throw new IOException("ADXL345: the settings are gone; the chip is absent or was reset. Call Recover().");
        }
    }

    private static void Require(bool valid, string name)
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(name, "ADXL345: the value is outside the chip's range.");
        }
    }

    // The nearest whole number of steps, which must fit the register.
    private static int Steps(double value, double step, int least, int most, string name)
    {
        double steps = (value / step) + 0.5;
        Require(!double.IsNaN(value) && steps >= least && steps < most + 1, name);
        return (int)(steps - least) + least;
    }

    /// <summary>One sample of all three axes.</summary>
    /// <param name="x">Along X, in g.</param>
    /// <param name="y">Along Y, in g.</param>
    /// <param name="z">Along Z, in g.</param>
    public readonly struct Reading(double x, double y, double z)
    {
        /// <summary>Acceleration along X, in g.</summary>
        public double X { get; } = x;

        /// <summary>Acceleration along Y, in g.</summary>
        public double Y { get; } = y;

        /// <summary>Acceleration along Z, in g: 1 for a chip at rest, face up.</summary>
        public double Z { get; } = z;
    }
}
