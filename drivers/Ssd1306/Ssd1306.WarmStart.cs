namespace DeviceFramework.Drivers;

public sealed partial class Ssd1306
{
    /// <summary>Takes over a chip that kept running while the host slept.</summary>
    public sealed class WarmStart(Ssd1306 chip)
    {
        /// <summary>Takes the app's word, since the chip cannot be read. The panel keeps its picture until the next <see cref="Show"/>.</summary>
        /// <param name="mode">The mode that the app left the chip in.</param>
        /// <param name="keptPower">Whether the app knows that the chip has had power since.</param>
        /// <param name="contrast">As last set.</param>
        /// <param name="inverted">As last set.</param>
        /// <param name="upsideDown">As last set.</param>
        /// <returns><paramref name="keptPower"/>.</returns>
        public bool Reattach(ref string? mode, bool keptPower = false, int contrast = 0x7F, bool inverted = false, bool upsideDown = false)
        {
            CheckRange(contrast, 0, byte.MaxValue, nameof(contrast));
            if (!keptPower)
            {
                return false;
            }

            // These end any command that was cut off, and on I2C they find a chip that is absent.
            byte[] nops = [Nop, Nop, Nop, Nop, Nop, Nop];
            chip._port.WriteCommands(nops, 0, nops.Length);
            chip._contrast = contrast;
            chip._inverted = inverted;
            chip._upsideDown = upsideDown;
            chip._doubt = Doubt.Picture;
            return true;
        }
    }
}
