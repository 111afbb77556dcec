using System.Text.RegularExpressions;
using DeviceFramework.Portable;
using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

/// <summary>Each script must record as its file says, and replay from that file. Every later release must pass these too.</summary>
public sealed class Version2Tests : IDisposable
{
    private readonly StringWriter _text = new();

    public void Dispose() => _text.Dispose();

    [Fact]
    public void Spi()
    {
        using var recorded = new RecordingExtendedSpiConnection(new SimulatedSpiConnection(new FrameChip()), _text);
        using var replay = new ReplaySpiConnection(Recordings.Fixture("spi", 2));
        foreach (IExtendedSpiConnection spi in new IExtendedSpiConnection[] { recorded, replay })
        {
            byte[] bytes = [0x01, 0x80];
            spi.HoldChipSelect();
            spi.Write("03");
            spi.TransferFullDuplex(bytes, 0, bytes, 0, 2);
            spi.ReleaseChipSelect();
            spi.TransferFullDuplex(bytes, 0, bytes, 0, 1);
            Assert.Equal([0x01, 0x7F], bytes);
        }

        CheckBoth("spi", replay);
    }

    [Fact]
    public void I2c()
    {
        using var recorded = new RecordingExtendedI2cConnection(new SimulatedI2cConnection(new SimulatedI2cBus()), _text);
        using var replay = new ReplayI2cConnection(Recordings.Fixture("i2c", 2));
        foreach (IExtendedI2cConnection i2c in new IExtendedI2cConnection[] { recorded, replay })
        {
            i2c.UseDefaults(0x29);
            i2c.SelectAddress(0x1E);
            i2c.TryWrite([1], 0, 1);
            i2c.SelectAddress(-1);
            i2c.TryWrite([2], 0, 1);
            i2c.ChangeAddress(0x30);
            i2c.TryWrite([3], 0, 1);
        }

        CheckBoth("i2c", replay);
    }

    [Fact]
    public void OneWire()
    {
        var bus = new SimulatedOneWireBus();
        bus.Attach(new WireThermometer(bus.Clock, WireThermometer.First) { IsParasite = true });
        bus.Attach(new WireThermometer(bus.Clock, WireThermometer.Second));
        using var recorded = new RecordingOneWireConnection(new SimulatedOneWireConnection(bus, WireThermometer.First), _text);
        using var replay = new ReplayOneWireConnection(Recordings.Fixture("onewire", 2));
        foreach (IOneWireConnection wire in new IOneWireConnection[] { recorded, replay })
        {
            Assert.Equal(WireThermometer.First, wire.Rom);
            Assert.True(wire.ResetWire());
            Assert.Equal([WireThermometer.First, WireThermometer.Second], wire.Search(alarmsOnly: false));
            Assert.Empty(wire.Search(alarmsOnly: true));
            wire.SelectChip();
            wire.Write("B4");
            Assert.False(wire.ReadBit());
            wire.WriteBit(false);
            wire.SelectRom(WireThermometer.Second);
            wire.Write("BE");
            Assert.Equal("50 05", wire.Read(2));
            wire.ReleaseWire();
            Assert.Equal("50 05", wire.Ask("BE", 2));
        }

        CheckBoth("onewire", replay);
    }

    [Fact]
    public void AnEmptyWireAndAFailedSearchReplay()
    {
        var wire = new SimulatedOneWireConnection(new SimulatedOneWireBus());
        using var recorded = new RecordingOneWireConnection(wire, _text);
        Assert.False(recorded.ResetWire());
        wire.Faults.Inject(Fault.Stall);
        Wire.Fails(ConnectionErrorKind.Timeout, () => recorded.Search(false));

        using var replay = new ReplayOneWireConnection(Recordings.Reader(_text));

        Assert.False(replay.ResetWire());
        Wire.Fails(ConnectionErrorKind.Timeout, () => replay.Search(false));
    }

    [Fact]
    public void AReleaseAfterAMismatchKeepsThatMismatch()
    {
        using var replay = new ReplaySpiConnection(Recordings.Fixture("spi", 2));
        replay.HoldChipSelect();
        ReplayMismatchException mismatch = Assert.Throws<ReplayMismatchException>(() => replay.Write("04"));

        replay.ReleaseChipSelect();

        Assert.Same(mismatch, Assert.Throws<ReplayMismatchException>(replay.VerifyComplete));
    }

    [Fact]
    public void ThePlainWrappersStillWriteVersion1()
    {
        using var spi = new RecordingSpiConnection(new SimulatedSpiConnection(new FrameChip()), _text);
        using var i2c = new RecordingI2cConnection(new SimulatedI2cConnection(new SimulatedI2cBus()), _text);

        Assert.Equal("devfw-recording 1 spi\ndevfw-recording 1 i2c\n", _text.ToString());
    }

    [Theory]
    [InlineData("1 onewire", "", "expected a bus")]
    [InlineData("1 spi", "0 hold", "needs format version 2")]
    [InlineData("2 i2c", "0 hold", "cannot have")]
    [InlineData("2 i2c", "0 change-address", "address=")]
    [InlineData("2 spi", "0 full-duplex 0102 1 -> 03", "writes 2 and reads 1")]
    [InlineData("2 onewire", "0 defaults", "cannot have")]
    [InlineData("2 onewire", "0 select-rom 28", "has 8 bytes")]
    [InlineData("2 onewire", "0 rom -> -", "a ROM code of 8 bytes")]
    [InlineData("2 onewire", "0 search -> 28", "8 bytes each")]
    [InlineData("2 onewire", "0 read-bit -> 02", "00 or 01")]
    [InlineData("2 onewire", "0 read-bit", "a result")]
    [InlineData("2 onewire", "0 write-bit 2", "from 0 to 1")]
    public void AMalformedLineSaysWhatIsWrong(string header, string line, string words) =>
        Assert.Contains(words, Assert.Throws<RecordingFormatException>(() => Recordings.Lines(Recordings.Reader($"devfw-recording {header}\n{line}"))).Message);

    private static string WithoutTimes(string text) => Regex.Replace(text.ReplaceLineEndings("\n"), @"^[\d.]+ ", "", RegexOptions.Multiline);

    private void CheckBoth(string bus, ReplayConnection replay)
    {
        Assert.Equal(WithoutTimes(File.ReadAllText(Recordings.Fixture(bus, 2))), WithoutTimes(_text.ToString()));
        replay.VerifyComplete();
    }
}
