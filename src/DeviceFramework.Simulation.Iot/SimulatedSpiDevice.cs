using System.Device.Spi;

namespace DeviceFramework.Simulation;

/// <summary>A model as an <see cref="SpiDevice"/>. Real time is added to its clock before each transfer.</summary>
public sealed class SimulatedSpiDevice : SpiDevice
{
    private readonly RealTimeFollower _time;

    /// <summary>Presents a model.</summary>
    /// <param name="model">The chip.</param>
    /// <param name="settings">The mode and speed, which the chip must take. Without them it takes any transfer.</param>
    public SimulatedSpiDevice(ISpiTarget model, SpiConnectionSettings? settings = null)
    {
        Connection = settings == null ? new(model) : new(model, (int)settings.Mode, settings.ClockFrequency);
        ConnectionSettings = settings ?? new SpiConnectionSettings(0, 0);
        _time = new RealTimeFollower(model.Clock);
    }

    /// <summary>The connection underneath, with its counters, log and faults.</summary>
    public SimulatedSpiConnection Connection { get; }

    /// <inheritdoc/>
    public override SpiConnectionSettings ConnectionSettings { get; }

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
    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        if (writeBuffer.Length != readBuffer.Length)
        {
            throw new ArgumentException("A full-duplex transfer needs two buffers of the same length.", nameof(readBuffer));
        }

        byte[] bytes = writeBuffer.ToArray();
        _time.CatchUp();
        Connection.TransferFullDuplex(bytes, 0, bytes, 0, bytes.Length);
        bytes.CopyTo(readBuffer);
    }

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        Connection.Dispose();
        base.Dispose(disposing);
    }
}
