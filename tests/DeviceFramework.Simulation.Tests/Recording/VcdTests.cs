using System.Globalization;
using CliWrap.Buffered;
using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

/// <summary>sigrok's decoders must find in our waveforms the bytes that were sent.</summary>
public sealed class VcdTests : IDisposable
{
    private static readonly string EveryByte = Hex.Text([.. Enumerable.Range(0, 256).Select(i => (byte)i)]);

    private readonly StringWriter _text = new(CultureInfo.InvariantCulture);

    public void Dispose() => _text.Dispose();

    [Fact]
    public async Task I2c()
    {
        using var recorded = new RecordingI2cConnection(new SimulatedI2cConnection(new MemoryModel(address: 0x51)), _text, address: 0x51);
        recorded.UseDefaults(0x50);
        recorded.Write("10 FF 80");
        recorded.Wait(3);
        recorded.Ask("10", 2);
        recorded.Read(1);
        recorded.SelectBlock(2);
        recorded.TryRead(new byte[1], 0, 1);

        Assert.Equal(
            "Start|Write|Address write: 51|ACK|Data write: 10|ACK|Data write: FF|ACK|Data write: 80|ACK|Stop|"
            + "Start|Write|Address write: 51|ACK|Data write: 10|ACK|Start repeat|Read|Address read: 51|ACK|Data read: FF|ACK|Data read: 80|NACK|Stop|"
            + "Start|Read|Address read: 51|ACK|Data read: 00|NACK|Stop|"
            + "Start|Read|Address read: 53|NACK|Stop",
            await Decode("i2c:scl=scl:sda=sda", "i2c=addr-data", "|"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Spi(int mode)
    {
        _text.Write($"devfw-recording 1 spi\n0 defaults mode={mode} hertz=10000000\n0 write {EveryByte.Replace(" ", "")}\n0 write-read D0 2 -> 6081\n");
        string decoder = $"spi:clk=clk:mosi=mosi:miso=miso:cs=cs:cpol={mode >> 1}:cpha={mode & 1}";

        Assert.Equal($"{EveryByte}|D0 00 00", await Decode(decoder, "spi=mosi-transfer", "|"));
        Assert.EndsWith("FF FF|FF 60 81", await Decode(decoder, "spi=miso-transfer", "|"));
    }

    [Fact]
    public async Task AHeldFrameIsOneChipSelectAndFullDuplexUsesBothWires()
    {
        _text.Write(File.ReadAllText(Recordings.Fixture("spi", 2)));

        Assert.Equal("03 01 80|FE", await Decode("spi:clk=clk:mosi=mosi:miso=miso:cs=cs", "spi=mosi-transfer", "|"));
        Assert.Equal("FF FE 7F|01", await Decode("spi:clk=clk:mosi=mosi:miso=miso:cs=cs", "spi=miso-transfer", "|"));
    }

    [Fact]
    public async Task SelectedAndChangedAddressesAreDrawn()
    {
        _text.Write(File.ReadAllText(Recordings.Fixture("i2c", 2)));

        Assert.Equal("Write|Address write: 1E|Write|Address write: 29|Write|Address write: 30", await Decode("i2c:scl=scl:sda=sda", "i2c=address-write", "|"));
    }

    [Fact]
    public void OneWireIsRefusedByName()
    {
        using RecordingReader reader = RecordingReader.Open(Recordings.Fixture("onewire", 2));

        Assert.Contains("onewire cannot be drawn", Assert.Throws<RecordingFormatException>(() => VcdExport.Write(reader, _text)).Message);
    }

    [Theory]
    [InlineData(9600)]
    [InlineData(115_200)]
    [InlineData(921_600)]
    public async Task Uart(int baudRate)
    {
        using var recorded = new RecordingSerialConnection(new SimulatedSerialConnection(new BeaconModel(baudRate: baudRate)), _text);
        recorded.UseDefaults(baudRate);
        recorded.ReadWithin(1);
        recorded.Write(EveryByte);
        recorded.ReadWithin(100, count: 100);
        recorded.ReadWithin(100, count: 200);
        string decoder = $"uart:tx=tx:rx=rx:baudrate={baudRate}";

        Assert.Equal(EveryByte, await Decode(decoder, "uart=tx-data:tx-warnings", " "));
        Assert.Equal(EveryByte, await Decode(decoder, "uart=rx-data:rx-warnings", " "));
    }

    [Fact]
    public void ATransferEndsAtItsTimeAndAFailurePulsesTheErrorWire()
    {
        long drawn = VcdExport.Write(Recordings.Reader("devfw-recording 1 serial\n0 given baud=10000\n2 write FF\n2.5 read-within 1 1 -> -\n3 read 1 -> error timeout not-landed"), _text);

        Assert.Equal(2, drawn);
        Assert.EndsWith("#0\n1a\n1b\n0c\n#1999000\n0a\n#1999100\n1a\n#3000000\n1c\n#3000010\n0c\n#3000110\n", _text.ToString());
    }

    [Fact]
    public void AnI2cTransferWithNoAddressSaysWhatToAdd() =>
        Assert.Contains("given address=", Assert.Throws<RecordingFormatException>(() => VcdExport.Write(Recordings.Reader("devfw-recording 1 i2c\n0 write 00"), _text)).Message);

    private async Task<string> Decode(string decoder, string annotations, string separator)
    {
        using var folder = new TemporaryFolder();
        using (StreamWriter vcd = File.CreateText(folder.PathOf("bus.vcd")))
        {
            VcdExport.Write(Recordings.Reader(_text), vcd);
        }

        BufferedCommandResult result = await ExternalTool.Require("sigrok-cli", "sigrok-cli")
            .WithArguments(["-I", "vcd", "-i", folder.PathOf("bus.vcd"), "-P", decoder, "-A", annotations])
            .ExecuteBufferedAsync(TestContext.Current.CancellationToken);
        return string.Join(separator, result.StandardOutput.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(": ", 2)[1]));
    }
}
