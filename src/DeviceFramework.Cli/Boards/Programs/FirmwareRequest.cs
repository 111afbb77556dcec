namespace DeviceFramework.Cli.Boards;

/// <summary>Which firmware goes on a board, and by which route: an ESP32's serial port, or an STM32's DFU or JTAG.</summary>
internal sealed record FirmwareRequest(string Target, string? Port, bool Dfu, string? Version, string? Archive, bool Preview, bool MassErase)
{
    public const string Esp32 = "esp32";
    public const string Stm32 = "stm32";

    // nanoff takes targets with these names for TI's, Silicon Labs' and Raspberry Pi's chips (its Program.cs).
    private static readonly string[] OtherPlatforms = ["TI", "SL", "RP_PICO", "RP2040", "RP2350", "PICO"];

    /// <summary>The platform to tell nanoff, or null to let it choose.</summary>
    /// <remarks>nanoff guesses from the start of the target's name, and does nothing for a name that it does not know.</remarks>
    public string? Platform
    {
        get
        {
            if (Array.Exists(OtherPlatforms, start => Target.StartsWith(start, StringComparison.Ordinal)))
            {
                return null;
            }

            return Port != null ? Esp32 : Stm32;
        }
    }
}
