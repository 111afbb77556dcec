using DeviceFramework.Portable;
using nanoFramework.Device.OneWire;

namespace DeviceFramework.NanoConnections.Tests;

public sealed class NanoOneWireOnStm32Tests() : NanoOneWireTests(Firmware.Stm32)
{
    [Fact]
    public void FirmwareThatWouldHangIsRefusedByName() =>
        Assert.Contains("1-Wire: STM32", Assert.Throws<NotSupportedException>(() => new OneWireBus()).Message);

    private protected override OneWireBus Open()
    {
        Board.OneWire.IsRepaired = true;
        return new OneWireBus(new OneWireHost());
    }
}

public sealed class NanoOneWireOnEsp32Tests() : NanoOneWireTests(Firmware.Esp32)
{
    [Fact]
    public void ASecondBusIsRefusedAndDoesNotHarmTheFirst()
    {
        Add(WireThermometer.First);
        using (OneWireBus bus = Open())
        {
            Assert.Single(bus.Search());
            Assert.Contains("one wire", Assert.Throws<InvalidOperationException>(() => new OneWireBus()).Message);
            Board.OneWire.RunFinalizers();
            Assert.Single(bus.Search());
        }

        using OneWireBus next = Open();
        Assert.Single(next.Search());
    }

    [Fact]
    public void AMissingEchoIsNotTakenForAChip()
    {
        Board.OneWire.HearsEcho = false;
        using var bus = new OneWireBus();
        using var connection = new OneWireConnection(bus);

        Check.Fails(ConnectionErrorKind.Other, () => connection.ResetWire(), "RX");
    }

    [Fact]
    public void TheWireOutlivesTheFinalizerOfAHostThatFailedToOpen()
    {
        Add(WireThermometer.First);
        using var bus = new OneWireBus();
        using var connection = new OneWireConnection(bus);
        Board.OneWire.HasPins = false;
        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => Temperature(connection), "COM3_TX").MayHaveLanded);
        Board.OneWire.HasPins = true;
        Temperature(connection);

        Board.OneWire.RunFinalizers();

        Assert.False(Check.Fails(ConnectionErrorKind.Other, () => Temperature(connection)).MayHaveLanded);
        Assert.Equal(0x0550, Temperature(connection));
    }
}

public abstract class NanoOneWireTests(Firmware firmware) : BoardTests(firmware)
{
    [Fact]
    public void ASearchFindsEachChipAndItsCodeSelectsIt()
    {
        ulong[] roms = [WireThermometer.First, WireThermometer.Second, WireThermometer.Third, WireThermometer.Fourth];
        Array.ForEach(roms, Add);
        using OneWireBus bus = Open();
        Assert.Equal(roms, bus.Search());
        using OneWireConnection first = new(bus, roms[0]), third = new(bus, roms[2]);

        third.SelectChip();
        third.Write([WireThermometer.Convert], 0, 1);
        Assert.False(third.ReadBit());
        Clock.Wait(750);
        Assert.True(third.ReadBit());
        third.ReleaseWire();

        Assert.Equal((0x0550, 0x0191), (Temperature(first), Temperature(third)));
    }

    [Fact]
    public void AShortCircuitIsNotTakenForAChip()
    {
        Board.OneWire.Wire.IsHeldLow = true;
        using OneWireBus bus = Open();
        using var connection = new OneWireConnection(bus);

        Check.Fails(ConnectionErrorKind.Other, () => connection.ResetWire(), "short circuit");
        Check.Fails(ConnectionErrorKind.Other, () => Temperature(connection), "short circuit");
        Check.Fails(ConnectionErrorKind.Other, () => bus.Search(), "short circuit");
    }

    private protected static int Temperature(OneWireConnection connection)
    {
        byte[] bytes = [WireThermometer.ReadScratchpad, 0];
        connection.WriteRead(bytes, 0, 1, bytes, 0, 2);
        return (bytes[1] << 8) | bytes[0];
    }

    private protected virtual OneWireBus Open() => new();

    private protected void Add(ulong rom) => Board.OneWire.Wire.Attach(new WireThermometer(Clock, rom));
}
