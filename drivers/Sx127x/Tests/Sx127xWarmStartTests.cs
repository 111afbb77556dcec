using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sx127xWarmStartTests
{
    private readonly Sx127xModel _chip = new();

    [Fact]
    public void ThePacketThatWokeTheHostIsKeptAndTheReceiverStaysOn()
    {
        new Device(Connect(), 433_500_000, _chip.Dio0).StartListening();
        _chip.Hear([0xCA, 0xFE, 0x07]);
        Assert.True(_chip.Dio0.Read());

        using var radio = Device.Reattach(Connect(), 433_500_000, _chip.Dio0, _chip.ResetPin);

        Assert.Equal([0xCA, 0xFE, 0x07], Receive(radio));
        _chip.Hear([0x01]);
        Assert.Equal([0x01], Receive(radio));
    }

    [Fact]
    public void ASleepingRadioKeepsTheSettingsOfBothModems()
    {
        var before = new Device(Connect());
        before.EnterLoRa().SetSpreadingFactor(11);
        before.EnterLoRa().SetImplicitHeader(3);
        before.Send([1, 2, 3]);
        before.EnterFsk().SetSyncWord([0x2D, 0xD4]);
        before.EnterFsk().SetReceiveLimit(20);
        before.StartListening();
        before.EnterSleep();

        using var radio = Device.Reattach(Connect());
        Assert.Equal(Device.OperatingMode.Sleep, radio.Mode);
        radio.EnterFsk();
        radio.EnterLoRa();
        _chip.PowerCycle();
        radio.Recover();

        radio.Send([4, 5, 6]);
        Assert.Equal((11, 1), (_chip.Peek(Sx127xModel.LoRaPage + 0x1E) >> 4, _chip.Peek(Sx127xModel.LoRaPage + 0x1D) & 1));
        radio.EnterFsk().StartListening();
        Assert.Equal((0x2D, 0xD4, 20), (_chip.Peek(0x28), _chip.Peek(0x29), _chip.Peek(0x32)));
    }

    [Fact]
    public void AModemThatARecoveryResetBeforeItWasEnteredGetsTheDriversDefaults()
    {
        new Device(Connect()).EnterSleep();
        using var radio = Device.Reattach(Connect());
        _chip.PowerCycle();
        radio.Recover();

        radio.EnterLoRa();

        // Factor 7 with a CRC. The chip's own default has none.
        Assert.Equal(0x74, _chip.Peek(Sx127xModel.LoRaPage + 0x1E));
    }

    [Theory]
    [InlineData(true, 0xD0)]
    [InlineData(false, 0x90)]
    public void TheAppSaysWhetherAnFskModemThatLooksUnusedWhitens(bool whitening, int packetConfig)
    {
        _ = new Device(Connect());

        Device.Reattach(Connect(), fskWhitening: whitening).EnterFsk();

        Assert.Equal(packetConfig, _chip.Peek(0x30));
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        _ = new Device(Connect());
        _chip.Poke(0x42, 0x22);

        Assert.Contains("got 0x22", Assert.Throws<IOException>(() => Device.Reattach(Connect())).Message);
    }

    private static byte[] Receive(Device radio)
    {
        byte[] buffer = new byte[255];
        Assert.True(radio.TryReceive(buffer, 100, out Sx127x.Packet packet));
        return buffer[..packet.Length];
    }

    private SimulatedSpiConnection Connect() => new(_chip);

    [Aggregate(typeof(ISpiConnection), typeof(Sx127x))]
    private sealed partial class Device;
}
