using System.Device.Spi;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's one SPI bus, whose chips are each selected by a pin.</summary>
public abstract class NativeSpi(BoardDouble board, int mostDevices) : INativeSpi
{
    public const int Bus = 1;

    private readonly List<ISpiTarget> _selected = [];

    /// <summary>The open devices, oldest first.</summary>
    public List<SpiConnectionSettings> Devices { get; } = [];

    /// <summary>What each transfer is to throw.</summary>
    public Exception Failure { get; set; }

    protected BoardDouble Board => board;

    /// <summary>Wires a chip to the bus. Its chip select has no pull-up, so a pin that floats selects it.</summary>
    public void Attach(int selectPin, ISpiTarget chip, bool selectsWhenHigh = false) => board.Gpio.Watch(selectPin, level =>
    {
        chip.CatchUp();
        if (level == !selectsWhenHigh)
        {
            if (_selected.Remove(chip))
            {
                chip.SpiDeselect();
            }
        }
        else if (!_selected.Contains(chip))
        {
            _selected.Add(chip);
            chip.SpiSelect();
        }
    });

    public void Open(SpiConnectionSettings device)
    {
        if (device.BusId != Bus || Devices.Count == mostDevices)
        {
            throw new ArgumentException("No such bus, or it is full.");
        }

        // "No line" is a line too.
        if (Devices.Exists(other => other.ChipSelectLine == device.ChipSelectLine))
        {
            throw new NotSupportedException();
        }

        if (device.ChipSelectLine >= 0)
        {
            board.Gpio.Open(device.ChipSelectLine);
        }

        // Opening sends the chip four bytes.
        Devices.Add(device);
        Select(device, true);
        Move(device, new SpanByte(new byte[2], 0, 2), new SpanByte(new byte[2], 0, 2), fullDuplex: false);
        Select(device, false);
    }

    public void Transfer(SpiConnectionSettings device, SpanByte write, SpanByte read, bool fullDuplex)
    {
        if (Failure != null)
        {
            throw Failure;
        }

        if (Math.Max(Math.Max(write.Start, write.Length), Math.Max(read.Start, read.Length)) > short.MaxValue)
        {
            board.Harm("An SPI offset or length did not fit in 16 signed bits.");
        }

        board.BeginTransfer();
        try
        {
            Select(device, true);
            Move(device, write, read, fullDuplex);
            Select(device, false);
        }
        finally
        {
            board.EndTransfer();
        }
    }

    public void Close(SpiConnectionSettings device)
    {
        if (board.IsTransferring)
        {
            board.Harm("An SPI device was closed during a transfer.");
        }

        Devices.Remove(device);
        if (device.ChipSelectLine >= 0)
        {
            board.Gpio.Close(device.ChipSelectLine);
        }

        if (Devices.Count == 0)
        {
            CloseBus();
        }
    }

    protected virtual void CloseBus()
    {
    }

    protected abstract void Move(SpiConnectionSettings device, SpanByte write, SpanByte read, bool fullDuplex);

    /// <summary>Clocks bytes out, then zeros up to the count, and returns those that came in meanwhile.</summary>
    protected byte[] Exchange(SpiConnectionSettings clocking, ReadOnlySpan<byte> sent, int count)
    {
        byte[] received = new byte[count];
        Array.Fill(received, (byte)0xFF);
        foreach (ISpiTarget chip in _selected)
        {
            if (!chip.AcceptsSpiClock((int)clocking.Mode, clocking.ClockFrequency))
            {
                board.Harm($"{chip.GetType().Name} was clocked in {clocking.Mode} at {clocking.ClockFrequency} Hz.");
            }

            for (int i = 0; i < count; i++)
            {
                received[i] &= chip.SpiTransfer(i < sent.Length ? sent[i] : (byte)0);
            }
        }

        board.Clock.Advance(count * 8_000_000L / clocking.ClockFrequency);
        return received;
    }

    private void Select(SpiConnectionSettings device, bool isSelected)
    {
        if (device.ChipSelectLine >= 0)
        {
            board.Gpio.Drive(device.ChipSelectLine, isSelected == (bool)device.ChipSelectLineActiveState);
        }
    }
}

internal sealed class Esp32Spi(BoardDouble board) : NativeSpi(board, mostDevices: 3)
{
    private const int MostBytes = 16_384;

    private SpiConnectionSettings _first;

    protected override void Move(SpiConnectionSettings device, SpanByte write, SpanByte read, bool fullDuplex)
    {
        int count = fullDuplex ? Math.Max(write.Length, read.Length) : write.Length + read.Length;
        if (count > MostBytes)
        {
            throw new ArgumentException("The transfer is too long.");
        }

        // Every device has the mode and speed of the one that opened the bus.
        _first ??= device;
        byte[] received = Exchange(_first, write.Bytes, count);
        if (!fullDuplex)
        {
            received.AsSpan(write.Length).CopyTo(read.Bytes);
        }
        else if (read.Array != null && !received.AsSpan().TryCopyTo(read.Array.AsSpan(read.Start)))
        {
            // All that comes in is stored, however short the read span is.
            Board.Harm("An SPI transfer overwrote the memory behind its read buffer.");
        }
    }

    protected override void CloseBus() => _first = null;
}

internal sealed class Stm32Spi(BoardDouble board) : NativeSpi(board, mostDevices: 5)
{
    private Memory<byte> _write;
    private Memory<byte> _read;

    protected override void Move(SpiConnectionSettings device, SpanByte write, SpanByte read, bool fullDuplex)
    {
        if (Board.I2c.Devices > 0)
        {
            Board.Harm("SPI took the DMA streams of an open I2C bus.");
        }

        // A null buffer leaves the last transfer's pointer and length in place.
        _write = write.Array == null ? _write : write.Array.AsMemory(write.Start, write.Length);
        _read = read.Array == null ? _read : read.Array.AsMemory(read.Start, read.Length);
        if (read.Array == null && !_read.IsEmpty)
        {
            Board.Harm("An SPI write overwrote the memory of an earlier read.");
        }

        if (fullDuplex && !_write.IsEmpty && !_read.IsEmpty)
        {
            if (_write.Length != _read.Length)
            {
                Board.Harm("An SPI transfer ran past the shorter of its buffers.");
            }

            Exchange(device, _write.Span, _read.Length).CopyTo(_read);
        }
        else
        {
            Exchange(device, _write.Span, _write.Length + _read.Length).AsMemory(_write.Length).CopyTo(_read);
        }
    }
}
