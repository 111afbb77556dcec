using System.Text.RegularExpressions;
using DeviceFramework.Drivers;
using DeviceFramework.Tests.Support;

namespace DeviceFramework.Benchmarks;

/// <summary>Times the compiler on many aggregates: with the generator, and with its output checked in.</summary>
internal static partial class BuildTimes
{
    private const string Members = """
        public void Write(byte[] buffer, int offset, int count) { }
        public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) { }
        """;

    // Each aggregate has a connection type of its own, so that no way is read only once.
    private static readonly (string Name, string Source)[] Ways =
    [
        ("interface", $$"""
            public sealed class Wire : IWriteable, IExchanging { {{Members}} }
            [Aggregate(typeof(Wire), typeof(Bme280), Bus = "I2c")] public sealed partial class Barometer;
            """),
        ("shape", $$"""
            public sealed class Wire { {{Members}} }
            [Aggregate(typeof(Wire), typeof(Bme280), Bus = "I2c")] public sealed partial class Barometer;
            """),
        ("external traits", $$"""
            public sealed class Wire;
            public static class WireTraits { {{Members.Replace("public", "public static").Replace("(", "(Wire wire, ")}} }
            [Aggregate(typeof(Wire), typeof(Bme280), Bus = "I2c", ConnectionTraits = typeof(WireTraits))] public sealed partial class Barometer;
            """),
    ];

    public static async Task<int> RunAsync()
    {
        string generator = (await Tool.RunAsync(
            "dotnet", "build", Path.Combine(Tool.RepositoryRoot, "src", "DeviceFramework.Generator"), "-c", "Release", "-t:Build", "-getProperty:TargetPath")).Trim();
        Console.WriteLine($"{"Aggregates",10}  {"Capability by",-16}{"Generated",12}{"Checked in",12}{"Difference",12}{"In generator",14}");
        foreach ((string name, string source) in Ways)
        {
            await CompareAsync(generator, name, source, aggregates: 100, builds: 5);
        }

        await CompareAsync(generator, Ways[0].Name, Ways[0].Source, aggregates: 1000, builds: 3);
        return 0;
    }

    private static async Task CompareAsync(string generator, string way, string source, int aggregates, int builds)
    {
        using var folder = new TemporaryFolder();
        folder.Write("App.cs", "using DeviceFramework;\nusing DeviceFramework.Drivers;\n" + string.Concat(Enumerable.Range(0, aggregates).Select(n => $"namespace N{n} {{\n{source}\n}}\n")));
        string project = folder.Write("App.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <CompilerGeneratedFilesOutputPath>obj/generated</CompilerGeneratedFilesOutputPath>
                <ReportAnalyzer>true</ReportAnalyzer>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{typeof(IWriteable).Assembly.Location};{typeof(Bme280).Assembly.Location}" />
                <Analyzer Include="{generator}" Condition="'$(CheckedIn)' != 'true'" />
                <Compile Include="obj/generated/**/*.cs" Condition="'$(CheckedIn)' == 'true'" />
              </ItemGroup>
            </Project>
            """);

        // This build writes the output to check in, and warms the compiler server. The rest take turns, so that a drift touches both kinds.
        await Tool.RunAsync("dotnet", "build", project, "-p:EmitCompilerGeneratedFiles=true");
        List<double> generated = [], checkedIn = [], inGenerator = [];
        for (int build = 0; build < builds; build++)
        {
            string log = await RebuildAsync(project, isCheckedIn: false);
            generated.Add(Number(CompilerMilliseconds(), log) / 1000);
            inGenerator.Add(Number(GeneratorSeconds(), log));
            checkedIn.Add(Number(CompilerMilliseconds(), await RebuildAsync(project, isCheckedIn: true)) / 1000);
        }

        Console.WriteLine($"{aggregates,10:N0}  {way,-16}{generated.Min(),10:F2} s{checkedIn.Min(),10:F2} s{generated.Min() - checkedIn.Min(),10:F2} s{inGenerator.Min(),12:F2} s");
    }

    private static Task<string> RebuildAsync(string project, bool isCheckedIn) =>
        Tool.RunAsync("dotnet", "build", project, "--no-restore", "--no-incremental", "-tl:off", "-v:detailed", "-clp:PerformanceSummary", $"-p:CheckedIn={isCheckedIn}");

    private static double Number(Regex pattern, string log) =>
        pattern.Match(log) is { Success: true } match ? double.Parse(match.Groups[1].Value.Replace(',', '.'), null) : throw new ToolException($"The build's log has no line like {pattern}.");

    [GeneratedRegex(@"(\d+) ms +Csc ")]
    private static partial Regex CompilerMilliseconds();

    [GeneratedRegex(@"(\d+[.,]\d+) +<?\d+ +DeviceFramework\.Generator\.AggregateGenerator")]
    private static partial Regex GeneratorSeconds();
}
