using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>Each misuse is one error, at the attribute, and code that uses the aggregate adds none.</summary>
public class DiagnosticTests
{
    private const string Connections = """
        public sealed class ReceiveOnlyPort { public int Read(byte[] b, int o, int c) => 0; }
        public sealed class SendOnlyPort { public void Write(byte[] b, int o, int c) { } }
        public sealed class Uart { public static class Traits { public const string Bus = "Serial"; } }
        public sealed class Odd { public static class Traits { public const string Buss = "Serial"; } }
        public sealed class Needy { public void UseDefaults(int channel) { } }
        public sealed class Kicker { public void Kick(int n) { } public int Level => 0; }
        public struct Value;
        public static class Misspelt { public static int Raed(Wire wire, byte[] b, int o, int c) => 0; }
        public static class Unbound { public static int Read(string other, byte[] b, int o, int c) => 0; }
        public static class Clone { public const int RegisterByte = 2; }
        public sealed class Idle { public void Work() { } }
        public sealed class Typo { public void BeforeOperation() { } public void AfterOperaton() { } }
        public sealed class Unshaped { public int BeforeTransfer() => 0; }
        public sealed class Greedy { public interface IHost { void Reboot(); } public void Attach(IHost host) { } }
        """;

    private const string Mode = "public AMode(Chip chip) { } public void Enter() { }";
    private const string TwoBuses = "public static class Traits { public static class I2c; public static class Spi { public const int ReadFlag = 0x80; } }";

