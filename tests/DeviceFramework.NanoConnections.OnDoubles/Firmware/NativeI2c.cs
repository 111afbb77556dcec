using System.Device.I2c;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's one I2C bus, whose transfers go to a simulated connection.</summary>
public abstract class NativeI2c(BoardDouble board) : INativeI2c
{
    public const int Bus = 1;

    /// <summary>Its address is set for each transfer, so it reaches every chip on its bus.</summary>
    public SimulatedI2cConnection Wires { get; set; } = new(new SimulatedI2cBus(board.Clock));

    /// <summary>A status to report, whatever happened.</summary>
    public I2cTransferStatus? ForcedStatus { get; set; }

    /// <summary>How many devices the firmware believes to be open.</summary>
    public int Devices { get; protected set; }

    protected BoardDouble Board => board;

    public void Open(I2cConnectionSettings device)
    {
        if (device.BusId != Bus)
        {
            throw new ArgumentException("No such bus.");
        }

        Count(device.BusSpeed switch { I2cBusSpeed.StandardMode => 100_000, I2cBusSpeed.FastMode => 400_000, _ => 1_000_000 });
    }

    public I2cTransferStatus Transmit(I2cConnectionSettings device, SpanByte write, SpanByte read)
    {
        board.BeginTransfer();
        try
        {
            Wires.Address = device.DeviceAddress;
            I2cTransferStatus status = Transmit(write, read);
            return ForcedStatus ?? status;
        }
        finally
        {
            board.EndTransfer();
        }
    }

    public void Close(I2cConnectionSettings device)
    {
        if (board.IsTransferring)
        {
            board.Harm("An I2C device was closed during a transfer.");
        }

        Uncount();
    }

    protected abstract void Count(int hertz);

    protected abstract void Uncount();

    protected abstract I2cTransferStatus Transmit(SpanByte write, SpanByte read);

    /// <summary>Neither firmware tells a refused byte from a refused address.</summary>
    protected I2cTransferStatus Move(Span<byte> write, Span<byte> read, I2cTransferStatus onTimeout)
    {
        byte[] received = new byte[read.Length];
        try
        {
            Wires.WriteRead(write.IsEmpty ? null : write.ToArray(), 0, write.Length, received, 0, received.Length);
            received.CopyTo(read);
            return I2cTransferStatus.FullTransfer;
        }
        catch (ConnectionException error)
        {
            return error.Kind switch
            {
                ConnectionErrorKind.AddressNotAcknowledged or ConnectionErrorKind.DataNotAcknowledged => I2cTransferStatus.SlaveAddressNotAcknowledged,
                ConnectionErrorKind.Timeout => onTimeout,
                _ => I2cTransferStatus.UnknownError,
            };
        }
    }
}

internal sealed class Esp32I2c(BoardDouble board) : NativeI2c(board)
{
    // The device that opens last sets the speed for all.
    protected override void Count(int hertz)
    {
        Wires.Bus.Hertz = hertz;
        Devices++;
    }

    protected override void Uncount() => Devices = Math.Max(0, Devices - 1);

    protected override I2cTransferStatus Transmit(SpanByte write, SpanByte read)
    {
        if (Devices == 0)
        {
            throw new InvalidOperationException();
        }

        // The profile has the limit on clock stretching.
        Wires.Profile = TargetProfile.Esp32;
        long start = Board.Clock.Milliseconds;
        I2cTransferStatus status = Move(write.Bytes, read.Bytes, I2cTransferStatus.ClockStretchTimeout);
        return Board.Clock.Milliseconds - start > 1000 ? I2cTransferStatus.ClockStretchTimeout : status;
    }
}

internal sealed class Stm32I2c(BoardDouble board) : NativeI2c(board)
{
    private const int F091Slowdown = 6;

    private double _allowedMillisecondsPerByte;

    protected override void Count(int hertz)
    {
        if (Devices > 0)
        {
            Board.Harm("A second I2C device was set up through a null pointer.");
            return;
        }

        Devices = 1;
        Wires.Bus.Hertz = Math.Min(hertz, 400_000) / F091Slowdown;
        _allowedMillisecondsPerByte = hertz == 100_000 ? 0.1 : 0.02;
    }

    protected override void Uncount() => Devices = 0;

    protected override I2cTransferStatus Transmit(SpanByte write, SpanByte read)
    {
        if (Devices == 0)
        {
            Board.Harm("An I2C transfer used a bus that had been stopped.");
            return I2cTransferStatus.UnknownError;
        }

        if (Board.Spi.Devices.Count > 0)
        {
            Board.Harm("I2C took the DMA streams of an open SPI bus.");
        }

        // Each length is kept in a byte.
        Span<byte> sent = write.Bytes[..(byte)write.Length];
        Span<byte> received = read.Bytes[..(byte)read.Length];
        double allowed = Math.Max(20, _allowedMillisecondsPerByte * (sent.Length + received.Length + 1));
        long start = Board.Clock.Microseconds;
        I2cTransferStatus status = Move(sent, received, I2cTransferStatus.UnknownError);
        return Board.Clock.Microseconds - start > allowed * 1000 ? I2cTransferStatus.UnknownError : status;
    }
}
