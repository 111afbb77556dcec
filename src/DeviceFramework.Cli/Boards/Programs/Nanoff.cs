using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli.Boards;

/// <summary>Which firmware goes on a board, and by which route: an ESP32's serial port, or an STM32's DFU or JTAG.</summary>
internal sealed record FirmwareRequest(string Target, string? Port, bool Dfu, string? Version, string? Archive, bool Preview, bool MassErase);

/// <summary>Drives nanoFirmwareFlasher, whose 2.x takes <c>--options</c> and whose 3.x takes a verb and bare words.</summary>
internal sealed partial class Nanoff(string path, Version version, Job job)
{
    private static readonly Version Latest2 = new(2, 5, 162);
    private static readonly Version FirstToMoveTheCursor = new(2, 5, 110);
    private static readonly Version FirstWithNativeDfu = new(2, 5, 149);

    private bool HasVerbs => version.Major >= 3;

    public static async Task<Nanoff> FindAsync(Job job, string? given)
    {
        string path = ExternalProgram.Nanoff.Require(job, given);
        return new Nanoff(path, Path.IsPathRooted(path) ? await ReadVersionAsync(job, path) : Latest2, job);
    }

    /// <summary>The nanoff that the user asks to deploy with, by option or by variable. Otherwise null.</summary>
    public static async Task<Nanoff?> FindIfNamedAsync(Job job, string? given)
    {
        string? named = given ?? job.Workstation.GetVariable(ExternalProgram.Nanoff.Variable);
        return string.IsNullOrEmpty(named) ? null : await FindAsync(job, given);
    }

    public static async Task<Version> ReadVersionAsync(Job job, string path)
    {
        ProgramResult result = await job.RunAsync(new ProgramCall(path, ["--version"]), TimeSpan.FromMinutes(1));
        string said = string.Join('\n', result.Lines).Trim();
        if (!Version.TryParse(VersionLine().Match(said).Groups[1].Value, out Version? found))
        {
            throw new InvalidDataException($"{path} --version gave no version of nanoff (exit code {result.ExitCode}).\n{said}".TrimEnd());
        }

        return found.Major is 2 or 3 ? found
            : throw new NotSupportedException($"{path} is nanoff {found}, and devfw knows 2.x and 3.x. Run: dotnet tool update --global nanoff --version {Latest2} --allow-downgrade");
    }

    public async Task FlashAsync(FirmwareRequest firmware)
    {
        // 2.x's --dfu starts a program that it has only for Windows.
        bool nativeDfu = !HasVerbs && version >= FirstWithNativeDfu && job.Workstation.Platform != OSPlatform.Windows;

        // At normal verbosity these versions move the cursor up while flashing an ESP32, which throws if the output is a pipe.
        bool terse = !HasVerbs && version >= FirstToMoveTheCursor && firmware.Port != null;
        ProgramCall call = Call(
            HasVerbs ? ["flash"] : ["--update"],
            Setting("target", firmware.Target),
            firmware.Port != null ? Setting("serialport", firmware.Port) : Flag(!firmware.Dfu ? "jtag" : nativeDfu ? "nativedfu" : "dfu"),
            Setting("fwversion", firmware.Version),
            Flag("preview", firmware.Preview),
            Flag("masserase", firmware.MassErase),
            Flag("fromarchive", firmware.Archive != null),
            Setting("archivepath", firmware.Archive == null ? null : Path.GetFullPath(firmware.Archive)),
            Setting("verbosity", terse ? "minimal" : null));
        if (await job.StepAsync($"Flashing {firmware.Target}", call, TimeSpan.FromMinutes(30)) is { } result)
        {
            Check(result, firmware.Port, terse ? null : Flashed());
        }
    }

    /// <summary>Null in a dry run.</summary>
    public async Task<DeviceDetails?> ReadDetailsAsync(string port)
    {
        ProgramCall call = Call(HasVerbs ? ["details"] : ["--nanodevice", "--devicedetails"], Setting("serialport", port));
        if (job.DryRun)
        {
            job.Print(call);
            return null;
        }

        job.Terminal.Note($"Asking the board on {port} about its firmware...");
        ProgramResult result = await job.RunAsync(call, TimeSpan.FromMinutes(2));
        Check(result, port, evidence: null);
        return DeviceDetails.Parse(result.Lines, $"The board on {port}");
    }

    /// <summary>Writes over Wire Protocol, where the board gives the address. Naming a target would make nanoff use an address of its own.</summary>
    public async Task DeployAsync(string port, string imageFile)
    {
        ProgramCall call = Call(HasVerbs ? ["deploy"] : ["--nanodevice", "--deploy"], Setting("serialport", port), Setting("image", imageFile));
        if (await job.StepAsync($"Deploying to {port}", call, TimeSpan.FromMinutes(10)) is { } result)
        {
            Check(result, port, Deployed());
        }
    }

    // Its exit code is cut to 8 bits on Unix, and is 0 when it did nothing: only its words tell.
    private static void Check(ProgramResult result, string? port, Regex? evidence)
    {
        string said = string.Join('\n', result.Lines);
        string? fault = null;
        if (ErrorLine().Match(said) is { Success: true } error)
        {
            fault = error.Value.Trim() + error.Groups[1].Value switch
            {
                "E4005" or "E6000" or "E6002" => $"\n{port} is busy or absent. Close any monitor or debugger that has it open; 'devfw doctor' lists the ports.",
                "E2000" or "E2001" => $"\nIs {port} free, and does the board run nanoFramework? 'devfw flash' installs it.",
                "E9005" => "\nThere is no firmware of that target and version.",
                _ => "",
            };
        }
        else if (said.Contains("No operation was performed", StringComparison.Ordinal))
        {
            fault = "it said \"No operation was performed\".";
        }
        else if (result.ExitCode != 0 || said.Contains("FAILED", StringComparison.Ordinal))
        {
            fault = $"exit code {result.ExitCode}. {result.Lines.LastOrDefault(line => !string.IsNullOrWhiteSpace(line))}";
        }
        else if (evidence?.IsMatch(said) == false)
        {
            fault = "it ended without saying that it wrote anything.";
        }

        if (fault != null)
        {
            throw new IOException($"nanoff failed: {fault}");
        }
    }

    private ProgramCall Call(params string[][] parts) => new(path, [.. parts.SelectMany(part => part)]);

    private string[] Flag(string name, bool wanted = true) => wanted ? [HasVerbs ? name : $"--{name}"] : [];

    private string[] Setting(string name, string? value)
    {
        // 3.x would take a value such as "masserase" for its keyword. No target, port or version is a lower-case word.
        if (value != null && HasVerbs && value.All(char.IsAsciiLetterLower))
        {
            throw new UsageException($"'{value}' is not a valid {name}.");
        }

        return value == null ? [] : [.. Flag(name), value];
    }

    [GeneratedRegex(@"(?:nanoff|Flasher) v?([0-9]+\.[0-9]+\.[0-9]+)")]
    private static partial Regex VersionLine();

    // At minimal verbosity the line is the code alone.
    [GeneratedRegex(@"(?:Error |^)(E[0-9]{4})\b.*", RegexOptions.Multiline)]
    private static partial Regex ErrorLine();

    [GeneratedRegex(@"Flashing (firmware|device)\.\.\.")]
    private static partial Regex Flashed();

    [GeneratedRegex(@"Deploying managed application\.\.\.\s*OK")]
    private static partial Regex Deployed();
}
