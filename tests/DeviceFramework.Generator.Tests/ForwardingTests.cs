using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>The aggregate has its logic's members, wherever either is declared.</summary>
public class ForwardingTests
{
    private const string Logic = """
        #pragma warning disable CS1573
        using System.Diagnostics.CodeAnalysis;
        namespace Far.Away;
        public abstract class Family { public string Inherited() => "base"; public virtual string Overridden() => "base"; }
        public sealed class Rich : Family
        {
            private readonly int[] _cells = [0, 0];
            public Rich(IPort port, Speed speed = Speed.Fast, double gain = 1.5, string? @event = "a\"b") => Made = speed + "," + gain * 2 + "," + @event;
            public Rich(IPort port, long seed) => Made = "seed" + seed;
            public enum Speed { Slow, Fast }
            public interface IPort;
            public event System.EventHandler? Changed;
            public string Made { get; private set; }
            public int Level { get; set; }
            public int Fixed { get; init; }
            public int this[int index] { get => _cells[index]; set => _cells[index] = value; }
            /// <summary>Adds <paramref name="a"/> to itself.</summary>
            /// <param name="a">A number.</param>
            public int Add(int a) => a + a;
            public int Add(int a, params int[] more) => a + more.Length;
            public bool TryGet([NotNullWhen(true)] out string? text, ref int count, in long step) { text = "got"; count += (int)step; return true; }
            public string Defaults(float f = 0.1f, char c = '\n', decimal m = 2.5m, Speed s = (Speed)7, int? n = null, double d = double.NaN, System.TimeSpan t = default) =>
                $"{f == 0.1f}{(int)c}{m * 2 == 5}{s}{n}{double.IsNaN(d)}{t.Ticks}";
            public ref int Cell(int index) => ref _cells[index];
            public T Same<T>(T value) where T : class, System.IComparable<T> => value;
            public int Count(scoped System.ReadOnlySpan<byte> bytes) => bytes.Length;
            [System.Obsolete("Use Add.")] public void Old() { }
            public void @class(int error) => Changed?.Invoke(this, System.EventArgs.Empty);
            public int Port() => 1;
            public int BeginOperation => 2;
            public override string Overridden() => "derived";
            public override string ToString() => "logic";
            public static void NotForwarded() { }
            internal void Hidden() { }
        }
        """;

    private const string Policies = """
        public sealed class Outer { public void BeforeOperation() { } public void AfterOperation(string operation) { } }
        public sealed class Inner { public void AfterOperation() { } public void OperationFailed(System.Exception error) { } }
        """;

