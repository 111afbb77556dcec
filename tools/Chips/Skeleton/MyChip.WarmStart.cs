using static DeviceFramework.Drivers.MyChip.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class MyChip
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(MyChip chip)
    {
        /// <summary>Checks the chip, and changes nothing.</summary>
        /// <returns>False if it has no result, as after a loss of power.</returns>
        public bool Reattach()
        {
            chip.Identify();
            chip._port.ReadRegisters(Registers.Status, chip._buffer, 0, 1);
            return (chip._buffer[0] & Fields.Status.Ready) != 0;
        }
    }
}
