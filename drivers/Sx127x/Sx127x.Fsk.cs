using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>The longest FSK payload: with its length byte it fills the FIFO, so the host is never in a race with the air.</summary>
    public const int MaxFskBytes = 63;

    /// <summary>The FSK modem, with a length byte and a CRC. It stands by until told to send or listen.</summary>
    public sealed partial class FskMode(Sx127x chip)
    {
        // RegIrqFlags2. Writing 1 to FifoOverrun empties the FIFO.
        private const int FifoOverrun = 0x10;
        private const int PacketSent = 0x08;
        private const int PayloadReady = 0x04;

        private readonly IPort _port = chip._port;

        /// <summary>Chooses the modem and stands by.</summary>
        public void Enter() => chip.EnterModem(FskModem);

        /// <summary>Sends 1 to 63 bytes, and returns when they have gone.</summary>
        public void Send(byte[] payload) => Send(payload, 0, LengthOf(payload));

        /// <summary>Sends 1 to 63 bytes from part of an array, and returns when they have gone.</summary>
        public void Send(byte[] buffer, int offset, int count)
        {
            CheckPayload(buffer, offset, count, MaxFskBytes);
            Prepare();
            _port.WriteRegister(Fifo, count);
            _port.WriteRegisters(Fifo, buffer, offset, count);
            chip.Run(Transmitting, Fsk.IrqFlags2, PacketSent, TimeOnAirMilliseconds(count));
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
        /// <param name="buffer">At least <see cref="MaxFskBytes"/> long.</param>
        /// <param name="timeoutMilliseconds">How long to wait; 0 only looks.</param>
        /// <param name="packet">Its length.</param>
        /// <returns>False if none came.</returns>
        public bool TryReceive(byte[] buffer, int timeoutMilliseconds, out Packet packet)
        {
            long deadline = chip.CheckReceive(buffer, MaxFskBytes, timeoutMilliseconds);
            StartListening();
            bool received = chip.Await(Fsk.IrqFlags2, PayloadReady, deadline) != 0;
            packet = received ? TakePacket(buffer) : default;
            chip.CheckConfigured();
            return received;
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

        // With mapping 0, DIO0 signals PacketSent or PayloadReady.
        private void Prepare()
        {
            chip.Standby();
            _port.UpdateRegister(DioMapping1, 0xFF, 0);
            _port.WriteRegister(Fsk.IrqFlags2, FifoOverrun);
        }

        private Packet TakePacket(byte[] buffer)
        {
            // If this fails midway, the next call restarts the receiver and so drops the rest.
            chip._activity = Unsure;
            int length = _port.ReadRegister(Fifo);
            if (length > MaxFskBytes)
            {
                throw new IOException($"SX127x: expected a packet of at most {MaxFskBytes} bytes, got a length of {length}.");
            }

            if (length > 0)
            {
                _port.ReadRegisters(Fifo, buffer, 0, length);
            }

            chip._activity = Receiving;
            return new Packet(length, double.NaN, double.NaN);
        }
    }
}