    private const string UseAll = """
        var device = new Device(wire);
        int count = 1;
        device.Changed += (_, _) => count += 10;
        device.@class(0);
        device.Level = 4;
        device[1] = 5;
        device.Cell(0) = 6;
        wire.Log = string.Join(
            "|", device.Made, new Device(wire, 9L).Made, device.Level, device[0] + device[1], device.Add(2), device.Add(2, 0, 0, 0),
            device.TryGet(out string? text, ref count, 2) ? text.Length : 0, count, device.Defaults(), device.Same("t"), device.Count([1, 2]),
            device.Port() + device.BeginOperation, device.Inherited(), device.Overridden(), device.ToString());
        """;

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "")]
    [InlineData(false, ", typeof(Outer), typeof(Inner)")]
    public void Every_kind_of_member_is_forwarded(bool isReferenced, string policies)
    {
        string app = Sources.App($"[Aggregate(typeof(Wire), typeof(Far.Away.Rich){policies})] public sealed partial class Device;", UseAll);
        byte[] library = Build.Image(Build.Compile("Library", Build.DotNet, Logic));
        var build = isReferenced
            ? new Build([.. Build.DotNet, MetadataReference.CreateFromImage(library)], Sources.Wire, Policies, app)
            : new Build(Build.DotNet, Sources.Wire, Policies, app, Logic);

        Assert.Equal("Fast,3,a\"b|seed9|4|11|4|5|3|13|True10True7True0|t|2|3|base|derived|Device", build.Run(library));
        Assert.DoesNotContain("NotForwarded", build.Generated);
        Assert.DoesNotContain("Hidden", build.Generated);
        Assert.Contains("[global::System.ObsoleteAttribute(\"Use Add.\")]", build.Generated);
        Assert.Contains(
            isReferenced
                ? "/// <inheritdoc cref=\"M:Far.Away.Rich.Add(System.Int32)\"/>\n    public int Add(int a)"
                : "/// <summary>Adds <paramref name=\"a\"/> to itself.</summary>\n    /// <param name=\"a\">A number.</param>\n    public int Add(int a)",
            build.Generated);
    }

    [Fact]
    public void Modes_and_traits_are_read_from_a_referenced_assembly()
    {
        byte[] library = Build.Image(Build.Compile("Library", Build.DotNet, Sources.Thermometer));
        var build = new Build([.. Build.DotNet, MetadataReference.CreateFromImage(library)], Sources.Wire, Sources.App(
            "[Aggregate(typeof(Wire), typeof(Chips.Chip))] public sealed partial class Device;", "new Device(wire).EnterContinuous().SetRate(3);"));

        Assert.Equal("W0160A0;W0161A0;W0160A0;W0160E0;", build.Run(library));
    }

    [Theory]
    [InlineData("namespace A.@namespace { {0} internal partial class Device; }", "A.@namespace.Device")]
    [InlineData("public static partial class Outer { public partial record struct Middle { {0} public partial class Device; } }", "Outer.Middle.Device")]
    [InlineData("public partial class Outer<T> { {0} public partial class Device<U>; }", "Outer<int>.Device<string>")]
    [InlineData("public partial interface IOuter { {0} public sealed partial record Device; }", "IOuter.Device")]
    [InlineData("namespace One { {0} partial class Device; } namespace Two { {0} partial class Device; }", "Two.Device")]
    [InlineData("{0} partial class Device { private readonly int _device = 1; public Device(Wire wire, int extra) : this(wire) { } int Port => _device; }", "Device")]
    public void The_aggregate_can_be_declared_anywhere(string declaration, string name) => Assert.Equal(
        "W0160A0;W0161A0;WFER2;",
        new Build(Build.DotNet, Sources.Wire, Sources.Thermometer, Sources.App(
            declaration.Replace("{0}", "[Aggregate(typeof(Wire), typeof(Chips.Chip))]"), $"new {name}(wire).ReadId();")).Run());

    [Fact]
    public async Task A_public_aggregate_of_internal_nested_logic_shows_only_what_it_may() => Assert.Equal(
        "12",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            internal static class Vendor
            {
                internal sealed class Chip
                {
                    internal Chip(IPort port) { }
                    internal interface IPort;
                    public struct Secret { public int Value; }
                    public Secret Tell() => new() { Value = 1 };
                    public int Plain() => 2;
                }
            }
            public interface IPlain { int Plain(); }
            [Aggregate(typeof(Wire), typeof(Vendor.Chip))] public sealed partial class Device : IPlain;
            """,
            "var device = new Device(wire); wire.Log = device.Tell().Value.ToString() + ((IPlain)device).Plain().ToString();")));

    [Fact]
    public async Task Modes_share_properties_and_events_but_not_operations_with_different_results() => Assert.Equal(
        "A;B;2;x",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public delegate void Told(string text);
            public sealed class Chip
            {
                public Chip(IPort port) { }
                public interface IPort;
                public sealed class AMode { public AMode(Chip chip) { } public event Told? Said; public int Gain { get; set; } = 1; public void Enter() => Said?.Invoke("A;"); public int Take() => 0; }
                public sealed class BMode { public BMode(Chip chip) { } public event Told? Said; public int Gain { get; set; } = 2; public void Enter() => Said?.Invoke("B;"); public string Take() => "x"; }
            }
            [Aggregate(typeof(Wire), typeof(Chip))] public sealed partial class Device { public void Take() { } }
            """,
            """
            var device = new Device(wire);
            device.EnterB();
            device.Said += text => wire.Log += text;
            device.EnterA();
            device.Gain = 5;
            var b = device.EnterB();
            wire.Log += device.Gain.ToString() + ";" + b.Take();
            """)));

    [Fact]
    public void An_operation_of_one_mode_does_not_compile_on_the_aggregate() => Assert.Equal(
        "CS1061",
        Assert.Single(new Build(Build.DotNet, Sources.Wire, Sources.Thermometer, Sources.App(
            "[Aggregate(typeof(Wire), typeof(Chips.Chip))] public sealed partial class Device;", "new Device(wire).SetRate(1);")).Problems).Id);

    [Fact]
    public async Task The_logic_is_disposed_once_and_before_its_connection() => Assert.Equal(
        "W00;closed;",
        await Build.RunPortable(Sources.Wire, Sources.App(
            """
            public sealed class Lamp(Lamp.IPort port)
            {
                public interface IPort { void Write(byte[] b, int o, int c); }
                public void Dispose() => port.Write([0], 0, 1);
            }
            [Aggregate(typeof(Wire), typeof(Lamp))] public sealed partial class Device;
            """,
            "var device = new Device(wire); device.Dispose(); device.Dispose();")));
}
