namespace DeviceFramework.Captures;

internal sealed class I2cDecoder(Capture capture) : BusDecoder(capture, "i2c")
{
    private readonly List<byte> _data = [];
    private TraceEvent? _start;
    private int _address;
    private bool _isRead;
    private bool _isRefused;

    public override CapturedTransfer? Take(TraceEvent next)
    {
        int colon = next.Text.IndexOf(':', StringComparison.Ordinal);
        ReadOnlySpan<char> kind = (colon < 0 ? next.Text : next.Text.AsSpan(0, colon)).Trim();
        ReadOnlySpan<char> value = next.Text.AsSpan(colon + 1).Trim();
        if (Is(kind, "Address read") || Is(kind, "Address write"))
        {
            CapturedTransfer? previous = Finish();
            (_start, _address, _isRead, _isRefused) = (next, ByteOf(value, next), Is(kind, "Address read"), false);
            return _address <= 0x7F
                ? previous
                : throw Capture.Error(next.Line, $"0x{_address:X2} is not a 7-bit address. Decode with address_format=shifted.");
        }

        if (Is(kind, "Data read") || Is(kind, "Data write"))
        {
            Append(_data, ByteOf(value, next), next);
        }
        else if (Is(kind, "NACK"))
        {
            // The host ends a read with a NACK of its own.
            _isRefused |= !_isRead || _data.Count == 0;
        }
        else if (Is(kind, "Stop") || Is(kind, "Start") || Is(kind, "Start repeat"))
        {
            return Finish();
        }
        else if (Is(next.Row, "Address/Data") && !Is(kind, "ACK") && !Is(kind, "Read") && !Is(kind, "Write"))
        {
            // Passing over what was a byte would move those after it to other registers.
            throw Capture.Error(next.Line, $"{Capture.Quote(next.Text)} is not one of the I2C decoder's annotations.");
        }

        return null;
    }

    public override CapturedTransfer? Finish()
    {
        CapturedTransfer? transfer = _start is { } start
            ? new I2cTransfer(_address, _isRead, [.. _data], !_isRefused) { Line = start.Line, Microseconds = start.Microseconds }
            : null;
        _start = null;
        _data.Clear();
        return transfer;
    }
}

internal sealed class SpiDecoder(Capture capture) : BusDecoder(capture, "spi")
{
    private TraceEvent _start;
    private byte[]? _mosi;
    private byte[]? _miso;

    public override CapturedTransfer? Take(TraceEvent next)
    {
        bool isMosi = next.Row.StartsWith("MOSI transfer", StringComparison.OrdinalIgnoreCase);
        if (!isMosi && !next.Row.StartsWith("MISO transfer", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        // The two wires of one chip select have the same time.
        CapturedTransfer? previous = (isMosi ? _mosi : _miso) != null || !next.Microseconds.Equals(_start.Microseconds) ? Finish() : null;
        if (_mosi == null && _miso == null)
        {
            _start = next;
        }

        var data = new List<byte>();
        foreach (string word in next.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            Append(data, ByteOf(word, next, " Decode with wordsize=8."), next);
        }

        (isMosi ? ref _mosi : ref _miso) = [.. data];
        return previous ?? (_mosi != null && _miso != null ? Finish() : null);
    }

    public override CapturedTransfer? Finish()
    {
        (byte[] mosi, byte[] miso) = (_mosi ?? [], _miso ?? []);
        (_mosi, _miso) = (null, null);
        if (mosi.Length > 0 && miso.Length > 0 && mosi.Length != miso.Length)
        {
            throw Capture.Error(_start.Line, $"one chip select has {mosi.Length} bytes on MOSI but {miso.Length} on MISO.");
        }

        return mosi.Length + miso.Length > 0 ? new SpiTransfer(mosi, miso) { Line = _start.Line, Microseconds = _start.Microseconds } : null;
    }
}

internal sealed class UartDecoder(Capture capture) : BusDecoder(capture, "uart")
{
    private const int RunBytes = 256;

    private readonly List<byte> _data = [];
    private TraceEvent _start;
    private bool _isTransmit;

    public override CapturedTransfer? Take(TraceEvent next)
    {
        bool isTransmit = Is(next.Row, "TX") || Is(next.Row, "TX data");
        if (!(isTransmit || Is(next.Row, "RX") || Is(next.Row, "RX data"))
            || next.Text.EndsWith(" bit", StringComparison.OrdinalIgnoreCase) || next.Text.EndsWith(" error", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        CapturedTransfer? previous = isTransmit != _isTransmit || _data.Count == RunBytes ? Finish() : null;
        if (_data.Count == 0)
        {
            (_start, _isTransmit) = (next, isTransmit);
        }

        _data.Add(ByteOf(next.Text, next, " Decode with format=hex."));
        return previous;
    }

    public override CapturedTransfer? Finish()
    {
        CapturedTransfer? run = _data.Count > 0 ? new SerialTransfer([.. _data], _isTransmit) { Line = _start.Line, Microseconds = _start.Microseconds } : null;
        _data.Clear();
        return run;
    }
}
