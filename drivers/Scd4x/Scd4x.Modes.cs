using System;

namespace DeviceFramework.Drivers;

public sealed partial class Scd4x
{
    private const int StartPeriodic = 0x21B1;
    private const int StartLowPowerPeriodic = 0x21AC;
    private const int StopPeriodic = 0x3F86;
    private const int MeasureSingleShot = 0x219D;
    private const int MeasureSingleShotRhtOnly = 0x2196;
    private const int GetDataReadyStatus = 0xE4B8;
    private const int ReadMeasurement = 0xEC05;
    private const int PowerDown = 0x36E0;
    private const int WakeUp = 0x36F6;

    private const int DataReadyMask = 0x07FF;
    private const int PeriodMilliseconds = 5000;
    private const int LowPowerPeriodMilliseconds = 30_000;
    private const int RhtOnlyMilliseconds = 50;
    private const int StopMilliseconds = 500;
    private const int WakeUpMilliseconds = 30;

    private bool _mayBeAsleep;
    private bool _mayBeBusy;

    // Leaves the chip idle, whatever failed before. Sends nothing if it is so already.
    private void MakeIdle()
    {
        if (_mayBeAsleep)
        {
            Wake();
        }

        // The wake-up is never acknowledged, so the next command is the proof. A self-test may keep it waiting.
        long start = 0;
        int waited = 0;
        while (_mayBeBusy && !_port.TryWrite(_bytes, 0, Encode(StopPeriodic)))
        {
            if (waited >= SelfTestMilliseconds)
            {
                // A last refusal is the connection's to report, with its bus and address.
                _port.Write(_bytes, 0, Encode(StopPeriodic));
                break;
            }

            waited = Pause(StopMilliseconds - WakeUpMilliseconds, waited, ref start);
            Wake();
            waited += WakeUpMilliseconds;
        }

        if (_mayBeBusy)
        {
            _port.Wait(StopMilliseconds);
        }

        _mayBeAsleep = _mayBeBusy = false;
    }

    private void Wake()
    {
        _port.TryWrite(_bytes, 0, Encode(WakeUp));
        _port.Wait(WakeUpMilliseconds);
    }

    private void EnterIdle()
    {
        if (!_mayBeAsleep)
        {
            MakeIdle();
            return;
        }

        // Only a reply shows that it woke, and Sensirion does not promise that the settings survive sleep.
        MakeIdle();
        _mayBeAsleep = true;
        Get(GetSensorVariant);
        Restore();
        _mayBeAsleep = false;
    }

    private void Start(int command)
    {
        EnterIdle();
        _mayBeBusy = true;
        Send(command);
    }

    private void RequireScd41(string feature)
    {
        if (Chip == Variant.Scd40)
        {
            throw new NotSupportedException("SCD4x: an SCD40 has no " + feature + ".");
        }
    }

    private bool IsReady() => (Get(GetDataReadyStatus) & DataReadyMask) != 0;

    private Reading ReadWithin(int timeoutMilliseconds)
    {
        int step = timeoutMilliseconds / 100;
        long start = 0;
        int waited = 0;
        while (!IsReady())
        {
            if (waited >= timeoutMilliseconds)
            {
                throw new TimeoutException("SCD4x: no measurement in " + timeoutMilliseconds.ToString() + " ms. If the chip lost power, call Recover().");
            }

            waited = Pause(step, waited, ref start);
        }

        return Fetch();
    }

    private bool TryFetch(out Reading reading)
    {
        bool ready = IsReady();
        reading = ready ? Fetch() : new Reading(double.NaN, double.NaN, double.NaN);
        return ready;
    }

    private Reading Fetch()
    {
        Send(ReadMeasurement);
        Receive(3);
        int co2 = Word(0);
        return new Reading(co2 == 0 ? double.NaN : co2, (175.0 * Word(1) / 65535) - 45, 100.0 * Word(2) / 65535);
    }

    /// <summary>No measurements. Every command works at once.</summary>
    public sealed class IdleMode(Scd4x chip)
    {
        /// <summary>Wakes or stops the chip.</summary>
        public void Enter() => chip.EnterIdle();
    }

    /// <summary>The chip measures every 5 s.</summary>
    public sealed class PeriodicMode(Scd4x chip)
    {
        /// <summary>Starts measuring.</summary>
        public void Enter() => chip.Start(StartPeriodic);

        /// <summary>Returns the latest result, or waits for the next if that has been read.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        /// <exception cref="TimeoutException">No result comes in two periods, as after a loss of power.</exception>
        public Reading Read() => chip.ReadWithin(2 * PeriodMilliseconds);

        /// <summary>Gives the latest result, or returns false if that has been read.</summary>
        public bool TryRead(out Reading reading) => chip.TryFetch(out reading);
    }

    /// <summary>The chip measures about every 30 s.</summary>
    public sealed class LowPowerMode(Scd4x chip)
    {
        /// <summary>Starts measuring.</summary>
        public void Enter() => chip.Start(StartLowPowerPeriodic);

        /// <inheritdoc cref="PeriodicMode.Read"/>
        public Reading Read() => chip.ReadWithin(2 * LowPowerPeriodMilliseconds);

        /// <inheritdoc cref="PeriodicMode.TryRead"/>
        public bool TryRead(out Reading reading) => chip.TryFetch(out reading);
    }

    /// <summary>The chip idles between readings. Not on an SCD40.</summary>
    public sealed class SingleShotMode(Scd4x chip)
    {
        /// <summary>Wakes or stops the chip.</summary>
        /// <exception cref="NotSupportedException">It is an SCD40.</exception>
        public void Enter()
        {
            chip.RequireScd41("single-shot mode");
            chip.EnterIdle();
        }

        /// <summary>Measures once, which takes 5 s.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        public Reading Read() => Measure(MeasureSingleShot, PeriodMilliseconds);

        /// <summary>Measures all but carbon dioxide, which takes 50 ms.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        public Reading ReadTemperatureAndHumidity() => Measure(MeasureSingleShotRhtOnly, RhtOnlyMilliseconds);

        private Reading Measure(int command, int milliseconds)
        {
            chip.MakeIdle();
            chip.Send(command, milliseconds);
            return chip.Fetch();
        }
    }

    /// <summary>The chip draws least current. Not on an SCD40.</summary>
    public sealed class PowerDownMode(Scd4x chip)
    {
        /// <summary>Stops the chip and powers it down.</summary>
        /// <exception cref="NotSupportedException">It is an SCD40.</exception>
        public void Enter()
        {
            chip.RequireScd41("power-down mode");
            chip.EnterIdle();
            chip._mayBeAsleep = true;
            chip.Send(PowerDown);
        }
    }
}
