using DeviceFramework.Portable;

namespace DeviceFramework.Connections.Tests;

/// <summary>A UART as the 1-Wire master, over a real pseudo-terminal.</summary>
public sealed partial class OneWireTests : IDisposable
{
    private const string PowerOnScratchpad = "50 05 4B 46 7F FF 0C 10 1C";

    private readonly OneWireLine _line = new();
    private readonly OneWireBus _bus;

    public OneWireTests() => _bus = new OneWireBus(_line.PortName, Peer.Patience);

    public void Dispose()
    {
        _bus.Dispose();
        _line.Dispose();
        Assert.Empty(_line.BadPulses);
    }

    [Fact]
    public void ADriverReadsTheOnlyChipOnTheWire()
    {
        Add(WireThermometer.First);
        using var sensor = new Sensor(new OneWireConnection(_bus));

        Assert.Equal(PowerOnScratchpad, Hex.Text(sensor.ReadScratchpad()));
    }

    [Fact]
    public void ASearchFindsEachChipAndItsCodeSelectsIt()
    {
        Add(WireThermometer.Second);
        Add(WireThermometer.First);
        Assert.Equal([WireThermometer.First, WireThermometer.Second], _bus.Search());
        using OneWireConnection first = new(_bus, WireThermometer.First), second = new(_bus, WireThermometer.Second);

        second.Write([WireThermometer.WriteScratchpad, 0x11, 0x22, 0x1F], 0, 4);

        Assert.Equal(PowerOnScratchpad, Scratchpad(first));
        Assert.StartsWith("50 05 11 22 1F", Scratchpad(second));
    }

    [Fact]
    public async Task OtherThreadsWaitWhileAParasitePoweredChipConverts()
    {
        Add(WireThermometer.First).IsParasite = true;
        Add(WireThermometer.Second);
        using OneWireConnection parasite = new(_bus, WireThermometer.First), neighbour = new(_bus, WireThermometer.Second);
        parasite.SelectChip();
        parasite.Write([WireThermometer.ReadPowerSupply], 0, 1);
        Assert.False(parasite.ReadBit());

        parasite.SelectChip();
        parasite.Write([WireThermometer.Convert], 0, 1);
        Task<string> other = Task.Factory.StartNew(() => Scratchpad(neighbour), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Check.OnThreads(1, _ => Assert.Throws<InvalidOperationException>(parasite.ReleaseWire));
        Thread.Sleep(100);
        _line.Wire.Clock.Wait(750);
        parasite.ReleaseWire();

        Assert.Equal(PowerOnScratchpad, await other);
        Assert.StartsWith("91 01", Scratchpad(parasite));
    }

    [Fact]
    public void AnEmptyWireAndAShortCircuitAreToldApart()
    {
        using var connection = new OneWireConnection(_bus);
        Assert.False(connection.ResetWire());

        _line.SendNoise();
        Thread.Sleep(200);
        Assert.False(Check.Fails(ConnectionErrorKind.AddressNotAcknowledged, () => Scratchpad(connection), "presence", _line.PortName).MayHaveLanded);

        _line.Wire.IsHeldLow = true;
        Check.Fails(ConnectionErrorKind.Other, () => Scratchpad(connection), "held low");
    }

    [Fact]
    public void AnAdapterThatHearsNoEchoTimesOut()
    {
        _line.HasEcho = false;
        using var bus = new OneWireBus(_line.PortName, timeoutMilliseconds: 50);

        Assert.False(Check.Fails(ConnectionErrorKind.Timeout, () => bus.Search(), "RX and TX").MayHaveLanded);
    }

    [Fact]
    public void AnAdapterWorksAgainOnceItIsPluggedBackIn()
    {
        Add(WireThermometer.First);
        using var connection = new OneWireConnection(_bus);
        Assert.True(connection.ResetWire());

        _line.Unplug();
        Check.Fails(ConnectionErrorKind.Disconnected, () => Scratchpad(connection), "gone");
        Check.Fails(ConnectionErrorKind.Disconnected, () => Scratchpad(connection), "no such port");
        _line.PlugIn();

        Assert.Equal(PowerOnScratchpad, Scratchpad(connection));
    }

    [Fact]
    public void MisuseGetsAClearError()
    {
        var connection = new OneWireConnection(_bus);
        Check.RefusesBadRanges(connection.Write);
        Assert.Contains("CRC", Assert.Throws<ArgumentException>(() => new OneWireConnection(_bus, 0x28)).Message);
        Assert.Contains("SelectChip", Assert.Throws<InvalidOperationException>(() => connection.Read(new byte[1], 0, 1)).Message);

        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.ResetWire());
        _bus.Dispose();
        Assert.Throws<ObjectDisposedException>(() => _bus.Search());
    }

    private static string Scratchpad(OneWireConnection connection)
    {
        byte[] bytes = new byte[9];
        connection.WriteRead([WireThermometer.ReadScratchpad], 0, 1, bytes, 0, 9);
        return Hex.Text(bytes);
    }

    private WireThermometer Add(ulong rom)
    {
        var chip = new WireThermometer(_line.Wire.Clock, rom);
        _line.Wire.Attach(chip);
        return chip;
    }

    public sealed class ScratchpadDriver(ScratchpadDriver.IPort port)
    {
        public interface IPort
        {
            void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount);
        }

        public byte[] ReadScratchpad()
        {
            byte[] bytes = new byte[9];
            port.WriteRead([0xBE], 0, 1, bytes, 0, 9);
            return bytes;
        }

        public static class Traits
        {
            public static class OneWire;
        }
    }

    [Aggregate(typeof(IOneWireConnection), typeof(ScratchpadDriver))]
    private sealed partial class Sensor;
}
