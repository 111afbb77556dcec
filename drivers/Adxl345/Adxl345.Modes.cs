using System;
using System.IO;
using static DeviceFramework.Drivers.Adxl345.Traits;
using static DeviceFramework.Drivers.Adxl345.Traits.Cached;
using static DeviceFramework.Drivers.Adxl345.Traits.ReadOnce;
using static DeviceFramework.Drivers.Adxl345.Traits.Registers;

namespace DeviceFramework.Drivers;

public sealed partial class Adxl345
{
    /// <summary>The most samples that can be waiting: 32 in the FIFO and one at its output.</summary>
    public const int FifoCapacity = 33;

    // From the chip's own DATA_FORMAT when measuring began; it cannot change until the next standby.
    private double _gPerCount;

    // Whether FIFO_CTL is in bypass only to empty it: then this is the value to put back, else -1.
    private int _fifoToRestore = -1;

    // The time in which a sample is sure to come: one period, with an eighth more for the chip's clock, and 1.1 ms to turn on.
    private int SampleMilliseconds()
    {
        int powerCtl = _port.ReadRegister(PowerCtl);
        int period = (powerCtl & Fields.PowerCtl.Asleep) != 0
            ? 125 << (powerCtl & Fields.PowerCtl.SleepRate)
            : 10240 >> (_port.ReadRegister(BwRate) & Fields.BwRate.Rate);
        return period + (period >> 3) + 2;
    }

    private void LearnScale()
    {
        _port.ReadRegisters(DataFormat, _bytes, 0, 1);
        int format = _bytes[0];
        int rangeG = 2 << (format & Fields.DataFormat.Range);
        _gPerCount = (format & Fields.DataFormat.LeftJustified) != 0 ? rangeG / 32768.0
            : (format & Fields.DataFormat.FullResolution) != 0 ? 1 / 256.0
            : rangeG / 512.0;
    }

    // Standby keeps the FIFO's samples; only bypass clears them.
    private void EmptyFifo()
    {
        if (_fifoToRestore < 0)
        {
            int fifoCtl = _port.ReadRegister(FifoCtl);
            if (fifoCtl >> FifoShift == 0)
            {
                return;
            }

            _fifoToRestore = fifoCtl;
        }

        _port.WriteRegister(FifoCtl, 0);
        _port.WriteRegister(FifoCtl, _fifoToRestore);
        _fifoToRestore = -1;
    }

    private Reading Fetch()
    {
        // One burst: each separate read would take another sample from the FIFO.
        byte[] bytes = _bytes;
        _port.ReadRegisters(Data, bytes, 0, 6);
        int x = ((sbyte)bytes[1] << 8) | bytes[0];
        int y = ((sbyte)bytes[3] << 8) | bytes[2];
        int z = ((sbyte)bytes[5] << 8) | bytes[4];

        // Free fall looks just like a chip that was reset or is absent.
        if (x == y && y == z && x is 0 or -1)
        {
            CheckPresent();
        }

        double scale = _gPerCount;
        return new Reading(x * scale, y * scale, z * scale);
    }

    /// <summary>No measurements, and 0.1 µA.</summary>
    public sealed class StandbyMode(Adxl345 chip)
    {
        /// <summary>Stops measuring.</summary>
        public void Enter() => chip._port.UpdateRegister(PowerCtl, Fields.PowerCtl.Measure, 0);
    }

    /// <summary>The chip samples at its data rate.</summary>
    public sealed class MeasuringMode(Adxl345 chip)
    {
        private const int PollsAPeriod = 8;

        /// <summary>Drops old samples, starts measuring and waits for the first new one: 13 ms at 100 Hz, 12 s at 0.1 Hz.</summary>
        /// <exception cref="IOException">The chip is absent, or has lost power.</exception>
        public void Enter()
        {
            chip.LearnScale();

            chip.EmptyFifo();
            chip._port.UpdateRegister(PowerCtl, Fields.PowerCtl.Measure, Fields.PowerCtl.Measure);
            chip.CheckPresent();
            chip._port.Wait(chip.SampleMilliseconds());
        }

        /// <summary>Returns the latest sample without waiting; with the FIFO on, the oldest one in it.</summary>
        /// <exception cref="IOException">The chip is absent, or has lost power.</exception>
        public Reading Read() => chip.Fetch();

        /// <summary>As <see cref="Read"/>, but first waits until there is a sample that has not been read.</summary>
        /// <exception cref="TimeoutException">None comes in two periods: the chip is asleep, absent or has lost power.</exception>
        public Reading ReadNext()
        {
            int period = chip.SampleMilliseconds();
            bool ready = chip._dataReadyPin == null
                ? PollForSample(period)
                : chip._dataReadyPin.WaitFor((chip._port.ReadRegister(DataFormat) & Fields.DataFormat.ActiveLow) == 0, 2 * period);
            return ready
                ? chip.Fetch()
                : throw new TimeoutException("ADXL345: no new sample in " + (2 * period).ToString() + " ms. If the chip lost power, call Recover().");
        }

        /// <summary>Takes the samples that are in the FIFO, oldest first, without waiting.</summary>
        /// <param name="readings">Filled from its start; <see cref="FifoCapacity"/> places are always enough.</param>
        /// <returns>How many were taken. Those that did not fit stay in the FIFO.</returns>
        /// <exception cref="IOException">The chip is absent, or has lost power.</exception>
        public int ReadFifo(Reading[] readings)
        {
            if (readings == null)
            {
                throw new ArgumentNullException(nameof(readings));
            }

            int count = chip.ReadStatus(FifoStatus) & 0b11_1111;
            if (count == 0)
            {
                chip.CheckPresent();
            }
            else if (count > FifoCapacity)
            {
                throw new IOException("ADXL345: expected at most 33 samples in the FIFO, got " + count.ToString() + ".");
            }

            count = count < readings.Length ? count : readings.Length;
            for (int i = 0; i < count; i++)
            {
                readings[i] = chip.Fetch();
            }

            return count;
        }

        /// <summary>Returns whether the FIFO's trigger has fired since <see cref="SetFifo"/>.</summary>
        public bool HasFifoTriggered() => (chip.ReadStatus(FifoStatus) & 0x80) != 0;

        private bool PollForSample(int period)
        {
            int step = (period / PollsAPeriod) + 1;
            long start = 0;
            int waited = 0;
            while ((chip.Poll() & Interrupts.DataReady) == 0)
            {
                if (waited >= 2 * period)
                {
                    return false;
                }

                waited = chip.Pause(step, waited, ref start);
            }

            return true;
        }
    }
}
