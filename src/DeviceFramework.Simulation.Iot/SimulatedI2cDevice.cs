using System.Device.I2c;

namespace DeviceFramework.Simulation;

/// <summary>A model as an <see cref="I2cDevice"/>. Real time is added to its clock before each transfer; a refusal is an IOException, as on Linux.</summary>
public sealed class SimulatedI2cDevice : I2cDevice
{
    private readonly RealTimeFollower _time;

    /// <summary>Presents a model, on a bus of its own.</summary>
    /// <param name="model">The chip.</param>
    /// <param name="address">By default the model's.</param>
    public SimulatedI2cDevice(II2cTarget model, int address = -1)
        : this(new SimulatedI2cConnection(model, address))
    {
    }

    /// <summary>Presents a connection that has an address, and owns it.</summary>
    public SimulatedI2cDevice(SimulatedI2cConnection connection)
    {
        Connection = connection;
        _time = new RealTimeFollower(connection.Clock);
    }

    /// <summary>The connection underneath, with its counters, log and faults.</summary>
    public SimulatedI2cConnection Connection { get; }

    /// <inheritdoc/>
    public override I2cConnectionSettings ConnectionSettings => new(1, Connection.Address);

    /// <inheritdoc/>
    public override void Read(Span<byte> buffer)
    {
        byte[] read = new byte[buffer.Length];
        _time.CatchUp();
        Connection.Read(read, 0, read.Length);
        read.CopyTo(buffer);
    }

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _time.CatchUp();
        Connection.Write(buffer.ToArray(), 0, buffer.Length);
    }

    /// <inheritdoc/>
    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        byte[] read = new byte[readBuffer.Length];
        _time.CatchUp();
        Connection.WriteRead(writeBuffer.ToArray(), 0, writeBuffer.Length, read, 0, read.Length);
        read.CopyTo(readBuffer);
    }

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        Connection.Dispose();
        base.Dispose(disposing);
    }
}
