using System.Device.Spi;
using System.Runtime.CompilerServices;
using Iot.Device.Ft4222;

namespace DeviceFramework.Connections.Tests;

/// <summary>What Linux's SPI drivers and USB adapters cannot do.</summary>
public sealed class SpiLimitTests
{
    private const string BufferSizeFile = "/sys/module/spidev/parameters/bufsiz";

    private readonly FakeSpiBus _bus = new();
    private readonly byte[] _buffer = [1, 2, 3, 4, 5];

    [Fact]
    public void TheRealLibrarysOwnChipSelectRefusesMoreThanSpidevTakes()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && !File.Exists(BufferSizeFile), "It needs a Linux whose spidev has the default size.");
        using var connection = new SpiConnection(99_998, 1);
        byte[] frame = new byte[4096];

        Assert.Equal(4096, connection.MaxTransferBytes);
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.WriteRead(frame, 0, 1, frame, 0, 4096), "4096", "4097", "spidev.bufsiz").MayHaveLanded);
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Write(frame, 0, 4096), "does not exist");
    }

    [Fact]
    public void WithAPinAsChipSelectALongTransferGoesInPieces()
    {
        using var connection = new SpiConnection(_bus.Number, _bus.Pin("cs"), 0, 100) { DeviceFactory = _bus.Open, MaxTransferBytes = 2 };
        connection.Write(_buffer, 0, 5);
        connection.WriteRead(_buffer, 0, 1, _buffer, 1, 4);

        Assert.Equal(int.MaxValue, connection.MaxTransferBytes);
        Assert.Equal(
            ["cs high", "00", "cs low", "01 02", "03 04", "05", "cs high", "cs low", "01 00", "00 00", "00", "cs high"],
            _bus.Log.Select(entry => entry.Replace("line -1 Mode0 100: ", "")));
        Assert.Equal([1, 0xA1, 0xA0, 0xA1, 0xA0], _buffer);
    }

    [Fact]
    public void ADisplaysFrameFitsSpidevsDefaultWithAPin()
    {
        Assert.SkipWhen(File.Exists(BufferSizeFile), "This machine's spidev may not have the default size.");
        using var connection = new SpiConnection(_bus.Number, _bus.Pin("cs")) { DeviceFactory = _bus.Open };

        connection.Write(new byte[10_000], 0, 10_000);

        Assert.Equal([1, 4096, 4096, 1808], _bus.Lengths);
    }

    [Fact]
    public void TheAppsLimitIsReportedAndKept()
    {
        using var connection = new SpiConnection(_bus.Number, 1) { DeviceFactory = _bus.Open, MaxTransferBytes = 4 };

        Assert.Equal(4, connection.MaxTransferBytes);
        connection.Write(_buffer, 0, 4);
        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 5), "Nothing was sent");
        Assert.Equal([4], _bus.Lengths);
    }

    [Fact]
    public void TheRealLibrarysFt4222GetsNoLengthThatItWouldCut()
    {
        // It has no adapter behind it, so any transfer would throw something else, and so would Dispose.
        var connection = new SpiConnection(_bus.Number, 1)
        {
            DeviceFactory = _ => (SpiDevice)RuntimeHelpers.GetUninitializedObject(typeof(Ft4222Spi)),
        };

        Check.Fails(ConnectionErrorKind.Other, () => connection.Write(new byte[65_536], 0, 65_536), "at most 65535");
    }

    [Theory]
    [InlineData("65536\n", 65_536)]
    [InlineData("10000\n", 9984)]
    [InlineData("0\n", 4096)]
    [InlineData("", 4096)]
    public void SpidevsLimitIsItsParameterInWholeDmaLines(string text, int expected)
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, text);
        int limit = SpiLimits.ReadSpidev(path);
        File.Delete(path);

        Assert.Equal(expected, limit);
    }

    [Fact]
    public void WithoutNoChipSelectAPinGoesThroughLine0()
    {
        _bus.LacksNoChipSelect = true;
        using var first = new SpiConnection(_bus.Number, _bus.Pin("a"), 3, 100) { DeviceFactory = _bus.Open };
        using var second = new SpiConnection(_bus.Number, _bus.Pin("b"), 0, 200) { DeviceFactory = _bus.Open };
        _bus.Log.Clear();

        first.Write(_buffer, 0, 1);
        second.Write(_buffer, 1, 1);

        Assert.Equal(
            "line 0 Mode3 100: 00; a low; line 0 Mode3 100: 01; a high; line 0 Mode0 200: 00; b low; line 0 Mode0 200: 02; b high",
            string.Join("; ", _bus.Log));
        Assert.Equal(3, _bus.Opened);
    }

    [Fact]
    public void WithoutNoChipSelectAChipOnLine0IsNeverSelectedByMistake()
    {
        _bus.LacksNoChipSelect = true;
        using var byPin = new SpiConnection(_bus.Number, _bus.Pin("cs")) { DeviceFactory = _bus.Open };
        using (new SpiConnection(_bus.Number, 0) { DeviceFactory = _bus.Open })
        {
            Assert.False(Check.Fails(ConnectionErrorKind.Other, () => byPin.Write(_buffer, 0, 1), "chip select 0", "by a pin too").MayHaveLanded);
            Assert.Equal(["cs high"], _bus.Log);
        }

        byPin.Write(_buffer, 0, 1);
        Assert.Contains("cs low", _bus.Log);
    }
}
