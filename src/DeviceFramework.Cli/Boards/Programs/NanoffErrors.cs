namespace DeviceFramework.Cli.Boards;

/// <summary>What nanoff's error codes mean (its ExitCodes.cs), and what to do. At minimal verbosity it prints only the code.</summary>
internal static class NanoffErrors
{
    private const string DownloadMode = "Hold its BOOT button while nanoff connects, and check the cable and the power.";
    private const string WithoutNanoff = "Without --nanoff and DEVFW_NANOFF, devfw writes to the board itself.";

    /// <summary>Whether the same call may work the next time.</summary>
    public static bool MayPass(string code) => code is "E2000" or "E2001" or "E2002";

    public static string Explain(string code, string? port) => code switch
    {
        "E2000" or "E2001" => $"nanoff could not connect to {port}. On a busy computer that happens with a healthy board. {WithoutNanoff}",
        "E2002" => $"The board may now hold no whole program, but its firmware is not touched. Deploy again. {WithoutNanoff}",
        "E4000" => $"The ESP32's bootloader did not answer, or the target is for another chip. {DownloadMode}",
        "E4001" => "This target has no firmware for the size of the board's flash.",
        "E4002" => $"The ESP32's flash could not be erased. {DownloadMode}",
        "E4003" => $"The firmware could not be written, so the board may not start until it is flashed again. {DownloadMode}",
        "E4004" => "The ESP32's flash could not be read, to keep its configuration. --mass-erase goes on without it.",
        "E4005" or "E6000" or "E6002" =>
            $"{port} is busy or absent. Close any monitor or debugger that has it open; 'devfw doctor' lists the ports.",
        "E9000" => "nanoff did not accept its arguments. --dry-run shows them.",
        "E9005" => "There is no firmware of that target and version.",
        "E9006" => "The folder for downloaded firmware could not be made.",
        "E9007" => "The firmware could not be downloaded. Check the network, or use --archive.",
        "E9015" => "The archive has no firmware of that target and version.",
        _ => "",
    };
}
