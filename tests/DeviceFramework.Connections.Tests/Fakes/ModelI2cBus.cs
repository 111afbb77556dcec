using System.Device.I2c;
using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

public enum Adapter
{
    /// <summary>The kernel's i2c-designware, as on a Raspberry Pi 5.</summary>
    RaspberryPi,

    /// <summary>The kernel's i2c-algo-bit.</summary>
    I2cGpio,

    /// <summary>Iot.Device.Bindings' Ft232HI2cBus, which also makes no repeated start.</summary>
    Ft232H,
}

/// <summary>Chip models behind an adapter that reports their refusals in its own words.</summary>
internal sealed class ModelI2cBus(Adapter adapter, SimulatedI2cBus wires) : I2cBus
{
    private readonly Adapter _adapter = adapter;

    public static ModelI2cBus With(Adapter adapter, II2cTarget chip)
    {
        var wires = new SimulatedI2cBus(chip.Clock);
        wires.Attach(chip);
        return new ModelI2cBus(adapter, wires);
    }

    public override I2cDevice CreateDevice(int deviceAddress) =>
        new Device(this, new SimulatedI2cDevice(new SimulatedI2cConnection(wires, deviceAddress)));

    public override void RemoveDevice(int deviceAddress)
    {
    }

    private IOException Refusal(ConnectionException error, bool reading) => new((_adapter, error.Kind) switch
    {
        (Adapter.RaspberryPi, _) => "Error 121 (Remote I/O error) performing I2C data transfer.",
        (Adapter.I2cGpio, ConnectionErrorKind.DataNotAcknowledged) => "Error 5 (Input/output error) performing I2C data transfer.",
        (Adapter.I2cGpio, _) => "Error 6 (No such device or address) performing I2C data transfer.",
        (_, ConnectionErrorKind.DataNotAcknowledged) => "Error writing device on byte 1",
        _ => reading ? "Error reading device while setting up address" : "Error writing device while setting up address",
    });

    private sealed class Device(ModelI2cBus bus, SimulatedI2cDevice chip) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => chip.ConnectionSettings;

        public override void Read(Span<byte> buffer) => Transfer([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => Transfer(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            if (bus._adapter == Adapter.Ft232H)
            {
                Write(writeBuffer);
                Read(readBuffer);
            }
            else
            {
                Transfer(writeBuffer, readBuffer);
            }
        }

        protected override void Dispose(bool disposing)
        {
            chip.Dispose();
            base.Dispose(disposing);
        }

        private void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
        {
            try
            {
                chip.WriteRead(write, read);
            }
            catch (ConnectionException error)
            {
                throw bus.Refusal(error, reading: write.IsEmpty);
            }
        }
    }
}
