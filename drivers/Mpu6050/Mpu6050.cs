using System;
using System.IO;
using static DeviceFramework.Drivers.Mpu6050.Traits;

namespace DeviceFramework.Drivers;

/// <summary>InvenSense MPU-6050 accelerometer and gyroscope.</summary>
/// <remarks>Section numbers are those of the register map, RM-MPU-6000A-00 revision 4.2.</remarks>
public sealed partial class Mpu6050
{
    private const int SampleRateDivider = 0x19;
    private const int Config = 0x1A;
    private const int GyroscopeConfig = 0x1B;
    private const int AccelerometerConfig = 0x1C;
    private const int FifoEnable = 0x23;
    private const int InterruptPinConfig = 0x37;
    private const int InterruptEnable = 0x38;
    private const int InterruptStatus = 0x3A;
    private const int UserControl = 0x6A;
    private const int PowerManagement1 = 0x6B;
    private const int PowerManagement2 = 0x6C;
    private const int FifoCount = 0x72;
    private const int FifoData = 0x74;
    private const int WhoAmI = 0x75;

    private const int ChipId = 0x68;
    private const int RangeShift = 3;
    private const int RangeMask = 0b11 << RangeShift;
    private const int AllSensorsToFifo = 0xF8;

    // Interrupt enables (4.15) and status (4.16).
    private const int FifoOverflow = 1 << 4;
    private const int DataReady = 1 << 0;

    // Power management (4.28, 4.29).
    private const int GyroscopeClock = 1;
    private const int WakeRateShift = 6;

    private const int SampleBytes = 14;
    private const int ResetMilliseconds = 100;

    // What Linux's driver leaves between waking the chip and the next write.
    private const int WakeMilliseconds = 5;

    // The gyroscope's start-up, typically 30 ms (product specification, 6.1), for which Linux's driver allows 60.
    // Then the slowest filter's 19 ms delay (4.3).
    private const int SettleMilliseconds = 80;

    private readonly IPort _port;
    private readonly IInterruptPin? _interruptPin;
    private readonly byte[] _buffer = new byte[1 + SampleBytes];

    // The chip's samples may be from before the last change of mode or settings, and the three fields below out of date.
    private bool _stale;
    private double _countsPerG;
    private double _countsPerDegreePerSecond;
    private int _periodMilliseconds;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="interruptPin">INT, which goes high for a new sample. Without it, the chip is polled.</param>
    public Mpu6050(IPort port, IInterruptPin? interruptPin = null)
    {
        _port = port;
        _interruptPin = interruptPin;
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads one register.</summary>
        int ReadRegister(int address);

        /// <summary>Reads from the chip in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Writes in one burst.</summary>
        void WriteRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Sets bits that the chip clears by itself, and keeps the others.</summary>
        void TriggerRegister(int address, int bits);

        /// <summary>Drops the copy of the registers.</summary>
        void ForgetRegisters();

        /// <summary>Goes to normal mode for a moment.</summary>
        void VisitNormal();

        /// <summary>Goes back to the mode last asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The INT pin.</summary>
    public interface IInterruptPin
    {
        /// <summary>Waits for a level; false if the time ran out first.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>Checks the chip's id, resets it, wakes it and writes the default settings.</summary>
    public void Initialize()
    {
        Identify();
        _port.WriteRegister(PowerManagement1, Fields.PowerManagement1.Reset);
        _port.ForgetRegisters();
        _port.Wait(ResetMilliseconds);
        Wake();

        _buffer[0] = 0;
        _buffer[1] = GyroscopeClock;
        _buffer[2] = 0;
        _port.WriteRegisters(UserControl, _buffer, 0, 3);

        _buffer[0] = 9;
        _buffer[1] = (int)Filter.Hertz44;
        _buffer[2] = (int)GyroscopeRange.DegreesPerSecond250;
        _buffer[3] = (int)AccelerometerRange.G2;
        _port.WriteRegisters(SampleRateDivider, _buffer, 0, 4);
        _port.WriteRegister(FifoEnable, AllSensorsToFifo);

        // Latched, since no host can be sure to see the 50 µs pulse.
        _buffer[0] = Fields.InterruptPinConfig.Latch;
        _buffer[1] = DataReady | FifoOverflow;
        _port.WriteRegisters(InterruptPinConfig, _buffer, 0, 2);
    }

    /// <summary>Sets the accelerometer's full scale. The default is ±2 g.</summary>
    public void SetAccelerometerRange(AccelerometerRange range) =>
        Change(AccelerometerConfig, RangeMask, Checked((int)range, (int)AccelerometerRange.G16, nameof(range)) << RangeShift);

    /// <summary>Sets the gyroscope's full scale. The default is ±250 °/s.</summary>
    public void SetGyroscopeRange(GyroscopeRange range) =>
        Change(GyroscopeConfig, RangeMask, Checked((int)range, (int)GyroscopeRange.DegreesPerSecond2000, nameof(range)) << RangeShift);

    /// <summary>Sets the low-pass filter of both sensors. The default is 44 Hz.</summary>
    public void SetFilter(Filter filter) => Change(Config, Fields.Config.Filter, Checked((int)filter, (int)Filter.Hertz5, nameof(filter)));

    /// <summary>Sets the sample rate to 1 kHz / (1 + <paramref name="divider"/>), or eight times that with <see cref="Filter.Hertz260"/>.</summary>
    /// <param name="divider">0 to 255. The default is 9, for 100 Hz.</param>
    public void SetSampleRateDivider(int divider) => Change(SampleRateDivider, 0xFF, Checked(divider, 255, nameof(divider)));

    /// <summary>Joins XDA and XCL to the host's bus, to reach a magnetometer behind the chip. The default is off.</summary>
    public void SetAuxiliaryBypass(bool enabled) =>
        Change(InterruptPinConfig, Fields.InterruptPinConfig.AuxiliaryBypass, enabled ? Fields.InterruptPinConfig.AuxiliaryBypass : 0);

    // Their thermometers, filters and FIFOs differ.
    private static string DescribeOther(int id) => id is 0x70 or 0x98
        ? $" That is the id of an {(id == 0x70 ? "MPU-6500" : "ICM-20689")}, which some boards sold as MPU-6050 carry. This driver does not support it."
        : string.Empty;

    private static int Checked(int value, int highest, string parameter) => value < 0 || value > highest
        ? throw new ArgumentOutOfRangeException(parameter, $"MPU-6050: expected a {parameter} from 0 to {highest}, got {value}.")
        : value;

    private void Identify()
    {
        int id = _port.ReadRegister(WhoAmI);
        if (id != ChipId)
        {
            throw new IOException($"MPU-6050: expected chip id 0x{ChipId:X2}, got 0x{id:X2}.{DescribeOther(id)}");
        }
    }

    // The detour has the chip awake for the write, and the way back empties a FIFO of samples made with the old settings.
    private void Change(int address, int mask, int value)
    {
        _port.VisitNormal();
        _stale = true;
        _port.UpdateRegister(address, mask, value);
        _port.ResumeMode();
    }
}