    private static readonly (string Id, string Says, string Attribute, string Port, string Logic)[] Cases =
    [
        ("DF001", "'Chip' writes to its device, so its connection must be writeable, but 'ReceiveOnlyPort' has no 'void Write(byte[], int, int)'", "ReceiveOnlyPort", "void Write(byte[] b, int o, int c); void WriteRegister(int a, int v);", ""),
        ("DF001", "must be readable, but 'SendOnlyPort' has no 'int Read(byte[], int, int)'", "SendOnlyPort", "bool TryRead(byte[] b, int o, int c);", ""),
        ("DF001", "must be readable", "SendOnlyPort", "void DiscardInput();", ""),
        ("DF001", "reads registers, so its connection must be exchanging", "ReceiveOnlyPort", "void UpdateRegister(int a, int m, int v);", ""),
        ("DF001", "has no 'void SelectBlock(int)'", "Wire", "void SelectBlock(int b);", ""),
        ("DF001", "has no 'int Read(byte[], int, int, int)'", "Wire", "int Read(byte[] b, int o, int c, int t);", ""),
        ("DF002", "'Chip' works on I2c or Spi, but 'Uart' is on Serial: use a connection for I2c or Spi", "Uart", "int ReadRegister(int a);", TwoBuses),
        ("DF002", "says Bus = \"SPI\": did you mean 'Spi'?", "Wire|, Bus = \"SPI\"", "", TwoBuses),
        ("DF002", "says Bus = \"Spi\", but 'Uart' is on Serial", "Uart|, Bus = \"Spi\"", "", TwoBuses),
        ("DF003", "add Bus = \"I2c\" or Bus = \"Spi\" to the attribute", "Wire", "", TwoBuses),
        ("DF004", "'Chip.IPort' lists 'int ReadRegistr(int)', which 'Wire' does not have: did you mean 'int ReadRegister(int)'?", "Wire", "int ReadRegistr(int a);", ""),
        ("DF004", "did you mean 'void WriteRegister(int, int)'?", "Wire", "void WriteRegister(byte a, byte v);", ""),
        ("DF004", "did you mean 'void EnterA()'?", "Wire", "void EnterB();", $"public class AMode {{ {Mode} }}"),
        ("DF004", "lists 'void Kick(long)', which 'Kicker' does not have: did you mean 'void Kick(int)'?", "Kicker", "void Kick(long n);", ""),
        ("DF004", "did you mean 'int Level { get; }'?", "Kicker", "int Level { get; set; }", ""),
        ("DF004", "lists 'int Level { get; }'", "Kicker", "int Level { get; init; }", ""),
        ("DF004", "use a connection that has it", "Wire", "event System.EventHandler Interrupt;", ""),
        ("DF004", "'SpiDialect' offers, but no dialect for this bus does", "Wire|, Bus = \"I2c\"", "void Command();", TwoBuses + "public class SpiDialect { public interface IPort; public SpiDialect(IPort p) { } public void Command() { } }"),
        ("DF004", "'SpiDialect.IPort' lists 'void ForgetRegisters()'", "Wire", "", "public class SpiDialect { public interface IPort { void ForgetRegisters(); } public SpiDialect(IPort p) { } }"),
        ("DF005", "'Chip.Traits.RegistreBytes' is not a trait: did you mean 'RegisterBytes'?", "Wire", "", "public static class Traits { public const int RegistreBytes = 2; }"),
        ("DF005", "'Chip.Traits.I2C' is not a trait: did you mean 'I2c'?", "Wire", "", "public static class Traits { public static class I2C; }"),
        ("DF005", "'Chip.Traits.Spi.Adress' is not a trait", "Wire|, Bus = \"I2c\"", "", "public static class Traits { public static class I2c; public static class Spi { public const int Adress = 1; } }"),
        ("DF005", "move it to 'Traits.I2c'", "Wire", "", "public static class Traits { public const int Address = 1; }"),
        ("DF005", "'AMode.Traits.Through' is not a trait: use Via", "Wire", "", $"public class AMode {{ {Mode} public static class Traits {{ public const string Through = \"\"; }} }}"),
        ("DF005", "did you mean 'SpiDialect'?", "Wire", "", "public class SPIDialect;"),
        ("DF005", "'Odd.Traits.Buss' is not a trait: did you mean 'Bus'?", "Odd", "", ""),
        ("DF005", "'Clone.RegisterByte' is not a trait", "Wire|, DeviceTraits = typeof(Clone)", "", ""),
        ("DF005", "'int Raed(byte[], int, int)', which is not a capability: did you mean", "Wire|, ConnectionTraits = typeof(Misspelt)", "", ""),
        ("DF005", "must take the connection, a 'Wire', as its first parameter", "Wire|, ConnectionTraits = typeof(Unbound)", "", ""),
        ("DF005", "did you mean 'Fields'?", "Wire", "", "public static class Traits { public static class Field { } }"),
        ("DF005", "'Chip.Traits.Fields.Gain' is in no register", "Wire", "", WithFields("public const int Gain = 3;")),
        ("DF005", "'Chip.Traits.Fields.Confg' names no register: did you mean 'Config'?", "Wire", "", WithFields("public static class Confg { }")),
        ("DF005", "'Chip.Traits.Fields.Config.Gain' is not a field", "Wire", "", WithFields("public static class Config { public enum Gain { One } }")),
        ("DF006", "'Chip.Traits.Fields.Config.Mode' overlaps 'Gain' in the bits 0x4", "Wire", "", WithFields("public static class Config { public const int Gain = 0b11 << 2, Mode = 0b111; }")),
        ("DF006", "is 0x180, which exceeds a register of 8 bits", "Wire", "", WithFields("public static class Config { public const int Gain = 0b11 << 7; }")),
        ("DF006", "mask of adjacent bits", "Wire", "", WithFields("public static class Config { public const int Gain = 0b101; }")),
        ("DF006", "mask of adjacent bits", "Wire", "", WithFields("public static class Config { public const int Gain = 0; }")),
        ("DF006", "must be an integer from 1 to 4, but is 5", "Wire", "", "public static class Traits { public const int RegisterBytes = 5; }"),
        ("DF006", "from 0 to 127, but is 236", "Wire", "", "public static class Traits { public static class I2c { public const int Address = 0xEC; } }"),
        ("DF006", "declare it 'const'", "Wire", "", "public static class Traits { public static class Cached { public static readonly int A = 1; } }"),
        ("DF006", "must be a bool, but is \"yes\"", "Wire", "", "public static class Traits { public const string LowByteFirst = \"yes\"; }"),
        ("DF006", "which is not a mode: did you mean 'AMode'?", "Wire", "", $"public class AMode {{ {Mode} }} public static class Traits {{ public const string InitialMode = \"BMode\"; }}"),
        ("DF006", "in a circle, AMode via AMode", "Wire", "", $"public class AMode {{ {Mode} public static class Traits {{ public const string Via = nameof(AMode); }} }}"),
        ("DF006", "'Needy.UseDefaults' needs 'channel'", "Needy", "", ""),
        ("DF008", "Mode 'Chip.AMode' cannot be entered: add 'public void Enter()'", "Wire", "", "public class AMode { public AMode(Chip chip) { } }"),
        ("DF008", "add 'public AMode(Chip chip)'", "Wire", "", "public class AMode { public void Enter() { } }"),
        ("DF009", "'Device' would have 'Recover' twice, as the generated 'Recover' and as 'Chip.Recover': rename one", "Wire", "", "public void Recover() { }"),
        ("DF009", "'Mode' twice", "Wire", "", $"public int Mode => 0; public class AMode {{ {Mode} }}"),
        ("DF009", "'EnterA' twice", "Wire", "", $"public void EnterA() {{ }} public class AMode {{ {Mode} }}"),
        ("DF009", "as 'Chip.Work' and as the 'Work' of modes A and B", "Wire", "", $"public class AMode {{ {Mode} public int Work() => 0; }} public class BMode {{ public BMode(Chip c) {{ }} public void Enter() {{ }} public int Work() => 0; }}"),
        ("DF009", "as the aggregate's own name", "Wire", "", "public void Device() { }"),
        ("DF009", "as the 'Own' that 'Device' declares", "Wire", "", "public void Own() { }"),
        ("DF009", "'OperatingMode.Unknown'", "Wire", "", "public class UnknownMode { public UnknownMode(Chip c) { } public void Enter() { } }"),
        ("DF009", "would both become 'Device(Wire, DeviceFramework.IInputPin)'", "Wire", "", "public interface IA { bool Read(); } public interface IB { bool Read(); } public Chip(IPort p, IA a) { } public Chip(IPort p, IB b) { }"),
        ("DF010", "'SpiDialect' has no public constructor that takes a port first", "Wire", "", "public class SpiDialect;"),
        ("DF011", "add 'public static int Frame(byte[] buffer, int offset, int count)'", "Wire", "int ReadMessage(byte[] b);", ""),
        ("DF012", "'Chip.IPin' lists 'void Toggle()', which a pin does not have", "Wire", "", "public interface IPin { bool Read(); void Toggle(); } public Chip(IPort port, IPin pin) { }"),
        ("DF012", "no one kind of pin has", "Wire", "", "public interface IPin { bool Read(); double ReadVolts(); } public Chip(IPort port, IPin pin) { }"),
        ("DF013", "'Idle' is listed as a policy, but has no hook", "Wire|, typeof(Idle)", "", ""),
        ("DF013", "'void AfterOperaton()', which would never be called: did you mean 'void AfterOperation()'", "Wire|, typeof(Typo)", "", ""),
        ("DF013", "did you mean 'void BeforeTransfer()'?", "Wire|, typeof(Unshaped)", "", ""),
        ("DF013", "'Greedy.IHost' lists 'void Reboot()'", "Wire|, typeof(Greedy)", "", ""),
        ("DF014", "has no value for its required member 'Gain'", "Wire", "", "public required int Gain { get; init; }"),
        ("DF014", "'Value' cannot be a connection", "Value", "", ""),
        ("DF014", "'Clone' cannot be a policy, because it is a static class", "Wire|, typeof(Clone)", "", ""),
        ("DF014", "missing its type arguments", "System.Collections.Generic.List<>", "", ""),
    ];

