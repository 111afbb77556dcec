using System.Globalization;
using System.Text.RegularExpressions;

namespace DeviceFramework.BoardProtocol;

public sealed record NativeAssembly(string Name, string Version, uint Checksum);

/// <summary>What a board says of its firmware, read from nanoff's device details (NanoFrameworkDeviceInfo.ToString in nf-debugger).</summary>
public sealed partial record DeviceDetails(string? Target, string? FirmwareVersion, IReadOnlyList<NativeAssembly> NativeAssemblies)
{
    private const string Heading = "Native Assemblies:";

    public static DeviceDetails Load(string file)
    {
        // A StreamReader follows the byte order mark that Windows PowerShell's > writes.
        using var reader = new StreamReader(new MemoryStream(WholeFile.Read(file, maxMebibytes: 1)));
        return Parse(reader.ReadToEnd().Split('\n'), file);
    }

    public static DeviceDetails Parse(IEnumerable<string> lines, string source)
    {
        string[] text = [.. lines.Select(line => ColourCode().Replace(line, "").Trim())];
        NativeAssembly[] natives =
        [
            .. text.SkipWhile(line => line != Heading).Select(line => NativeLine().Match(line)).Where(match => match.Success).Select(match =>
                new NativeAssembly(match.Groups[1].Value, match.Groups[2].Value, uint.Parse(match.Groups[3].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture))),
        ];
        return natives.Length > 0
            ? new DeviceDetails(Value("Target:"), Value("CLR Version:"), natives)
            : throw new InvalidDataException(
                $"{source}: no native assemblies are listed, so the checksums cannot be compared. A board that is in nanoBooter lists none: reset it, or give it firmware with 'devfw flash'.");

        string? Value(string label) => Array.Find(text, line => line.StartsWith(label, StringComparison.Ordinal))?[label.Length..].Trim();
    }

    /// <summary>The firmware skips an assembly whose checksum differs from its own, and says nothing of a native part that it lacks.</summary>
    public void CheckRuns(DeploymentImage image)
    {
        string[] faults = [.. image.Assemblies.Select(FindFault).OfType<string>()];
        if (faults.Length > 0)
        {
            throw new InvalidDataException($"The program does not fit the board's firmware ({Firmware}). Nothing was written.\n  {string.Join("\n  ", faults)}");
        }
    }

    /// <summary>Lines that <see cref="Parse"/> reads back.</summary>
    public IEnumerable<string> ToLines() =>
    [
        $"Target: {Target}",
        $"CLR Version: {FirmwareVersion}",
        Heading,
        .. NativeAssemblies.Select(native => $"  {native.Name} v{native.Version}, checksum 0x{native.Checksum:X8}"),
    ];

    private string Firmware => $"{Target ?? "unknown target"} {FirmwareVersion}".TrimEnd();

    private string? FindFault(PeAssembly assembly)
    {
        NativeAssembly? native = NativeAssemblies.FirstOrDefault(candidate => candidate.Name == assembly.Name);
        if ((native?.Checksum ?? 0) == assembly.NativeChecksum)
        {
            return null;
        }

        string package = assembly.Name == "mscorlib" ? "nanoFramework.CoreLibrary"
            : assembly.Name.Split('.')[0] is "System" or "Windows" ? $"nanoFramework.{assembly.Name}"
            : assembly.Name;
        return native == null
            ? $"{assembly.Name} {assembly.Version} needs native code that this firmware lacks. "
                + $"Flash a firmware target that includes it (devfw flash --target NAME), or remove the package {package}."
            : $"{assembly.Name} {assembly.Version} has native checksum 0x{assembly.NativeChecksum:X8}, but the firmware has 0x{native.Checksum:X8}. "
                + $"Change the package {package} to a version made for native v{native.Version}, "
                + $"or flash the firmware that goes with the package (devfw flash --target {Target ?? "NAME"} --firmware-version VERSION).";
    }

    [GeneratedRegex(@"^(\S+) v([0-9.]+), checksum 0x([0-9A-Fa-f]{8})$", RegexOptions.NonBacktracking)]
    private static partial Regex NativeLine();

    [GeneratedRegex(@"\e\[[0-9;]*m", RegexOptions.NonBacktracking)]
    private static partial Regex ColourCode();
}
