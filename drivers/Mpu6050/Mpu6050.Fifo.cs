using System;
using System.IO;
using static DeviceFramework.Drivers.Mpu6050.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    /// <summary>The most whole samples that the FIFO's 1,024 bytes hold.</summary>
    public const int FifoCapacity = 73;

    /// <summary>As normal mode, but the chip queues up to 73 samples, so that none is missed. A change of settings empties the queue.</summary>
    public sealed class FifoMode(Mpu6050 chip)
    {
        private const int FifoBytes = 1024;
        private const int SamplesPerBurst = 16;

        private readonly byte[] _burst = new byte[SamplesPerBurst * SampleBytes];
        private readonly Reading[] _one = new Reading[1];

        /// <summary>Wakes the chip, and starts with an empty queue.</summary>
        public void Enter()
        {
            chip.SetPower(GyroscopeClock, 0);
            chip.Settle(cycling: false);
            Restart();
        }

        /// <summary>Takes the oldest sample, and waits for one if the queue is empty.</summary>
        /// <exception cref="FifoOverflowException">Samples were lost.</exception>
        public Reading Read()
        {
            long start = 0;
            int waited = 0;
            while (ReadFifo(_one) == 0)
            {
                waited = chip.WaitToPoll(waited, ref start);
            }

            return _one[0];
        }

        /// <summary>Takes as many samples as are queued and fit, oldest first, without waiting.</summary>
        /// <param name="readings">Filled from its start; <see cref="FifoCapacity"/> places are always enough.</param>
        /// <returns>How many were taken.</returns>
        /// <exception cref="FifoOverflowException">Samples were lost.</exception>
        public int ReadFifo(Reading[] readings)
        {
            if (readings is null)
            {
                throw new ArgumentNullException(nameof(readings), "MPU-6050: there is no array for the readings.");
            }

            if (chip._stale)
            {
                Restart();
            }

            chip._port.ReadRegisters(FifoCount, _burst, 0, 2);
            int queuedBytes = (_burst[0] << 8) | _burst[1];
            if (queuedBytes >= FifoBytes)
            {
                throw Overflowed();
            }

            int count = queuedBytes / SampleBytes;
            if (count == 0)
            {
                CheckAwake();
                return 0;
            }

            // A burst that fails may have taken part of a sample, and nothing in the queue marks where the next begins.
            chip._stale = true;
            count = count < readings.Length ? count : readings.Length;
            int burst = BurstSamples();
            for (int taken = 0; taken < count; taken += burst)
            {
                Take(readings, taken, count - taken < burst ? count - taken : burst);
            }

            // Asked afterwards: an overflow while the bursts ran drops bytes from the front, and shifts every value (4.31).
            if ((chip._port.ReadRegister(InterruptStatus) & FifoOverflow) != 0)
            {
                throw Overflowed();
            }

            chip._stale = false;
            return count;
        }

        // A burst also writes one byte, the register's address. If not even one sample fits, the connection's refusal says so.
        private int BurstSamples()
        {
            int allowed = chip._port is IOptionalLimit limit ? (limit.MaxTransferBytes - 1) / SampleBytes : SamplesPerBurst;
            return allowed is > 0 and < SamplesPerBurst ? allowed : SamplesPerBurst;
        }

        private void Take(Reading[] readings, int first, int count)
        {
            int end = count * SampleBytes;
            chip._port.ReadRegisters(FifoData, _burst, 0, end);

            // 4.31: an empty FIFO, as after a reset, repeats one byte.
            int same = 1;
            while (same < SampleBytes && _burst[end - 1 - same] == _burst[end - 1])
            {
                same++;
            }

            if (same == SampleBytes)
            {
                CheckAwake();
            }

            for (int i = 0; i < count; i++)
            {
                readings[first + i] = chip.Decode(_burst, i * SampleBytes, cycling: false);
            }
        }

        private void CheckAwake()
        {
            int power = chip._port.ReadRegister(PowerManagement1);
            if (power != GyroscopeClock)
            {
                throw new IOException($"MPU-6050: expected power management 0x{GyroscopeClock:X2}, got 0x{power:X2}. If the chip lost power, call Recover().");
            }
        }

        private FifoOverflowException Overflowed()
        {
            Restart();
            return new FifoOverflowException();
        }

        // 4.27: the reset works only while the FIFO is off. Reading the status drops an old overflow.
        private void Restart()
        {
            chip._stale = true;
            chip._port.UpdateRegister(UserControl, Fields.UserControl.FifoOn, 0);
            chip._port.TriggerRegister(UserControl, Fields.UserControl.FifoReset);
            chip._port.ReadRegister(InterruptStatus);
            chip._port.UpdateRegister(UserControl, Fields.UserControl.FifoOn, Fields.UserControl.FifoOn);
            chip._stale = false;
        }
    }
}
