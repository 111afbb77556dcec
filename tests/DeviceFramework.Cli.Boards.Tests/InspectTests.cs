namespace DeviceFramework.Cli.Boards.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void TheCrcHasItsPublishedCheckValue()
    {
        Assert.Equal(0x89A1897Fu, Crc32.Of("123456789"u8));
        Assert.Equal(0x89A1897Fu, PeDouble.Crc("123456789"u8.ToArray()));
    }

    [Fact]
    public async Task ListsTheRealCoreLibrary()
    {
        Outcome outcome = (await _bench.Run("inspect", Bench.CoreLibrary("mscorlib.pe"))).Succeeded();

        // The size is what nanoCLR prints on loading it; the checksum is in the package's description.
        Assert.Equal(["mscorlib", "1.17.11.0", "32536", "0x1549C856"], outcome.Lines[1].Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(["Entry point: none", "Unresolved references: none"], outcome.Lines[^2..]);
    }

    [Fact]
    public async Task ListsAnImageWithItsUnresolvedReferences()
    {
        PeDouble app = PeDouble.App().Uses("System.Device.I2c", "1.1.7.0").Uses("System.Device.Gpio", "1.1.62.0").Uses("Library", "2.1.0.0");
        string image = _bench.Write("app.bin", Bench.Image(PeDouble.I2c(), new PeDouble("Library", "2.0.0.0"), app));

        Outcome outcome = (await _bench.Run("inspect", image)).Succeeded();

        Assert.Equal(["Assembly", "mscorlib", "System.Device.I2c", "Library", "App", "Total"], outcome.Lines[..6].Select(line => line.Split(' ')[0]));
        Assert.EndsWith($" {new FileInfo(image).Length}", outcome.Lines[5]);
        Assert.Equal(
            [
                "Entry point: App",
                "Unresolved references: 2",
                "  App needs System.Device.Gpio 1.1.62.0, which is missing.",
                "  App needs Library 2.1.0.0, but version 2.0.0.0 is here.",
            ],
            outcome.Lines[6..]);
    }

    [Fact]
    public async Task PutsTheFilesOfAFolderInLoadOrder()
    {
        _bench.Write("pe/App.pe", PeDouble.App().Uses("Zebra", "1.0.0.0").ToBytes());
        _bench.Write("pe/Zebra.pe", new PeDouble("Zebra").Uses("mscorlib", "1.17.0.0").ToBytes());
        _bench.Write("pe/mscorlib.pe", Bench.Mscorlib);

        Outcome outcome = (await _bench.Run("inspect", _bench.Folder.PathOf("pe"))).Succeeded();

        Assert.Equal(["mscorlib", "Zebra", "App"], outcome.Lines[1..4].Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public async Task TakesADumpThatEndsInErasedFlash() =>
        Assert.Contains("Entry point: App", (await _bench.Run("inspect", _bench.Write("dump.bin", [.. Bench.Image(PeDouble.App()), .. Enumerable.Repeat((byte)0xFF, 999)]))).Succeeded().Lines);

    [Fact]
    public async Task ANameCannotActOnTheTerminal() =>
        Assert.Contains(@"\x1B[2JApp", (await _bench.Run("inspect", _bench.Write("app.pe", PeDouble.App("\e[2JApp").ToBytes()))).Succeeded().Out);

    [Theory]
    [InlineData("empty", "the file is empty")]
    [InlineData("erased", "erased flash")]
    [InlineData("text", "not a nanoFramework assembly")]
    [InlineData("dll", ".NET assembly")]
    [InlineData("v2", "v2 format")]
    [InlineData("v2 second", "at byte 32536, after mscorlib: it is in the v2 format")]
    [InlineData("cut header", "truncated")]
    [InlineData("cut body", "truncated: the assembly has 32536 bytes, but only 32535")]
    [InlineData("cut second", "after mscorlib: truncated")]
    [InlineData("header bit", "the header does not match its CRC")]
    [InlineData("body bit", "contents do not match their CRC")]
    [InlineData("tables", "tables overlap")]
    [InlineData("too many", "limit of 256 assemblies")]
    [InlineData("too large", "limit of 16 MiB")]
    public async Task ABadFileFailsWithItsNameAndTheReason(string fault, string reason)
    {
        byte[] real = Bench.Mscorlib;
        byte[] With(int offset, int value) => [.. real[..offset], (byte)value, .. real[(offset + 1)..]];
        string file = _bench.Write("bad file.pe", fault switch
        {
            "empty" => [],
            "erased" => [0xFF, 0xFF, 0xFF, 0xFF],
            "text" => "hello"u8.ToArray(),
            "dll" => File.ReadAllBytes(Bench.CoreLibrary("mscorlib.dll")),
            "v2" => With(5, '2'),
            "v2 second" => [.. real, .. With(5, '2')],
            "cut header" => real[..100],
            "cut body" => real[..^1],
            "cut second" => Bench.Image(PeDouble.App())[..^8],
            "header bit" => With(28, real[28] ^ 2),
            "body bit" => With(20000, real[20000] ^ 1),
            "tables" => PeDouble.Seal(With(43, 0x7F)),
            "too many" => Bench.Image([.. Enumerable.Repeat(PeDouble.App(), 256)]),
            _ => new byte[(16 << 20) + 1],
        });

        (await _bench.Run("inspect", file)).Failed(1, file, reason);
    }

    [Fact]
    public async Task AMissingFileFails() => (await _bench.Run("inspect", "absent.bin")).Failed(1, "absent.bin: no such file");

    [Fact]
    public async Task AMistypedOptionIsNotTakenForAFile() => (await _bench.Run("inspect", "--no-biuld")).Failed(2, "--no-biuld");
}
