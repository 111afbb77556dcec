using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Tests;

/// <summary>Interfaces named IOptional…, which a port has where its connection allows.</summary>
public class OptionalPortTests
{
    private const string Logic = """
        public sealed class Logic(Logic.IPort port)
        {
            public interface IPort { void Write(byte[] b, int o, int c); }
            public interface IOptionalLimit { int MaxTransferBytes { get; } }
            public interface IOptionalReply { int Read(byte[] b, int o, int c); }
            public string Has() =>
                (port is IOptionalLimit limit ? limit.MaxTransferBytes.ToString() : "unasked") + (port is IOptionalReply ? " reads" : " mute");
        }
        public sealed class Mute { public void Write(byte[] b, int o, int c) { } }
        public sealed class Short : IWriteable, ITransferLimit
        {
            public int MaxTransferBytes => 32;
            public void Write(byte[] b, int o, int c) { }
        }
        public sealed class Long : IWriteable { public void Write(byte[] b, int o, int c) { } }
        """;

    [Theory]
    [InlineData("Mute", "new Mute()", "unasked mute")]
    [InlineData("Wire", "wire", "unasked reads")]
    [InlineData("Short", "new Short()", "32 mute")]
    [InlineData("IWriteable", "new Short()", "32 mute")]
    [InlineData("IWriteable", "new Long()", "2147483647 mute")]
    public async Task The_port_has_those_that_the_connection_can_serve(string type, string connection, string expected) => Assert.Equal(
        expected,
        await Build.RunPortable(Sources.Wire, "using DeviceFramework;" + Logic, Sources.App(
            $"[Aggregate(typeof({type}), typeof(Logic))] public sealed partial class Device;",
            $"wire.Log += new Device({connection}).Has();")));

    [Fact]
    public void A_misspelt_member_is_a_warning_and_a_pin_of_such_a_name_is_not()
    {
        var build = new Build(Build.DotNet, """
            using DeviceFramework;
            public sealed class Logic
            {
                public Logic(IPort port, IOptionalPin? pin = null) { }
                public interface IPort { void Write(byte[] b, int o, int c); }
                public interface IOptionalPin { bool Read(); }
                public interface IOptionalLimit { int MaxTransferByte { get; } }
            }
            [Aggregate(typeof(IWriteable), typeof(Logic))] public sealed partial class Device;
            """);

        Diagnostic warning = Assert.Single(build.Problems);
        Assert.Equal(("DF020", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Contains("'Logic.IOptionalLimit'", warning.ToString());
        Assert.Contains("did you mean 'int MaxTransferBytes { get; }'?", warning.ToString());
    }
}
