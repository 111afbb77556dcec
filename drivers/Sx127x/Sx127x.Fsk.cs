using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    // With its length byte this payload fills the FIFO. A longer one puts the host in a race with the air (4.2.13.5).
    private const int FifoPayloadBytes = 63;

    // RegIrqFlags2's FifoLevel is set while the FIFO holds more than this.
    private const int FifoThreshold = 31;
    private const int FifoLevel = 0x20;

    private const int CrcBytes = 2;

    // The time from the start of an FSK packet until its length byte and so many more have gone.
    private double FskMilliseconds(int count) =>
        8000.0 * (ReadWord(Fsk.PreambleMsb) + (_port.ReadRegister(Fsk.SyncConfig) & 7) + 1 + 1 + count) * ReadWord(Fsk.BitrateMsb) / CrystalHertz;

    // A board's clock is too coarse to tell whether the FIFO ran empty, and its shortest wait can last two steps.
    private bool IsClockCoarse => ClockStep > 1;

    private bool MaySleepDuringPacket => !IsClockCoarse || FskMilliseconds(FifoThreshold) - FskMilliseconds(0) > 4 * ClockStep;

    // How much of a payload goes in before the transmission starts. On a coarse clock the rest must be whole refills.
    private int FirstFillBytes(int count)
    {
        if (count <= FifoPayloadBytes)
        {
            return count;
        }

        int refills = (count - FifoPayloadBytes + FifoThreshold - 1) / FifoThreshold;
        return IsClockCoarse ? count - (refills * FifoThreshold) : FifoPayloadBytes;
    }

    // The chip has no flag for a FIFO that ran empty, so the clock is the judge; its present step may be nearly over.
    // A coarse clock gets help: if FifoLevel is set after a refill that could not set it alone, old bytes were left.
    private void Refill(byte[] payload, int offset, int count, long started)
    {
        bool isCoarse = IsClockCoarse;
        bool maySleep = MaySleepDuringPacket;
        int step = isCoarse ? ClockStep : 1;
        int refillBytes = isCoarse ? FifoThreshold : FifoThreshold + 1;
        for (int given = FirstFillBytes(count); given < count;)
        {
            double due = FskMilliseconds(given);
            bool isProven = isCoarse;
            if (!IsAboveThreshold())
            {
                int length = count - given < refillBytes ? count - given : refillBytes;
                _port.WriteRegisters(Fifo, payload, offset + given, length);
                given += length;
                isProven = isCoarse && IsAboveThreshold();
            }
            else if (maySleep)
            {
                _port.Wait(1);
            }

            if (_port.Milliseconds - started + (isProven ? -step : step) > due)
            {
                CheckConfigured();
                throw new IOException($"SX127x: the FIFO was not refilled in time, and the packet is spoilt. Lower the bit rate, or send at most {FifoPayloadBytes} bytes.");
            }
        }
    }

    private bool IsAboveThreshold() => (_port.ReadRegister(Fsk.IrqFlags2) & FifoLevel) != 0;

    /// <summary>The FSK modem, with a length byte and a CRC. It stands by until told to send or listen.</summary>
    public sealed partial class FskMode(Sx127x chip)
    {
        // RegIrqFlags2. Writing 1 to FifoOverrun empties the FIFO.
        private const int FifoOverrun = 0x10;
        private const int PacketSent = 0x08;
        private const int PayloadReady = 0x04;
        private const int CrcOk = 0x02;

        private readonly IPort _port = chip._port;

        /// <summary>Chooses the modem and stands by.</summary>
        public void Enter()
        {
            chip.EnterModem(FskModem);
            if (chip._hasFskSettings)
            {
                return;
            }

            if (chip._adoptSettings != null)
            {
                chip._adoptSettings();
            }
            else
            {
                _port.WriteRegister(Fsk.PacketConfig1, LengthByteAndCrc | Whitening);
            }

            chip._hasFskSettings = true;
        }

        /// <summary>Sends 1 to 255 bytes, and returns when they have gone.</summary>
        /// <exception cref="IOException">The payload has over 63 bytes, and the host did not keep up with the bit rate.</exception>
        public void Send(byte[] payload) => Send(payload, 0, LengthOf(payload));

        /// <summary>Sends 1 to 255 bytes from part of an array, and returns when they have gone.</summary>
        /// <exception cref="IOException">The payload has over 63 bytes, and the host did not keep up with the bit rate.</exception>
        public void Send(byte[] buffer, int offset, int count)
        {
            CheckPayload(buffer, offset, count);
            Prepare();
            _port.WriteRegister(Fifo, count);
            bool fits = count <= FifoPayloadBytes;
            _port.WriteRegisters(Fifo, buffer, offset, chip.FirstFillBytes(count));
            chip.Run(Transmitting, Fsk.IrqFlags2, PacketSent, TimeOnAirMilliseconds(count), fits ? null : buffer, offset, count);
        }

        /// <summary>Turns the receiver on. It stays on until a transmission, a setting or another mode stops it.</summary>
        public void StartListening()
        {
            if (chip._activity != Receiving)
            {
                Prepare();
                Tune();
                chip.Start(Receiving);
            }
        }

        /// <summary>Turns the receiver off.</summary>
        public void StopListening() => chip.Standby();

        /// <summary>Listens, and takes the packet that is waiting; until then the chip hears no other. It drops damaged ones.</summary>
        /// <param name="buffer">As long as <see cref="SetReceiveLimit"/> allows a packet to be: by default 63 bytes.</param>
        /// <param name="timeoutMilliseconds">How long to wait; 0 only looks. A long packet that is arriving by then is waited for.</param>
        /// <param name="packet">Its length.</param>
        /// <returns>False if none came.</returns>
        public bool TryReceive(byte[] buffer, int timeoutMilliseconds, out Packet packet)
        {
            long deadline = chip.CheckReceive(buffer, chip._receiveLimit, timeoutMilliseconds);

            // A packet that outgrows the FIFO cannot wait for another thread's operation to end.
            while (_port is IOptionalIdle idle && chip._receiveLimit <= FifoPayloadBytes)
            {
                if (Receive(buffer, AtOnce, out packet))
                {
                    return true;
                }

                if (!chip.Idle(idle, deadline))
                {
                    return false;
                }

                // Another thread may have raised the limit.
                chip.CheckReceive(buffer, chip._receiveLimit, timeoutMilliseconds);
            }

            return Receive(buffer, deadline, out packet);
        }

        /// <summary>Listens, and returns the strength of whatever is on the channel now.</summary>
        public double ReadRssiDbm()
        {
            StartListening();
            _port.Wait(SettleMilliseconds);
            double rssi = _port.ReadRegister(Fsk.RssiValue) / -2.0;
            chip.CheckConfigured();
            return rssi;
        }

        private bool Receive(byte[] buffer, long deadline, out Packet packet)
        {
            int limit = chip._receiveLimit;

            // DIO0 tells only of a whole packet, which is too late for one that outgrows the FIFO.
            bool fits = limit <= FifoPayloadBytes;
            int length;
            do
            {
                StartListening();
                int flags = fits ? chip.Await(Fsk.IrqFlags2, PayloadReady, deadline, chip._dio0) : AwaitBytes(deadline);
                length = flags == 0 ? -1 : TakePacket(buffer, limit, flags);
                chip.CheckConfigured();
            }
            while (length < 0 && _port.Milliseconds < deadline);

            packet = length < 0 ? default : new Packet(length, double.NaN, double.NaN);
            return length >= 0;
        }

        // With mapping 0, DIO0 signals PacketSent or PayloadReady.
        private void Prepare()
        {
            chip.Standby();
            _port.UpdateRegister(DioMapping1, 0xFF, 0);
            _port.WriteRegister(Fsk.IrqFlags2, FifoOverrun);
        }

        private int AwaitBytes(long deadline) =>
            chip.Await(Fsk.IrqFlags2, PayloadReady | FifoLevel | FifoOverrun, deadline, null, chip.MaySleepDuringPacket);

        // Returns the payload's length, or -1 if it is damaged or was not taken in time.
        private int TakePacket(byte[] buffer, int limit, int flags)
        {
            // If this ends midway, the next call restarts the receiver and so drops the rest.
            chip._activity = Unsure;
            int length = _port.ReadRegister(Fifo);
            if (length > limit)
            {
                chip.CheckConfigured();
                throw new IOException($"SX127x: expected a packet of at most {limit} bytes, got a length of {length}.");
            }

            int taken = 0;
            long deadline = chip.Deadline((long)chip.FskMilliseconds(length) + MarginMilliseconds);
            while ((flags & (PayloadReady | FifoOverrun)) == 0)
            {
                // Erratum 3.1, as in Semtech's driver: the FIFO must not be emptied while the packet is arriving.
                const int Step = FifoThreshold - 1;
                if (flags == 0 || length - taken < Step)
                {
                    return -1;
                }

                _port.ReadRegisters(Fifo, buffer, taken, Step);
                taken += Step;
                flags = AwaitBytes(deadline);
            }

            if ((flags & (CrcOk | FifoOverrun)) != CrcOk)
            {
                return -1;
            }

            if (length > taken)
            {
                _port.ReadRegisters(Fifo, buffer, taken, length - taken);
            }

            chip._activity = Receiving;
            return length;
        }
    }
}
