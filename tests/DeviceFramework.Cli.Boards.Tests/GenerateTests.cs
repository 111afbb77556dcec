using System.Text.RegularExpressions;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>With the real MSBuild, generator and analyzer.</summary>
public sealed class GenerateTests : IDisposable
{
    private readonly NfProjectFolder _app = new();

    public void Dispose() => _app.Dispose();

    [Fact]
    public async Task WritesFilesThatCompileWithNoGeneratorAndASecondRunChangesNothing()
    {
        string project = File.ReadAllText(_app.Project);
        Assert.Equal(1, (await _app.Generate("--check")).ExitCode);
        Assert.StartsWith("Would write Generated", (await _app.Generate("--dry-run")).Succeeded().Out);
        Assert.False(Directory.Exists(Path.GetDirectoryName(_app.Light)));

        Outcome first = (await _app.Generate()).Succeeded();

        Assert.Equal([$"Wrote {Path.Combine("Generated", "App.Light.g.cs")}", "1 aggregate(s)."], first.Lines);
        Assert.DoesNotContain("<Compile", first.Error);
        Assert.Empty(NfProjectFolder.CompileApp(_app.Light, _app.Folder.PathOf("my app/Program.cs"), _app.Folder.PathOf("my app/Parts/Lamp.cs")));
        Assert.Equal(["1 aggregate(s), up to date."], (await Devfw.Run("generate", Path.GetDirectoryName(_app.Project), "--check")).Succeeded().Lines);
        Assert.Equal(project, File.ReadAllText(_app.Project));
    }

    [Fact]
    public async Task EveryDriverOnEveryBusWithEveryPolicyStaysWithinCSharp9()
    {
        const string Policies = ", typeof(Locking), typeof(AutoRecovery), typeof(PowerPin), typeof(Retry), typeof(Tracing), typeof(Counters)";
        string[] aggregates =
        [
            .. Directory.GetDirectories(Repository.PathOf("drivers")).SelectMany(chip => Directory.GetFiles(Path.Combine(chip, "Tests", "Subjects"), "*.cs"))
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"\[Aggregate\((typeof\(I\w+\), typeof\(\w+\))(, Bus = ""\w+"")?\)\]"))
                .DistinctBy(found => found.Value)
                .SelectMany(found => (string[])[$"{found.Groups[1]}{found.Groups[2]}", $"{found.Groups[1]}{Policies}{found.Groups[2]}"])
                .Select((arguments, index) => $"[Aggregate({arguments})] public sealed partial class Chip{index} {{ }}"),
        ];
        string[] libraries = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "nano"), "DeviceFramework*.dll");
        _app.Folder.Write("all/Chips.cs", $"using DeviceFramework; using DeviceFramework.Drivers; {string.Concat(aggregates)}");
        string project = _app.WriteProject("all/All.nfproj", $"""
            <Compile Include="Chips.cs" />
            <Reference Remove="DeviceFramework" />
            {string.Concat(libraries.Select(library => $"<Reference Include='{Path.GetFileNameWithoutExtension(library)}'><HintPath>{library}</HintPath></Reference>"))}
            """);

        // The command compiles what it generates in the project's language, which for an .nfproj is C# 9.
        Outcome outcome = (await Devfw.Run("generate", project)).Succeeded();

        Assert.Equal($"{aggregates.Length} aggregate(s).", outcome.Lines[^1]);
        Assert.All(Directory.GetDirectories(Repository.PathOf("drivers")), driver => Assert.Contains($"typeof({Path.GetFileName(driver)})", string.Concat(aggregates)));
    }

    [Fact]
    public async Task ARenamedAggregateReplacesItsFileAndTheItemsToChangeAreShown()
    {
        _app.WriteEarlierLight();
        _app.Folder.Write("my app/Program.cs", NfProjectFolder.App.Replace("Light", "Torch", StringComparison.Ordinal));

        Outcome outcome = (await _app.Generate()).Succeeded();

        Assert.Equal("App.Torch.g.cs", Path.GetFileName(Assert.Single(Directory.GetFiles(Path.GetDirectoryName(_app.Light)))));
        Assert.Matches("""add these.*\s+<Compile Include="Generated\\App.Torch.g.cs" />\s+.*remove these.*\s+<Compile Include="Generated\\App.Light.g.cs" />""", outcome.Error);
    }

    [Theory]
    [InlineData("typeof(Parts.Wire), typeof", "typeof(object), typeof", @"Program\.cs\(4,6\): error DF001: 'Lamp' writes")]
    [InlineData("public static class Program", "class Box<T> { } public static class Program", @"Program\.cs\(7,\d+\): error DF1\d\d: ")]
    [InlineData("partial class Light { }", "partial class Light;", @"Program\.cs\(5,\d+\): error CS8773: .* C# 9")]
    [InlineData("[Aggregate(", "[Agregate(", @"Program\.cs\(4,6\): error CS0246")]
    public async Task AnErrorIsReportedAndTheEarlierFilesStay(string from, string to, string error)
    {
        _app.WriteEarlierLight();
        string before = File.ReadAllText(_app.Light);
        _app.Folder.Write("my app/Program.cs", NfProjectFolder.App.Replace(from, to, StringComparison.Ordinal));

        Outcome outcome = await _app.Generate();

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(error, outcome.Error);
        Assert.Equal(before, File.ReadAllText(_app.Light));
    }

    [Fact]
    public async Task FollowsProjectReferencesWildcardsConditionsAndSourcePackages()
    {
        _app.Folder.Write("lib/Deep/Lamp.cs", NfProjectFolder.Driver);
        _app.WriteProject("lib/Parts.nfproj", """<Compile Include="**\*.cs" Condition="'$(TargetFrameworkIdentifier)' == '.NETnanoFramework'" />""");
        _app.Folder.Write("my app/Program.cs", $"#if SHIPPED\n{NfProjectFolder.App}\n#endif");
        _app.WriteProject("my app/App.nfproj", """<Compile Include="*.cs" /><ProjectReference Include="..\lib\Parts.nfproj" />""");

        Assert.Equal(["0 aggregate(s), up to date."], (await _app.Generate()).Succeeded().Lines);
        (await _app.Generate("-c", "Release", "--output", _app.Folder.PathOf("elsewhere/"))).Succeeded();

        Assert.True(File.Exists(_app.Folder.PathOf("elsewhere/App.Light.g.cs")));
    }

    [Theory]
    [InlineData("""<Reference Include="X"><HintPath>..\packages\X.dll</HintPath></Reference>""", "X.dll, which is not there. Restore")]
    [InlineData("""<Compile Include="Gone.cs" />""", "Gone.cs: no such file")]
    [InlineData("""<Reference Remove="DeviceFramework" />""", "no reference to DeviceFramework.dll")]
    [InlineData("""<ProjectReference Include="App.nfproj" />""", "refer to each other")]
    [InlineData("<Compile", "error MSB4025")]
    public async Task AProjectThatCannotBeReadIsExplained(string items, string reason)
    {
        _app.WriteProject("my app/App.nfproj", items);

        (await _app.Generate()).Failed(1, reason);
    }

    [Fact]
    public async Task AnSdkStyleProjectIsToldThatItNeedsNone() => (await Devfw.Run("generate", "App.csproj")).Failed(2, "its build runs the generator");
}
