using static DeviceFramework.Drivers.Mcp23017.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Mcp23017 chip)
    {
        /// <summary>Checks that the chip is as this driver leaves it. It reads no port and no capture, so interrupts stay pending.</summary>
        /// <returns>False if the chip has lost power, or nothing has been set on it.</returns>
        public bool Reattach()
        {
            byte[] registers = chip._buffer;
            chip._port.ReadRegisters(Direction, registers, 0, InterruptFlags - Direction);
            int configuration = registers[Configuration];
            if ((configuration & ~OutputBits) != Fields.Configuration.HardwareAddressing || registers[Configuration + 1] != configuration)
            {
                return false;
            }

            // The default IOCON proves nothing: the first MCP23S17 to start writes it to all on its chip select.
            return configuration != DefaultConfiguration
                || Pair(Direction) != 0xFFFF
                || Pair(PullUp) != 0
                || Pair(InterruptEnable) != 0;
        }

        private int Pair(int address) => chip._buffer[address] | (chip._buffer[address + 1] << 8);
    }

    public sealed partial class SpiDialect
    {
        /// <summary>Makes sure that the chip answers at its hardware address.</summary>
        public sealed class WarmStart(SpiDialect dialect)
        {
            /// <summary>Does as a cold start does, which writes nothing to a chip that kept its power.</summary>
            public void Reattach() => dialect.Initialize();
        }
    }
}
