using System;
using System.IO;
using static DeviceFramework.Drivers.Ds3231.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Analog Devices (Maxim) DS3231 and DS3231M real-time clocks.</summary>
/// <remarks>The chip keeps its time and settings on a battery, so each setting stays as it was found until it is set.</remarks>
public sealed partial class Ds3231
{
    private const int Seconds = 0x00;
    private const int Minutes = 0x01;
    private const int Hours = 0x02;
    private const int Day = 0x03;
    private const int Date = 0x04;
    private const int Month = 0x05;
    private const int Year = 0x06;
    private const int Alarm1 = 0x07;
    private const int Alarm2 = 0x0B;
    private const int Control = 0x0E;
    private const int Status = 0x0F;
    private const int AgingOffset = 0x10;
    private const int Temperature = 0x11;
    private const int RegisterCount = 0x13;

    // Control register.
    private const int RateShift = 3;

    // Status register.
    private const int AlwaysZero = 0b111 << 4;

    // A conversion takes at most 200 ms, and a DS3231M starts one only on its next second.
    private const int ConversionTimeoutMilliseconds = 1500;
    private const int ConversionPollMilliseconds = 25;

    private readonly IPort _port;
    private readonly IInterruptPin? _interruptPin;

    // Indexed by register address.
    private readonly byte[] _registers = new byte[RegisterCount];

    // This setting shares a register with the chip's flags, so it cannot be cached. -1 until it is set.
    private int _output32Kilohertz = -1;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="interruptPin">INT/SQW, with a pull-up. Without it, <see cref="WaitForAlarm"/> polls.</param>
    public Ds3231(IPort port, IInterruptPin? interruptPin = null)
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

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The INT/SQW pin.</summary>
    public interface IInterruptPin
    {
        /// <summary>Waits for a level; false if the time ran out first.</summary>
        bool WaitFor(bool high, int timeoutMilliseconds);
    }

    /// <summary>Checks that the chip answers as a DS3231 and will run on its battery. Time, alarms and flags are kept.</summary>
    public void Initialize()
    {
        int status = ReadStatus();
        UpdateControl(Fields.Control.StopOnBattery, 0);
        if (_output32Kilohertz >= 0)
        {
            WriteStatus(status, Fields.Status.Output32Kilohertz, _output32Kilohertz);
        }
    }

    /// <summary>Reads the time, the temperature and whether the time can be trusted, in one burst.</summary>
    public Reading Read()
    {
        ReadThroughTemperature(Seconds);
        return new Reading(DecodeTime(), DecodeCelsius(), (_registers[Status] & Fields.Status.OscillatorStopped) != 0);
    }

    /// <summary>Reads the temperature that the chip last measured, which it does every 64 seconds.</summary>
    public double ReadCelsius()
    {
        ReadThroughTemperature(Status);
        return DecodeCelsius();
    }

    /// <summary>Measures the temperature now, which also trims the oscillator. It takes about 125 ms.</summary>
    public double MeasureCelsius()
    {
        AwaitNoConversion();
        _port.TriggerRegister(Control, Fields.Control.Convert);
        AwaitNoConversion();
        return ReadCelsius();
    }

    /// <summary>Trims the oscillator from the next temperature measurement on.</summary>
    /// <param name="offset">-128 to 127, in steps of about 0.1 ppm. A positive one slows the clock.</param>
    public void SetAgingOffset(int offset)
    {
        if (offset is < sbyte.MinValue or > sbyte.MaxValue)
        {
            throw new ArgumentOutOfRangeException(nameof(offset), $"DS3231: expected an aging offset from -128 to 127, got {offset}.");
        }

        _port.WriteRegister(AgingOffset, offset & 0xFF);
    }

    /// <summary>Reads the oscillator's trim.</summary>
    public int ReadAgingOffset() => (sbyte)_port.ReadRegister(AgingOffset);

    /// <summary>Puts a square wave on INT/SQW, in place of the alarms' signal.</summary>
    /// <param name="wave">Its frequency.</param>
    /// <param name="onBattery">Whether it goes on when the main supply fails.</param>
    public void SetSquareWave(SquareWave wave, bool onBattery = false)
    {
        if (wave is < SquareWave.Hertz1 or > SquareWave.Off)
        {
            throw new ArgumentOutOfRangeException(nameof(wave), "DS3231: there is no such square wave.");
        }

        int bits = wave == SquareWave.Off ? Fields.Control.PinSignalsAlarms : (int)wave << RateShift;
        UpdateControl(Fields.Control.WaveOnBattery | Fields.Control.Rate | Fields.Control.PinSignalsAlarms, onBattery ? bits | Fields.Control.WaveOnBattery : bits);
    }

    /// <summary>Turns the 32kHz pin on or off. It is on in a new chip.</summary>
    public void Set32KilohertzOutput(bool enabled)
    {
        int bit = enabled ? Fields.Status.Output32Kilohertz : 0;
        WriteStatus(ReadStatus(), Fields.Status.Output32Kilohertz, bit);
        _output32Kilohertz = bit;
    }

    private static int CheckedStatus(int status) => (status & AlwaysZero) != 0
        ? throw new IOException($"DS3231: expected bits 4 to 6 of the status to be clear, got 0x{status:X2}. The chip is another kind.")
        : status;

    private int ReadStatus() => CheckedStatus(_port.ReadRegister(Status));

    // A 1 leaves an alarm's flag as it is. Writing back the 0 that was read would lose an alarm that fired since.
    private void WriteStatus(int status, int mask, int value) => _port.WriteRegister(Status, ((status | Fields.Status.AlarmFlags) & ~(mask | Fields.Status.Busy)) | value);

    // CONV is the chip's to clear; it must not be remembered from a read that happened to see it.
    private void UpdateControl(int mask, int value) => _port.UpdateRegister(Control, mask | Fields.Control.Convert, value);

    private void ReadRange(int first, int last)
    {
        _port.ReadRegisters(first, _registers, first, last - first + 1);
        CheckedStatus(_registers[Status]);
    }

    // From power-up until its first conversion ends, the chip shows 0 °C.
    private void ReadThroughTemperature(int first)
    {
        ReadRange(first, Temperature + 1);
        if ((_registers[Status] & Fields.Status.Busy) != 0 && (_registers[Temperature] | _registers[Temperature + 1]) == 0)
        {
            AwaitNoConversion();
            ReadRange(first, Temperature + 1);
        }
    }

    private void AwaitNoConversion()
    {
        long start = 0;
        for (int waited = 0; waited < ConversionTimeoutMilliseconds; waited += ConversionPollMilliseconds)
        {
            waited = Elapsed(waited, ref start);
            ReadRange(Control, Status);
            if ((_registers[Control] & Fields.Control.Convert) == 0 && (_registers[Status] & Fields.Status.Busy) == 0)
            {
                return;
            }

            _port.Wait(ConversionPollMilliseconds);
        }

        throw new TimeoutException($"DS3231: the temperature conversion did not end within {ConversionTimeoutMilliseconds} ms.");
    }

    // Ten bits, two's complement, left-justified: the cast comes before the shift to keep the sign.
    private double DecodeCelsius() => ((short)((_registers[Temperature] << 8) | _registers[Temperature + 1]) >> 6) * 0.25;
}
