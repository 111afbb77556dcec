using static DeviceFramework.Drivers.Sx127x.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Sx127x
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Sx127x chip)
    {
        // RegOpMode. The synthesizer runs for the receiver on the way into reception.
        private const int AboutToReceive = 4;
        private const int AccessSharedRegisters = 0x40;

        private bool _fskWhitening;

        /// <summary>Identifies the chip, and learns its modem and whether it listens. A packet stays in it for the next receive.</summary>
        /// <param name="mode">Becomes the mode that the chip is in.</param>
        /// <param name="fskWhitening">False if the app turned whitening off, and then left FSK mode. That looks like a modem never used.</param>
        /// <returns>False if the chip has lost power.</returns>
        /// <exception cref="System.IO.IOException">It is another chip.</exception>
        public bool Reattach(ref string? mode, bool fskWhitening = true)
        {
            chip.Identify();
            int opMode = ReadFromChip(OpMode);

            // A cold start sets the bits of MaxPower last, and a reset leaves two of them clear.
            if ((opMode & AccessSharedRegisters) != 0
                || (ReadFromChip(PaConfig) & Fields.PaConfig.MaxPower) != Fields.PaConfig.MaxPower
                || ReadFromChip(DioMapping2) != Configured)
            {
                return false;
            }

            chip._modem = opMode & Fields.OpMode.LoRaModem;
            chip._activity = (opMode & Fields.OpMode.Activity) switch
            {
                Sleeping => Sleeping,
                Standing => Standing,
                Receiving or AboutToReceive => Receiving,
                _ => Unsure,
            };

            if (chip._activity == Sleeping)
            {
                chip._modem = FskModem;
                mode = nameof(SleepMode);
            }
            else if (chip._modem == Fields.OpMode.LoRaModem)
            {
                LearnImplicitHeader();
                chip._hasLoRaSettings = true;
                mode = nameof(LoRaMode);
            }
            else
            {
                LearnReceiveLimit();
                chip._hasFskSettings = true;
                mode = nameof(FskMode);
            }

            // The other modem's registers are out of sight until it is entered.
            _fskWhitening = fskWhitening;
            chip._adoptSettings = AdoptSettings;
            return true;
        }

        // Writing back what the modem holds makes it settings, which Recover() restores.
        private void AdoptSettings()
        {
            byte[] runs = chip._modem == Fields.OpMode.LoRaModem ? ReadLoRaSettings() : ReadFskSettings();
            chip.CheckConfigured();
            if (chip._modem == Fields.OpMode.LoRaModem)
            {
                LearnImplicitHeader();
            }
            else
            {
                LearnReceiveLimit();
            }

            chip.WriteRuns(runs);
        }

        private byte[] ReadLoRaSettings() => ReadRuns(
        [
            LoRa.ModemConfig1, 2, 0, 0,
            LoRa.PreambleMsb, 2, 0, 0,
            LoRa.ModemConfig3, 1, 0,
            LoRa.InvertIq, 1, 0,
            LoRa.SyncWord, 1, 0,
            LoRa.InvertIq2, 1, 0,
        ]);

        private byte[] ReadFskSettings()
        {
            byte[] runs = ReadRuns(
            [
                Fsk.BitrateMsb, 4, 0, 0, 0, 0,
                Fsk.PreambleMsb, 2, 0, 0,
                Fsk.SyncConfig, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                Fsk.PacketConfig1, 1, 0,
            ]);

            // That is the register's value after a reset, so the modem may never have had this driver's default.
            if (_fskWhitening && runs[runs.Length - 1] == FskMode.LengthByteAndCrc)
            {
                runs[runs.Length - 1] |= FskMode.Whitening;
            }

            return runs;
        }

        // Fills in the values of runs such as WriteRuns takes.
        private byte[] ReadRuns(byte[] runs)
        {
            for (int at = 0; at < runs.Length; at += 2 + runs[at + 1])
            {
                chip._port.ReadRegisters(runs[at], runs, at + 2, runs[at + 1]);
            }

            return runs;
        }

        private void LearnImplicitHeader()
        {
            bool isImplicit = (ReadFromChip(LoRa.ModemConfig1) & LoRaMode.ImplicitHeader) != 0;
            chip._implicitBytes = isImplicit ? ReadFromChip(LoRa.PayloadLength) : 0;
        }

        private void LearnReceiveLimit() => chip._receiveLimit = ReadFromChip(Fsk.PayloadLength);

        private int ReadFromChip(int address)
        {
            chip._port.ReadRegisters(address, chip._buffer, 0, 1);
            return chip._buffer[0];
        }
    }
}
