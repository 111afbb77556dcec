using static DeviceFramework.Drivers.Sx127x.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>The LoRa modem. It stands by until told to send or listen.</summary>
    public sealed partial class LoRaMode(Sx127x chip)
    {
        // RegDioMapping1.
        private const int Dio0RxDone = 0x00;
        private const int Dio0TxDone = 0x40;
        private const int Dio0CadDone = 0x80;

        private const int HeaderHasCrc = 0x40;

        private readonly IPort _port = chip._port;

        // Section 5.5.5.
        private int RssiOffset => chip.OnLowPort ? -164 : -157;

        /// <summary>Chooses the modem and stands by.</summary>
        public void Enter()
        {
            chip.EnterModem(Fields.OpMode.LoRaModem);
            if (chip._hasLoRaSettings)
            {
                return;
            }

            if (chip._adoptSettings != null)
            {
                chip._adoptSettings();
            }
            else
            {
                chip.WriteRuns(LoRa.FirstSettings());
            }

            chip._hasLoRaSettings = true;
        }

        /// <summary>Sends 1 to 255 bytes, and returns when they have gone.</summary>
        public void Send(byte[] payload) => Send(payload, 0, LengthOf(payload));

        /// <summary>Sends 1 to 255 bytes from part of an array, and returns when they have gone.</summary>
        public void Send(byte[] buffer, int offset, int count)
        {
            CheckPayload(buffer, offset, count);
            if (IsImplicit)
            {
                CheckRange(count, chip._implicitBytes, chip._implicitBytes, nameof(count));
            }

            Prepare(Dio0TxDone);
            _port.WriteRegister(LoRa.PayloadLength, count);
            _port.WriteRegister(LoRa.FifoAddrPtr, 0);
            _port.WriteRegisters(Fifo, buffer, offset, count);
            chip.Run(Transmitting, LoRa.IrqFlags, (int)Interrupts.TxDone, TimeOnAirMilliseconds(count));
        }

        /// <summary>Turns the receiver on. It stays on until a transmission, a detection, a setting or another mode stops it.</summary>
        public void StartListening()
        {
            if (chip._activity != Receiving)
            {
                Prepare(Dio0RxDone);
                chip.Start(Receiving);
            }
        }

        /// <summary>Turns the receiver off.</summary>
        public void StopListening() => chip.Standby();

        /// <summary>Listens, and takes the latest packet. Damaged packets are dropped. The receiver stays on.</summary>
        /// <param name="buffer">At least <see cref="MaxPayloadBytes"/> long.</param>
        /// <param name="timeoutMilliseconds">How long to wait; 0 only looks.</param>
        /// <param name="packet">Its length and strength.</param>
        /// <returns>False if none came.</returns>
        public bool TryReceive(byte[] buffer, int timeoutMilliseconds, out Packet packet)
        {
            long deadline = chip.CheckReceive(buffer, MaxPayloadBytes, timeoutMilliseconds);
            if (_port is not IOptionalIdle idle)
            {
                return Receive(buffer, deadline, out packet);
            }

            // Each look listens again, since another thread may have sent or changed a setting.
            while (!Receive(buffer, AtOnce, out packet))
            {
                if (!chip.Idle(idle, deadline))
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>Channel activity detection: whether a LoRa preamble with these settings is on the air. It takes about two symbols.</summary>
        public bool DetectActivity()
        {
            Prepare(Dio0CadDone);
            return (chip.Run(Detecting, LoRa.IrqFlags, (int)Interrupts.CadDone, 2 * SymbolMilliseconds) & (int)Interrupts.CadDetected) != 0;
        }

        /// <summary>Listens, and returns the strength of whatever is on the channel now.</summary>
        public double ReadRssiDbm()
        {
            StartListening();
            _port.Wait(SettleMilliseconds);
            int rssi = RssiOffset + _port.ReadRegister(LoRa.RssiValue);
            chip.CheckConfigured();
            return rssi;
        }

        /// <summary>Reads the chip's flags, for an app that serves the other DIO pins itself.</summary>
        public Interrupts ReadInterrupts()
        {
            var flags = (Interrupts)_port.ReadRegister(LoRa.IrqFlags);
            chip.CheckConfigured();
            return flags;
        }

        /// <summary>Clears these flags and no others.</summary>
        public void ClearInterrupts(Interrupts flags)
        {
            CheckRange((int)flags, 0, byte.MaxValue, nameof(flags));

            // Writing 1 clears a flag, so reading the register and writing it back would clear them all.
            _port.WriteRegister(LoRa.IrqFlags, (int)flags);
        }

        private bool Receive(byte[] buffer, long deadline, out Packet packet)
        {
            StartListening();
            bool received = false;
            packet = default;
            while (chip.Await(LoRa.IrqFlags, (int)Interrupts.RxDone, deadline, chip._dio0) != 0)
            {
                received = TakePacket(buffer, ref packet);
                if (received || _port.Milliseconds >= deadline)
                {
                    break;
                }

                chip.CheckConfigured();
            }

            chip.CheckConfigured();
            return received;
        }

        private void Prepare(int dioMapping)
        {
            chip.Standby();
            Tune(sending: dioMapping == Dio0TxDone);
            _port.UpdateRegister(DioMapping1, 0xFF, dioMapping);
            _port.WriteRegister(LoRa.IrqFlags, 0xFF);
        }

        private bool TakePacket(byte[] buffer, ref Packet packet)
        {
            // One burst, with each register at its own address, so that all of it is about the same packet.
            byte[] registers = chip._buffer;
            _port.ReadRegisters(LoRa.FifoRxCurrentAddr, registers, LoRa.FifoRxCurrentAddr, LoRa.HopChannel + 1 - LoRa.FifoRxCurrentAddr);
            int flags = registers[LoRa.IrqFlags];
            _port.WriteRegister(LoRa.IrqFlags, flags & (int)(Interrupts.RxDone | Interrupts.PayloadCrcError | Interrupts.ValidHeader));

            // The chip checks a CRC only if the header says that there is one, and noise can make up a header.
            bool lacksCrc = HasCrc && !IsImplicit && (registers[LoRa.HopChannel] & HeaderHasCrc) == 0;
            if ((flags & (int)Interrupts.PayloadCrcError) != 0 || lacksCrc)
            {
                return false;
            }

            int length = registers[LoRa.RxNbBytes];
            if (length > 0)
            {
                _port.WriteRegister(LoRa.FifoAddrPtr, registers[LoRa.FifoRxCurrentAddr]);
                _port.ReadRegisters(Fifo, buffer, 0, length);
            }

            // Section 5.5.5. Above the noise floor the slope needs a sixteenth more, as in Semtech's driver.
            double snr = (sbyte)registers[LoRa.PktSnrValue] / 4.0;
            int rssi = registers[LoRa.PktRssiValue];
            packet = new Packet(length, RssiOffset + rssi + (snr < 0 ? snr : rssi >> 4), snr);
            return true;
        }
    }
}
