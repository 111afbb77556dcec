namespace DeviceFramework.Connections.Tests;

/// <summary>A second address and a changed one, on a connection of its own and on a shared bus.</summary>
public sealed class I2cAddressTests : IDisposable
{
    private readonly FakeI2cBus _bus = new();
    private readonly SharedI2cBus _shared;

    public I2cAddressTests() => _shared = new SharedI2cBus(address => new I2cConnection(_bus, address));

    public void Dispose()
    {
        _shared.Dispose();
        _bus.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TransfersGoToTheSelectedAddressAndThenToTheChangedOne(bool isShared)
    {
        using IExtendedI2cConnection connection = Connect(isShared);
        connection.UseDefaults(0x29);

        connection.SelectAddress(0x1E);
        Assert.Equal(0x1E, Answerer(connection));
        connection.SelectAddress(-1);
        Assert.Equal(0x29, Answerer(connection));
        connection.SelectAddress(0x1E);
        connection.ChangeAddress(0x30);
        Assert.Equal(0x30, Answerer(connection));
        connection.SelectAddress(0x29);
        Assert.Equal(0x29, Answerer(connection));
        connection.SelectAddress(0x1E);
        connection.SelectBlock(0x30 - 0x1E);
        Assert.Equal(0x30, Answerer(connection));
        connection.SelectBlock(0);
        connection.SelectAddress(-1);
        connection.SelectBlock(1);
        Assert.Equal(0x31, Answerer(connection));

        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectAddress(0x7F));
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectAddress(-2));
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.ChangeAddress(-1));
        Assert.Equal(0x31, Answerer(connection));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ChipsOfOneKindLeaveTheirFirstAddressInTurn(bool isShared)
    {
        using IExtendedI2cConnection left = Connect(isShared, 0x29), right = Connect(isShared, 0x29);
        Answerer(left);
        left.ChangeAddress(0x30);
        Answerer(right);
        right.ChangeAddress(0x31);

        foreach (IExtendedI2cConnection recovering in new[] { left, right })
        {
            recovering.SelectAddress(0x29);
            Answerer(recovering);
            recovering.SelectAddress(-1);
        }

        Assert.Equal((0x30, 0x31), (Answerer(left), Answerer(right)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnotherDriverIsRefusedUnlessTheAppGaveTheAddress(bool isShared)
    {
        using IExtendedI2cConnection left = Connect(isShared), given = Connect(isShared, 0x77);
        left.UseDefaults(0x76);
        left.UseDefaults(0x76);
        given.UseDefaults(0x76);
        given.UseDefaults(0x44);

        Assert.Contains("serves another driver", Assert.Throws<InvalidOperationException>(() => left.UseDefaults(0x44)).Message);
        Assert.Equal((0x76, 0x77), (Answerer(left), Answerer(given)));
    }

    [Fact]
    public void AGivenDeviceHasOneAddress()
    {
        using var connection = new I2cConnection(_bus.CreateDevice(0x29));
        connection.SelectAddress(0x29);

        Assert.Contains("0x1E", Assert.Throws<NotSupportedException>(() => connection.SelectAddress(0x1E)).Message);
        Assert.Throws<NotSupportedException>(() => connection.ChangeAddress(0x30));
        Assert.Equal(0x29, Answerer(connection));
    }

    // The fake bus answers with the address.
    private static int Answerer(II2cConnection connection)
    {
        byte[] answer = new byte[1];
        connection.Read(answer, 0, 1);
        return answer[0];
    }

    private IExtendedI2cConnection Connect(bool isShared, int address = -1) => isShared ? _shared.ConnectExtended(address) : new I2cConnection(_bus, address);
}
