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
            chip._port.ReadRegisters(Status, chip._buffer, 0, 1);
            return (chip._buffer[0] & Ready) != 0;
        }
    }
}
