using System.Device.Spi;

namespace DeviceFramework.Simulation.Tests;

public sealed class RegisterAndSpiTests
{
    private readonly MemoryModel _chip = new();

    [Fact]
    public void OneFileServesBothBusesAndItsPointerMovesOnAndWraps()
    {
        SimulatedI2cConnection i2c = new(_chip);
        SimulatedSpiConnection spi = new(_chip);

        i2c.Write("7E 01 02 03");
        spi.Write("01 04");

        Assert.Equal("01 02", spi.Ask("FE", 2));
        Assert.Equal("03 04", i2c.Read(2));
    }

    [Fact]
    public void AWideRegisterMovesHighByteFirstAndHalfAWriteIsDropped()
    {
        var chip = new MemoryModel(registerBytes: 2);
        var connection = new SimulatedI2cConnection(chip);

        connection.Write("01 85 83 12");

        Assert.Equal((0x8583, 0), (chip.Peek(1), chip.Peek(2)));
        Assert.Equal("85 83 00", connection.Ask("01", 3));
    }

    [Fact]
    public void WritesCanBePairsOfAddressAndValue()
    {
        _chip.Pairs = true;

        new SimulatedI2cConnection(_chip).Write("05 AA 02 BB");

        Assert.Equal((0xAA, 0xBB, 0), (_chip.Peek(5), _chip.Peek(2), _chip.Peek(6)));
    }

    [Fact]
    public void AChipThatDoesNotRespondRefusesOnI2cAndFloatsOnSpi()
    {
        _chip.Silent = true;

        Assert.False(new SimulatedI2cConnection(_chip).TryWrite([0], 0, 1));
        Assert.Equal("FF", new SimulatedSpiConnection(_chip).Ask("80", 1));
    }

    [Fact]
    public void TheWrongClockModeFailsAndTheSpeedSetsTheTime()
    {
        SimulatedSpiConnection right = new(_chip, clockMode: 0), wrong = new(_chip);
        right.UseDefaults(3, 100_000);
        wrong.UseDefaults(3, 100_000);

        right.Ask("80", 2);

        Assert.Equal(240, _chip.Clock.Microseconds);
        Assert.Contains("mode 3", Wire.Fails(ConnectionErrorKind.Other, () => wrong.Read(1)).Message);
    }

    [Fact]
    public void AnAbsentSpiChipReadsAsOneByteAndTakesNoWrite()
    {
        var connection = new SimulatedSpiConnection(_chip) { StuckAt = 0xFF };

        connection.Write("00 11");

        Assert.Equal(("FF FF", 0), (connection.Ask("80", 2), _chip.Peek(0)));
    }

    [Fact]
    public void TheI2cDeviceAdapterMovesBytesAndFollowsRealTime()
    {
        using var device = new SimulatedI2cDevice(_chip);
        byte[] read = new byte[1];
        device.Write([4, 0x11, 0x22]);
        _chip.Clock.Wait(3_600_000);

        Thread.Sleep(30);
        device.WriteRead([4], read);

        Assert.Equal((0x11, 0x22, 0x50), (read[0], device.ReadByte(), device.ConnectionSettings.DeviceAddress));
        Assert.InRange(_chip.Clock.Milliseconds, 3_600_020, 4_000_000);
        Assert.ThrowsAny<IOException>(() => new SimulatedI2cDevice(_chip, 0x51).ReadByte());
    }

    [Fact]
    public void TheSpiDeviceAdapterIsFullDuplex()
    {
        using var device = new SimulatedSpiDevice(_chip);
        byte[] read = new byte[3];
        device.Write([4, 0x11, 0x22]);

        device.TransferFullDuplex([0x84, 0, 0], read);

        Assert.Equal("FF 11 22", Hex.Text(read));
        Assert.ThrowsAny<IOException>(() => new SimulatedSpiDevice(_chip, new(0, 0) { Mode = SpiMode.Mode1 }).WriteByte(0));
    }

    [Fact]
    public void NoTransferAllocates()
    {
        SimulatedI2cConnection i2c = new(_chip);
        SimulatedSpiConnection spi = new(_chip);
        SimulatedSerialConnection serial = new(new BeaconModel());
        byte[] buffer = new byte[8];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 200; i++)
            {
                i2c.WriteRead(buffer, 0, 1, buffer, 0, 8);
                spi.WriteRead(buffer, 0, 1, buffer, 0, 8);
                serial.Write(buffer, 0, 8);
                serial.Read(buffer, 0, 8, 100);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }
}
