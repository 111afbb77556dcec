using System;
using System.IO;
using static DeviceFramework.Drivers.Mpu6050.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    // A sleeping chip acknowledges writes to its other registers, and drops them. It wakes on its own oscillator, since
    // the gyroscope may be on standby.
    private void Wake()
    {
        _port.WriteRegister(PowerManagement1, 0);
        _port.Wait(WakeMilliseconds);
    }

    private void SetPower(int power, int standby)
    {
        _stale = true;
        Wake();
        _port.UpdateRegister(UserControl, Fields.UserControl.FifoOn, 0);
        _port.UpdateRegister(PowerManagement2, Fields.PowerManagement2.GyroscopeStandby, standby);
        _port.WriteRegister(PowerManagement1, power);
    }

    private void Settle(bool cycling)
    {
        _port.Wait(SettleMilliseconds);
        LearnScales(cycling);
        CheckRanges(gyroscope: _buffer[2], accelerometer: _buffer[3]);
    }

    // A chip that was reset and woken again has its narrowest ranges, and would clip what the app's ranges hold.
    private void CheckRanges(int gyroscope, int accelerometer)
    {
        if (gyroscope == _port.ReadRegister(GyroscopeConfig) && accelerometer == _port.ReadRegister(AccelerometerConfig))
        {
            return;
        }

        // A capture may have other ranges too. Only a reset clears this register.
        int enabled = _port.ReadRegister(InterruptEnable);
        if (enabled != (DataReady | FifoOverflow))
        {
            throw new IOException($"MPU-6050: expected interrupt enables 0x{DataReady | FifoOverflow:X2}, got 0x{enabled:X2}. The chip was reset; call Recover().");
        }
    }

    // The scales are read from the chip, so they are right even after a write that failed and yet landed.
    private void LearnScales(bool cycling)
    {
        _port.ReadRegisters(SampleRateDivider, _buffer, 0, 4);
        _countsPerG = 16384 >> ((_buffer[3] & RangeMask) >> RangeShift);
        _countsPerDegreePerSecond = ((_buffer[2] & RangeMask) >> RangeShift) switch { 0 => 131, 1 => 65.5, 2 => 32.8, _ => 16.4 };
        if (cycling)
        {
            _periodMilliseconds = (_port.ReadRegister(PowerManagement2) >> WakeRateShift) switch { 0 => 800, 1 => 200, 2 => 50, _ => 25 };
        }
        else
        {
            _periodMilliseconds = (_buffer[1] & Fields.Config.Filter) == 0 ? (_buffer[0] / 8) + 1 : _buffer[0] + 1;
        }
    }

    private Reading ReadNext(bool cycling)
    {
        if (_stale)
        {
            Settle(cycling);
            _port.ReadRegister(InterruptStatus);
            _stale = false;
        }

        long start = 0;
        for (int waited = 0; ; waited = WaitToPoll(waited, ref start))
        {
            if (_interruptPin is not null && !_interruptPin.WaitFor(true, TimeoutMilliseconds()))
            {
                throw new TimeoutException($"MPU-6050: INT did not signal a sample within {TimeoutMilliseconds()} ms.");
            }

            // The status lies just before the sample, and a burst is of one sampling instant (4.17).
            _port.ReadRegisters(InterruptStatus, _buffer, 0, 1 + SampleBytes);
            if ((_buffer[0] & DataReady) != 0)
            {
                return Decode(_buffer, 1, cycling);
            }
        }
    }

    private int TimeoutMilliseconds() => (2 * _periodMilliseconds) + 20;

    private int WaitToPoll(int waited, ref long start)
    {
        if (waited >= TimeoutMilliseconds())
        {
            throw new TimeoutException($"MPU-6050: no sample came within {waited} ms. If the chip lost power, call Recover().");
        }

        return Pause((_periodMilliseconds + 3) / 4, waited, ref start);
    }

    // 4.17 to 4.19: seven signed words, with the temperature in the middle.
    private Reading Decode(byte[] bytes, int at, bool cycling) => new(
        (short)((bytes[at] << 8) | bytes[at + 1]) / _countsPerG,
        (short)((bytes[at + 2] << 8) | bytes[at + 3]) / _countsPerG,
        (short)((bytes[at + 4] << 8) | bytes[at + 5]) / _countsPerG,
        cycling ? double.NaN : (short)((bytes[at + 8] << 8) | bytes[at + 9]) / _countsPerDegreePerSecond,
        cycling ? double.NaN : (short)((bytes[at + 10] << 8) | bytes[at + 11]) / _countsPerDegreePerSecond,
        cycling ? double.NaN : (short)((bytes[at + 12] << 8) | bytes[at + 13]) / _countsPerDegreePerSecond,
        cycling ? double.NaN : ((short)((bytes[at + 6] << 8) | bytes[at + 7]) / 340.0) + 36.53);

    /// <summary>All the sensors work, at the sample rate.</summary>
    public sealed class NormalMode(Mpu6050 chip)
    {
        /// <summary>Wakes the chip, with the gyroscope as its clock.</summary>
        public void Enter() => chip.SetPower(GyroscopeClock, 0);

        /// <summary>Returns the latest sample, and waits for a new one if that has been read already.</summary>
        public Reading Read() => chip.ReadNext(cycling: false);
    }

    /// <summary>The chip sleeps, and wakes by itself to sample the accelerometer alone.</summary>
    public sealed class CycleMode(Mpu6050 chip)
    {
        /// <summary>Turns off the gyroscope and the thermometer, and starts cycling (4.29).</summary>
        public void Enter() => chip.SetPower(Fields.PowerManagement1.Cycle | Fields.PowerManagement1.TemperatureOff, Fields.PowerManagement2.GyroscopeStandby);

        /// <summary>Returns the latest acceleration, and waits for a new one if that has been read already.</summary>
        public Reading Read() => chip.ReadNext(cycling: true);

        /// <summary>Sets how often the chip wakes. The default is 1.25 Hz.</summary>
        public void SetWakeRate(WakeRate rate) =>
            chip.Change(PowerManagement2, Fields.PowerManagement2.WakeRate, Checked((int)rate, (int)WakeRate.Hertz40, nameof(rate)) << WakeRateShift);
    }

    /// <summary>Nothing is measured.</summary>
    public sealed class SleepMode(Mpu6050 chip)
    {
        /// <summary>Puts the chip to sleep.</summary>
        public void Enter() => chip.SetPower(Fields.PowerManagement1.Sleep | GyroscopeClock, 0);
    }
}
