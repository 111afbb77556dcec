namespace DeviceFramework.Cli.Tests;

/// <summary>
/// Each chip's Tests/Recordings folder has DEVICE.VERSION.devfw, made by that release, and beside it the readings that the
/// release gave for it. Neither is ever rewritten.
/// </summary>
public sealed class ReleasedRecordingTests
{
    public static TheoryData<string> Recordings =>
    [
        .. Directory.GetDirectories(Repository.PathOf("drivers"))
            .Select(chip => Path.Combine(chip, "Tests", "Recordings"))
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.devfw"))
            .Select(file => Path.GetRelativePath(Repository.Root, file)),
    ];

    [Theory]
    [MemberData(nameof(Recordings))]
    public async Task It_gives_the_readings_that_its_release_gave(string file)
    {
        const string Options = "# options: ";
        string path = Repository.PathOf(file);
        string[] lines = File.ReadAllLines(path);
        string[] options = lines.FirstOrDefault(line => line.StartsWith(Options, StringComparison.Ordinal))?[Options.Length..].Split(' ') ?? [];

        Outcome outcome = (await Devfw.Run(["read", Path.GetFileName(path).Split('.')[0], "--replay", path, "--format", "json", .. options])).Succeeded();

        Assert.Equal(File.ReadAllLines(Path.ChangeExtension(path, ".jsonl")), outcome.Lines);
        Assert.Equal(lines.Contains("# read as a capture"), outcome.Error.Contains("as a capture", StringComparison.Ordinal));
    }
}
