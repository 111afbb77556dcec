using System.Device.Spi;

namespace DeviceFramework.Connections.Tests;

public sealed class SpiConnectionTests
{
    private readonly FakeSpiBus _bus = new();
    private readonly byte[] _buffer = [1, 2, 3, 4];

    [Fact]
    public void AnExchangeIsOneChipSelectWithTheDriversSettings()
    {
        using var connection = new SpiConnection(_bus.Number, 1) { DeviceFactory = _bus.Open };
        connection.UseDefaults(3, 5_000_000);
        connection.WriteRead(_buffer, 0, 3, _buffer, 3, 1);
        connection.WriteRead(_buffer, 1, 1, _buffer, 1, 2);
        Assert.Equal(["line 1 Mode3 5000000: 01 02 03 00", "line 1 Mode3 5000000: 02 00 00"], _bus.Log);
        Assert.Equal([1, 0xA1, 0xA2, 0xA3], _buffer);
    }

    [Fact]
    public void TheAppsSettingsWin()
    {
        using var connection = new SpiConnection(_bus.Number, 0, clockMode: 0, hertz: 1000) { DeviceFactory = _bus.Open };
        connection.UseDefaults(3, 5_000_000);
        connection.Write(_buffer, 2, 2);
        Assert.Equal(["line 0 Mode0 1000: 03 04"], _bus.Log);
    }

    [Fact]
    public void DevicesThatShareAFileEachGetTheirOwnModeAndTheClockSettlesBeforeASelect()
    {
        using var wired = new SpiConnection(_bus.Number, 0, 0, 100) { DeviceFactory = _bus.Open };
        using var byPin = new SpiConnection(_bus.Number, _bus.Pin("cs"), 3, 200) { DeviceFactory = _bus.Open };
        wired.Write(_buffer, 0, 1);
        byPin.Write(_buffer, 1, 1);
        byPin.Write(_buffer, 2, 1);
        wired.Write(_buffer, 3, 1);
        Assert.Equal(
            "cs high; line 0 Mode0 100: 01; line -1 Mode3 200: 00; cs low; line -1 Mode3 200: 02; cs high; cs low; line -1 Mode3 200: 03; cs high; line 0 Mode0 100: 04",
            string.Join("; ", _bus.Log));
    }

    [Fact]
    public void EightThreadsEachHaveTheBusToThemselvesInTheirOwnMode()
    {
        SpiConnection[] connections = [.. Enumerable.Range(0, 8).Select(i => new SpiConnection(_bus.Number, _bus.Pin($"{i}"), i % 4, 100 + i) { DeviceFactory = _bus.Open })];
        Check.OnThreads(8, index => Array.ForEach(new byte[100], _ => connections[index].Write([0xEE], 0, 1)));

        int[] selects = [.. Enumerable.Range(0, _bus.Log.Count).Where(at => _bus.Log[at].EndsWith("low", StringComparison.Ordinal))];
        Assert.Equal(800, selects.Length);
        Assert.All(selects, at =>
        {
            int i = _bus.Log[at][0] - '0';
            Assert.Equal([$"line -1 Mode{i % 4} {100 + i}: EE", $"{i} high"], _bus.Log.GetRange(at + 1, 2));
        });
    }

    [Theory]
    [InlineData(110, ConnectionErrorKind.Timeout, "timed out")]
    [InlineData(108, ConnectionErrorKind.Disconnected, "gone")]
    [InlineData(90, ConnectionErrorKind.Other, "spidev.bufsiz")]
    [InlineData(13, ConnectionErrorKind.Other, "usermod -aG spi")]
    public void AFailureReleasesTheChipAndTheDevice(int errno, ConnectionErrorKind kind, string words)
    {
        using var connection = new SpiConnection(_bus.Number, _bus.Pin("cs")) { DeviceFactory = _bus.Open };
        connection.Write(_buffer, 0, 1);
        _bus.Errno = errno;
        Check.Fails(kind, () => connection.Read(_buffer, 0, 1), $"SPI bus {_bus.Number}", words);
        Assert.Equal(["cs low", "cs high"], _bus.Log[^2..]);
        Assert.Equal(_bus.Opened, _bus.Closed);
    }

    [Fact]
    public void TheRealLibrarysMissingBusSaysHowToTurnItOn()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has /dev/spidevB.C.");
        using var connection = new SpiConnection(99_999, 1);
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Write(_buffer, 0, 1), "/dev/spidev99999.1 does not exist", "do_spi");
    }

    [Fact]
    public void AGivenDeviceAllocatesNothingAndIsKeptUntilDispose()
    {
        _bus.Log = null;
        var connection = new SpiConnection(_bus.Open(new SpiConnectionSettings(_bus.Number, 0)));
        connection.Reopen();
        Assert.Equal(0, Allocations.Of(() => connection.WriteRead(_buffer, 0, 1, _buffer, 0, 4)));
        Assert.Equal(0, _bus.Closed);
        connection.Dispose();
        Assert.Equal(1, _bus.Closed);
        Assert.Throws<ObjectDisposedException>(() => connection.Write(_buffer, 0, 1));
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpiConnection(0, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpiConnection(0, 0, clockMode: 4));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpiConnection(0, 0, hertz: 0));
        using var connection = new SpiConnection(_bus.Number, 0) { DeviceFactory = _bus.Open };
        Check.RefusesBadRanges(connection.Write);
        Assert.Empty(_bus.Log);
    }
}