    public static TheoryData<string, string, string, string, string> Misuses => new(Cases);

    [Theory]
    [MemberData(nameof(Misuses))]
    public void A_misuse_is_one_error_that_says_what_to_change(string id, string says, string attribute, string port, string logic)
    {
        string[] parts = attribute.Split('|');
        AssertOneError(id, says, $$"""
            public sealed class Chip { public Chip(IPort port) { } public interface IPort { {{port}} } public int Work() => 0; {{logic}} }
            public interface IWork { int Work(); }
            [Aggregate(typeof({{parts[0]}}), typeof(Chip){{parts.ElementAtOrDefault(1)}})]
            public sealed partial class Device : IWork { public void Own() { } }
            public static class Use { public static int It(Wire wire) { using var device = new Device(wire); return device.Work(); } }
            """);
    }

    [Theory]
    [InlineData("DF007", "'Device' must be partial: add 'partial'", "{0} public class Device;")]
    [InlineData("DF007", "'Outer' must be partial", "public class Outer { {0} public partial class Device; }")]
    [InlineData("DF007", "remove 'static'", "{0} public static partial class Device;")]
    [InlineData("DF007", "remove 'file'", "{0} file partial class Device;")]
    [InlineData("DF007", "cannot have a primary constructor", "{0} public partial class Device(int x) { public int X => x; }")]
    [InlineData("DF007", "cannot pass arguments to its base class", "public abstract class Named(string name) { public string Name => name; public abstract int ReadId(); } {0} public partial class Device : Named;")]
    [InlineData("DF014", "because it is file-local: remove 'file'", "file class Chip { public Chip(System.IDisposable port) { } } [Aggregate(typeof(Wire), typeof(Chip))] public partial class Device;")]
    [InlineData("DF014", "generated by another aggregate", "{0} public partial class Inner; [Aggregate(typeof(Inner.OneShotView), typeof(Chips.Chip))] public partial class Device;")]
    [InlineData("DF001", "'Device' has no", "[Aggregate(typeof(Device), typeof(Chips.Chip))] public partial class Device;")]
    [InlineData("DF009", "declares a constructor that is also generated", "{0} public partial class Device { public Device(Wire wire) { } }")]
    [InlineData("DF009", "'Dispose' twice", "{0} public partial class Device { public void Dispose() { } }")]
    [InlineData("DF010", "If 'Chip' is the logic, put the connection first", "[Aggregate(typeof(Chips.Chip), typeof(Uart))] public partial class Device;")]
    [InlineData("DF014", "'null' cannot be device logic", "[Aggregate(typeof(Wire), null!)] public partial class Device;")]
    public void A_misdeclared_aggregate_is_one_error(string id, string says, string declaration) =>
        AssertOneError(id, says, declaration.Replace("{0}", "[Aggregate(typeof(Wire), typeof(Chips.Chip))]"));

