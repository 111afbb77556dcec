using DeviceFramework.Portable;
using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

/// <summary>Drivers that hold a chip select or a wire, under the Retry policy.</summary>
public sealed partial class HeldFrameAggregateTests
{
    [Fact]
    public void RetryRepeatsNoPartOfAHeldFrame()
    {
        var chip = new FrameChip();
        var connection = new SimulatedSpiConnection(chip);
        using var flash = new Flash(connection);
        connection.Faults.Inject(Fault.Refuse, afterTransfers: 1);

        Assert.Throws<ConnectionException>(() => flash.ReadStatus());

        Assert.Equal(0xFF, flash.ReadStatus());
        Assert.Equal("[05][0500]", chip.Seen);
    }

    [Fact]
    public void ARefusedSelectionIsRepeatedAndAParasitePoweredChipConverts()
    {
        var connection = new SimulatedOneWireConnection(new WireThermometer { IsParasite = true });
        using var thermometer = new Thermometer(connection);
        connection.Faults.Inject(Fault.Refuse);

        Assert.Equal(25.0625, thermometer.ReadCelsius());
        Assert.Equal(1, connection.Faults.Injected);
    }

    public sealed class FlashDriver(FlashDriver.IPort port)
    {
        public interface IPort
        {
            void HoldChipSelect();

            void ReleaseChipSelect();

            void Write(byte[] buffer, int offset, int count);

            void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count);
        }

        public int ReadStatus()
        {
            byte[] status = new byte[1];
            port.HoldChipSelect();
            try
            {
                port.Write([0x05], 0, 1);
                port.TransferFullDuplex(status, 0, status, 0, 1);
                return status[0];
            }
            finally
            {
                port.ReleaseChipSelect();
            }
        }

        public static class Traits
        {
            public static class Spi;
        }
    }

    public sealed class ThermometerDriver(ThermometerDriver.IPort port)
    {
        public interface IPort
        {
            void SelectChip();

            void ReleaseWire();

            void Write(byte[] buffer, int offset, int count);

            void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount);

            void Wait(int milliseconds);
        }

        public double ReadCelsius()
        {
            port.SelectChip();
            try
            {
                port.Write([0x44], 0, 1);
                port.Wait(750);
            }
            finally
            {
                port.ReleaseWire();
            }

            byte[] bytes = new byte[2];
            port.WriteRead([0xBE], 0, 1, bytes, 0, 2);
            return (short)((bytes[1] << 8) | bytes[0]) / 16.0;
        }

        public static class Traits
        {
            public static class OneWire;
        }
    }

    [Aggregate(typeof(IExtendedSpiConnection), typeof(FlashDriver), typeof(Retry))]
    private sealed partial class Flash;

    [Aggregate(typeof(IOneWireConnection), typeof(ThermometerDriver), typeof(Retry))]
    private sealed partial class Thermometer;
}
