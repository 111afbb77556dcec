namespace DeviceFramework.Connections.Tests;

public sealed class I2cConnectionTests : IDisposable
{
    private readonly FakeI2cBus _bus = new();
    private readonly byte[] _buffer = [1, 2, 3, 4];

    public void Dispose() => _bus.Dispose();

    [Fact]
    public void EachCallIsOneTransferOfItsRange()
    {
        using var connection = new I2cConnection(_bus, 0x48);
        connection.Write(_buffer, 1, 2);
        connection.WriteRead(_buffer, 0, 1, _buffer, 2, 2);
        Assert.Equal([1, 2, 0x48, 0x48], _buffer);
        Assert.Equal(3, connection.Read(_buffer, 0, 3));
        Assert.True(connection.TryWrite(_buffer, 0, 0));
        Assert.Equal(["48 W[02 03] R0", "48 W[01] R2", "48 W[] R3", "48 W[] R1"], _bus.Log);
    }

    [Theory]
    [InlineData(-1, "53")]
    [InlineData(0x54, "57")]
    public void TheAddressIsTheAppsOrElseTheDriversPlusTheBlock(int given, string expected)
    {
        using (var connection = new I2cConnection(_bus, given))
        {
            connection.UseDefaults(0x50);
            connection.Read(_buffer, 0, 1);
            connection.SelectBlock(3);
            connection.Read(_buffer, 0, 1);
        }

        Assert.StartsWith(expected, _bus.Log[1], StringComparison.Ordinal);
        Assert.Empty(_bus.OpenAddresses);
    }

    [Theory]
    [InlineData(6, ConnectionErrorKind.AddressNotAcknowledged, false, false, true)]
    [InlineData(121, ConnectionErrorKind.AddressNotAcknowledged, false, true, true)]
    [InlineData(110, ConnectionErrorKind.Timeout, true, true, true)]
    [InlineData(19, ConnectionErrorKind.Disconnected, true, true, true)]
    [InlineData(5, ConnectionErrorKind.AddressNotAcknowledged, true, true, true)]
    [InlineData(11, ConnectionErrorKind.Other, true, true, true)]
    public void AnErrnoBecomesAPortableError(int errno, ConnectionErrorKind kind, bool readLanded, bool writeLanded, bool exchangeLanded)
    {
        using var connection = new I2cConnection(_bus, 0x48);
        _bus.TransferErrno = errno;
        Assert.Equal(readLanded, Check.Fails(kind, () => connection.Read(_buffer, 0, 1), "I2C bus", "0x48").MayHaveLanded);
        Assert.Equal(writeLanded, Check.Fails(kind, () => connection.Write(_buffer, 0, 1)).MayHaveLanded);
        Assert.Equal(exchangeLanded, Check.Fails(kind, () => connection.WriteRead(_buffer, 0, 1, _buffer, 0, 1)).MayHaveLanded);
        Assert.Equal(kind == ConnectionErrorKind.Disconnected, _bus.OpenAddresses.Count == 0);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(121)]
    public void OnlyARefusalIsFalse(int errno)
    {
        using var connection = new I2cConnection(_bus, 0x48);
        _bus.TransferErrno = errno;
        Assert.False(connection.TryRead(_buffer, 0, 1));
        Assert.False(connection.TryWrite(_buffer, 0, 1));
        _bus.TransferErrno = 110;
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.TryRead(_buffer, 0, 1));
    }

    [Fact]
    public void TheRealLibrarysMissingBusSaysHowToTurnItOn()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has /dev/i2c-N.");
        using var connection = new I2cConnection(bus: 99_999, address: 0x48);
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.TryRead(_buffer, 0, 1), "/dev/i2c-99999 does not exist", "raspi-config");
    }

    [Fact]
    public void ADeniedPermissionSaysHowToGetIt()
    {
        using var connection = new I2cConnection(_bus, 0x48);
        _bus.OpenErrno = 13;
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_buffer, 0, 1), "usermod -aG i2c").MayHaveLanded);
    }

    [Fact]
    public void AGivenDeviceIsKeptUntilDisposeAndHasNoBlocks()
    {
        var connection = new I2cConnection(_bus.CreateDevice(0x50));
        connection.Reopen();
        connection.Write(_buffer, 0, 1);
        Assert.Equal("I2C bus 3, address 0x50", connection.ToString());
        Assert.Throws<NotSupportedException>(() => connection.SelectBlock(1));
        connection.Dispose();
        Assert.Empty(_bus.OpenAddresses);
        Assert.Throws<ObjectDisposedException>(() => connection.Write(_buffer, 0, 1));
    }

    [Fact]
    public void BadArgumentsSendNothing()
    {
        using var connection = new I2cConnection(_bus);
        Assert.Throws<ArgumentOutOfRangeException>(() => new I2cConnection(_bus, 0xEC));
        Assert.Throws<InvalidOperationException>(() => connection.Write(_buffer, 0, 1));
        connection.UseDefaults(0x7F);
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectBlock(1));
        Check.RefusesBadRanges(connection.Write);
        Check.RefusesBadRanges((buffer, offset, count) => connection.WriteRead(_buffer, 0, 1, buffer, offset, count));
        Assert.Empty(_bus.Log);
    }

    [Fact]
    public void ThreadsOnOneBusTakeTurnsAndAllocateNothing()
    {
        _bus.Log = null;
        Check.OnThreads(8, index =>
        {
            using var connection = new I2cConnection(_bus, 0x40 + index);
            byte[] buffer = new byte[1];
            Assert.Equal(0, Allocations.Of(() => connection.WriteRead(buffer, 0, 1, buffer, 0, 1)));
        });
        Assert.Equal(0, _bus.Overlaps);
    }
}
