using DeviceFramework.Models;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoI2cAddressOnEsp32Tests() : NanoI2cAddressTests(Firmware.Esp32);

public sealed class NanoI2cAddressOnStm32Tests() : NanoI2cAddressTests(Firmware.Stm32);

public abstract class NanoI2cAddressTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void TransfersGoToTheSelectedAddressAndThenToTheChangedOne()
    {
        OnI2c(new At24cModel(Clock));
        using var connection = new I2cConnection(1, 0x29);
        Assert.False(connection.TryRead(Buffer, 0, 1));

        connection.SelectAddress(0x1E);
        connection.SelectAddress(0x50);
        Assert.True(connection.TryRead(Buffer, 0, 1));
        connection.SelectAddress(-1);
        Check.Fails(ConnectionErrorKind.AddressNotAcknowledged, () => connection.Read(Buffer, 0, 1), "0x29");
        connection.ChangeAddress(0x50);
        connection.SelectAddress(-1);
        Assert.True(connection.TryRead(Buffer, 0, 1));

        Assert.Throws<ArgumentOutOfRangeException>(() => connection.SelectAddress(0x80));
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.ChangeAddress(-1));
    }

    [Fact]
    public void AnotherDriverIsRefusedUnlessTheAppGaveTheAddress()
    {
        using I2cConnection left = new(1), given = new(1, 0x77);
        left.UseDefaults(0x76);
        left.UseDefaults(0x76);
        given.UseDefaults(0x76);
        given.UseDefaults(0x44);

        Assert.Contains("0x76: this connection serves another driver", Assert.Throws<InvalidOperationException>(() => left.UseDefaults(0x44)).Message);
    }
}
