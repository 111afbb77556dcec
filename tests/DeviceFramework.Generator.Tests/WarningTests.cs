using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>Code that compiles, and would not do what its author meant, gets one warning.</summary>
public class WarningTests
{
    private const string Mode = "(Chip chip) { public Chip Chip => chip; public void Enter() { }";

    private static readonly (string Id, string Says, string Policies, string Logic)[] Cases =
    [
        ("DF021", "has 'bool Initialize()', which the aggregate will not call by itself: did you mean 'void Initialize()'?", "", "public bool Initialize() => true;"),
        ("DF021", "'void Initialise()'", "", "public void Initialise() { }"),
        ("DF021", "'static void Initialize()'", "", "public static void Initialize() { }"),
        ("DF021", "'Task InitializeAsync()'", "", "public Task InitializeAsync() => Task.CompletedTask;"),
        ("DF021", "did you mean 'void Restore()'?", "", "public bool Restore() => true;"),
        ("DF021", "did you mean 'void Dispose()'?", "", "public void Dispose(bool all) { }"),
        ("DF021", "'Chip.WarmStart' will not be used", "", "public class WarmStart { public WarmStart(Chip chip) { } public void Reattach() { } }"),
        ("DF022", "'Chip.Go' is async, so it runs on after its policies have ended", ", typeof(Guard)", "public async void Go() => await Task.Yield();"),
        ("DF022", "'Chip.Go' is async", ", typeof(Guard)", "public Task Go() => Task.Delay(1);"),
        ("DF022", "'Chip.Samples' is an iterator", ", typeof(Guard)", "public IEnumerable<int> Samples() { yield return 1; }"),
        ("DF022", "runs on after its mode's guard has ended", "", $"public class AMode{Mode} public IEnumerable<int> All {{ get {{ yield break; }} }} }}"),
        ("DF023", "give 'a' of 'Read' different defaults", "", $"public class AMode{Mode} public void Read(int a = 1, int b = 0) {{ }} }} public class BMode{Mode} public void Read(int a = 2, int b = 0) {{ }} }}"),
    ];

    public static TheoryData<string, string, string, string> Surprises => new(Cases);

    internal static IEnumerable<string> Ids => Cases.Select(surprise => surprise.Id);

    [Theory]
    [MemberData(nameof(Surprises))]
    public void A_surprise_is_one_warning(string id, string says, string policies, string logic)
    {
        Diagnostic warning = Assert.Single(Compile(policies, logic).Problems);

        Assert.Contains(says, warning.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal((id, DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
    }

    [Theory]
    [InlineData("", "public IEnumerable<int> Samples() { yield return 1; }")]
    [InlineData(", typeof(Guard)", "public IEnumerable<int> Samples() => new[] { 1 };")]
    [InlineData("", "public void Initialize() { } public void Initialize(int rate) { } public void Restart() { }")]
    [InlineData("", "public class WarmStart;")]
    public void Code_that_only_looks_like_one_is_not(string policies, string logic) => Compile(policies, logic).AssertClean();

    private static Build Compile(string policies, string logic) => new(Build.DotNet, Sources.Wire, $$"""
        global using System.Collections.Generic;
        global using System.Threading.Tasks;
        public sealed class Guard { public void BeforeOperation() { } }
        public sealed class Chip { public Chip(IPort port) { } public interface IPort; {{logic}} }
        [DeviceFramework.Aggregate(typeof(Wire), typeof(Chip){{policies}})] public sealed partial class Device;
        """);
}
