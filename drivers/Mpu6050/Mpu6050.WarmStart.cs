using static DeviceFramework.Drivers.Mpu6050.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mpu6050
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Mpu6050 chip)
    {
        private const int FifoBytes = 1024;
        private const int CountAttempts = 3;

        /// <summary>Identifies the chip and learns its mode and scales. Its FIFO and its status stay unread.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <returns>False if the chip has lost power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(ref string? mode)
        {
            chip.Identify();

            // A cold start writes this last, and a reset clears it.
            if (chip._port.ReadRegister(InterruptEnable) != (DataReady | FifoOverflow))
            {
                return false;
            }

            chip._port.ReadRegisters(UserControl, chip._buffer, 0, 2);
            bool isQueueing = (chip._buffer[0] & Fields.UserControl.FifoOn) != 0;
            int power = chip._buffer[PowerManagement1 - UserControl];
            mode = power switch
            {
                GyroscopeClock => isQueueing ? nameof(FifoMode) : nameof(NormalMode),
                Fields.PowerManagement1.Cycle | Fields.PowerManagement1.TemperatureOff => nameof(CycleMode),
                Fields.PowerManagement1.Sleep | GyroscopeClock => nameof(SleepMode),
                _ => null,
            };

            chip.LearnScales(cycling: (power & Fields.PowerManagement1.Cycle) != 0);
            chip._stale = isQueueing && HasFifoSlipped();
            return true;
        }

        // A read that failed before the sleep may have taken part of a sample. The chip may also be midway through
        // queueing one, so the count gets several looks. A full FIFO is left for ReadFifo to report.
        private bool HasFifoSlipped()
        {
            for (int attempt = 0; attempt < CountAttempts; attempt++)
            {
                chip._port.ReadRegisters(FifoCount, chip._buffer, 0, 2);
                int queuedBytes = (chip._buffer[0] << 8) | chip._buffer[1];
                if (queuedBytes % SampleBytes == 0 || queuedBytes >= FifoBytes)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
