using System;
using System.IO;
using static DeviceFramework.Drivers.Mcp23017.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>The MCP23S17: each transfer starts with an opcode that holds a hardware address, so eight chips can share a chip select.</summary>
    public sealed partial class SpiDialect
    {
        // Figure 3-5.
        private const int Opcode = 0x40;
        private const int ReadBit = 1;
        private const int HeaderBytes = 2;

        // In IOCON these bits are BANK, HAEN and one that is always 0, so a line that is stuck high or low does not pass.
        private const int Telltale = Fields.Configuration.Bank | Fields.Configuration.HardwareAddressing | 1;

        private readonly ISpiPort _port;
        private readonly int _hardwareAddress;
        private readonly byte[] _message = new byte[HeaderBytes + RegisterCount];

        /// <summary>Creates the dialect; nothing is sent until <see cref="Initialize"/>.</summary>
        /// <param name="port">The way to the chip.</param>
        /// <param name="hardwareAddress">The levels of A2, A1 and A0, as a number from 0 to 7.</param>
        public SpiDialect(ISpiPort port, int hardwareAddress = 0)
        {
            if (hardwareAddress is < 0 or > 7)
            {
                throw new ArgumentOutOfRangeException(nameof(hardwareAddress), $"MCP23S17: expected a hardware address from 0 to 7, got {hardwareAddress}.");
            }

            _port = port;
            _hardwareAddress = hardwareAddress;
        }

        /// <summary>What the dialect needs from a connection.</summary>
        public interface ISpiPort
        {
            /// <summary>Writes within one chip select.</summary>
            void Write(byte[] buffer, int offset, int count);

            /// <summary>Writes, then reads, within one chip select.</summary>
            void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount);
        }

        /// <summary>Turns on hardware addressing in every chip on the chip select, unless this one has it on already.</summary>
        public void Initialize()
        {
            // What follows also reaches the chips at addresses 0 and 4, which may be in use. So only the first to start does it.
            if ((Read(_hardwareAddress, Configuration) & Telltale) == Fields.Configuration.HardwareAddressing
                || (Read(_hardwareAddress, ConfigurationInBank1) & Telltale) == (Fields.Configuration.Bank | Fields.Configuration.HardwareAddressing))
            {
                return;
            }

            // Until HAEN is set a chip answers at address 0 (3.3.2), or at 4 if its A2 is high (erratum DS80311).
            for (int group = 0; group <= 4; group += 4)
            {
                if ((Read(group, ConfigurationInBank1) & (Fields.Configuration.Bank | 1)) == Fields.Configuration.Bank)
                {
                    Write(group, ConfigurationInBank1, Fields.Configuration.HardwareAddressing);
                }

                Write(group, Configuration, DefaultConfiguration);
            }
        }

        /// <summary>Reads in one burst.</summary>
        public void ReadRegisters(int address, byte[] buffer, int offset, int count)
        {
            SetHeader(_hardwareAddress, ReadBit, address);
            _port.WriteRead(_message, 0, HeaderBytes, buffer, offset, count);

            // SPI has no acknowledge: a chip that is gone reads as all 00 or all FF, as a whole port may too.
            int first = buffer[offset];
            if (first is 0x00 or 0xFF && buffer[offset + count - 1] == first)
            {
                int configuration = Read(_hardwareAddress, Configuration);
                if ((configuration & Telltale) != Fields.Configuration.HardwareAddressing)
                {
                    throw new IOException($"MCP23S17: expected HAEN in IOCON at hardware address {_hardwareAddress}, got 0x{configuration:X2}. The chip is absent, or was reset.");
                }
            }
        }

        /// <summary>Writes in one burst.</summary>
        public void WriteRegisters(int address, byte[] buffer, int offset, int count)
        {
            SetHeader(_hardwareAddress, 0, address);
            Array.Copy(buffer, offset, _message, HeaderBytes, count);
            _port.Write(_message, 0, HeaderBytes + count);
        }

        private void SetHeader(int hardwareAddress, int direction, int address)
        {
            _message[0] = (byte)(Opcode | (hardwareAddress << 1) | direction);
            _message[1] = (byte)address;
        }

        private int Read(int hardwareAddress, int address)
        {
            SetHeader(hardwareAddress, ReadBit, address);
            _port.WriteRead(_message, 0, HeaderBytes, _message, HeaderBytes, 1);
            return _message[HeaderBytes];
        }

        private void Write(int hardwareAddress, int address, int value)
        {
            SetHeader(hardwareAddress, 0, address);
            _message[HeaderBytes] = (byte)value;
            _port.Write(_message, 0, HeaderBytes + 1);
        }
    }
}