    [Fact]
    public void Code_that_uses_the_modes_of_a_faulty_aggregate_adds_no_error() => AssertOneError("DF002", "is on Serial", """
        [Aggregate(typeof(Uart), typeof(Chips.Chip))] public partial class Device;
        public static class Use
        {
            public static bool It() { var device = new Device(connection: new()); device.EnterContinuous().SetRate(device.Read()); return device.Mode == Device.OperatingMode.OneShot; }
        }
        """);

    [Fact]
    public void A_type_that_does_not_exist_is_left_to_the_compiler() => Assert.Equal(
        "CS0246",
        Assert.Single(new Build(Build.DotNet, "[DeviceFramework.Aggregate(typeof(System.IO.Stream), typeof(Nowhere))] partial class Device;").Problems).Id);

    [Fact]
    public void A_project_on_nanoFramework_v2_gets_one_error()
    {
        // A stand-in for v2's core library: its version and its attribute, no SpanByte, and no more than this project needs.
        MetadataReference core = Build.Library("mscorlib", [], """
            [assembly: System.Reflection.AssemblyVersion("2.0.0.0")]
            namespace System
            {
                public class Object; public class String; public class Type; public class Array; public class ValueType; public class Enum;
                public class Exception; public class Attribute; public class ParamArrayAttribute : Attribute;
                public struct Void; public struct Boolean; public struct Byte; public struct Int32;
                public interface IDisposable { void Dispose(); }
                public enum AttributeTargets { All = 32767 }
                public class AttributeUsageAttribute : Attribute
                {
                    public AttributeUsageAttribute(AttributeTargets targets) { }
                    public bool AllowMultiple { get; set; }
                    public bool Inherited { get; set; }
                }
            }
            namespace System.Reflection
            {
                public class AssemblyVersionAttribute : Attribute { public AssemblyVersionAttribute(string version) { } }
                public class AssemblyNativeVersionAttribute : Attribute;
            }
            """);

        var build = new Build([core], """
            namespace DeviceFramework;
            class AggregateAttribute : System.Attribute { public AggregateAttribute(System.Type a, System.Type b, params System.Type[] c) { } }
            public class Line { public void Write(byte[] buffer, int offset, int count) { } }
            public class Chip(Chip.IPort port) { public interface IPort { void Sleep(int milliseconds); } public void Wait() => port.Sleep(1); }
            [Aggregate(typeof(Line), typeof(Chip))] public partial class First;
            [Aggregate(typeof(Line), typeof(Chip))] public partial class Second { void Use() => new First(new Line()).Wait(); }
            """);

        Diagnostic error = Assert.Single(build.Problems);
        Assert.Equal("DF015", error.Id);
        Assert.Contains("CoreLibrary 1.x", error.GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void The_manual_has_a_section_for_each_error_that_is_tested()
    {
        var documented = File.ReadLines(Repository.PathOf("docs/errors.md")).Where(line => line.StartsWith("## DF", StringComparison.Ordinal)).Select(line => line[3..8]);
        var defined = typeof(AggregateGenerator).Assembly.GetType("DeviceFramework.Generator.Checking.Misuse").GetFields().Select(field => ((DiagnosticDescriptor)field.GetValue(null)).Id);

        Assert.Equal(defined, documented);
        Assert.Equal(defined, Cases.Select(misuse => misuse.Id).Concat(WarningTests.Ids).Append("DF007").Append("DF015").Append("DF020").Distinct().Order());
    }

    private static void AssertOneError(string id, string says, string source)
    {
        var problems = new Build(Build.DotNet, Sources.Wire, Sources.Thermometer, Connections, "using DeviceFramework;\n" + source).Problems;

        Assert.True(problems.Count == 1, string.Join("\n", problems));
        Diagnostic error = problems[0];
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal((id, DiagnosticSeverity.Error), (error.Id, error.Severity));
        Assert.StartsWith("Aggregate(", error.Location.SourceTree.GetText().ToString(error.Location.SourceSpan));
    }

    private static string WithFields(string fields) =>
        $"public static class Traits {{ public static class Registers {{ public const int Config = 1; }} public static class Fields {{ {fields} }} }}";
}
