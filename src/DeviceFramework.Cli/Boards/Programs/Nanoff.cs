using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli.Boards;

/// <summary>Drives nanoFirmwareFlasher, whose 2.x takes <c>--options</c> and whose 3.x takes a verb and bare words.</summary>
internal sealed partial class Nanoff(string path, Version version, Job job)
{
    private const int Attempts = 3;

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
            Setting("platform", firmware.Platform),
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
        ProgramResult result = await TryAsync(() => job.RunAsync(call, TimeSpan.FromMinutes(2)));
        Check(result, port, evidence: null);
        return DeviceDetails.Parse(result.Lines, $"The board on {port}");
    }

    /// <summary>Writes over Wire Protocol, where the board gives the address. Naming a target would make nanoff use an address of its own.</summary>
    public async Task DeployAsync(string port, string imageFile)
    {
        ProgramCall call = Call(HasVerbs ? ["deploy"] : ["--nanodevice", "--deploy"], Setting("serialport", port), Setting("image", imageFile));
        if (job.DryRun)
        {
            job.Print(call);
            return;
        }

        ProgramResult result = await TryAsync(async () => (await job.StepAsync($"Deploying to {port}", call, TimeSpan.FromMinutes(10)))!);
        Check(result, port, Deployed());
    }

    private static Match FindError(ProgramResult result) => ErrorLine().Match(string.Join('\n', result.Lines));

    // Its exit code is cut to 8 bits on Unix, and is 0 when it did nothing: only its words tell.
    private static void Check(ProgramResult result, string? port, Regex? evidence)
    {
        string said = string.Join('\n', result.Lines);
        string? fault = null;
        if (FindError(result) is { Success: true } error)
        {
            fault = $"{error.Value.Trim()}\n{NanoffErrors.Explain(error.Groups[1].Value, port)}".TrimEnd();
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

    // On a busy host nanoff often fails to connect to a healthy board, or loses a packet.
    private async Task<ProgramResult> TryAsync(Func<Task<ProgramResult>> run)
    {
        ProgramResult result = await run();
        for (int attempt = 1; attempt < Attempts && NanoffErrors.MayPass(FindError(result).Groups[1].Value); attempt++)
        {
            job.Terminal.Note("nanoff lost the board. Trying again...");
            result = await run();
        }

        return result;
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
