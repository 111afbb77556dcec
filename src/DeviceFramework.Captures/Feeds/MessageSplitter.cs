namespace DeviceFramework.Captures;

/// <summary>Finds the messages in the bytes of one wire, with a driver's own <c>Frame</c>.</summary>
internal sealed class MessageSplitter(MessageMap map)
{
    private byte[] _buffer = new byte[4096];
    private int _start;
    private int _end;

    /// <summary>How many bytes belonged to no message. Whoever reports them clears it.</summary>
    public long Dropped { get; set; }

    public void Add(ReadOnlySpan<byte> data)
    {
        int kept = _end - _start;
        byte[] target = kept + data.Length > _buffer.Length ? new byte[kept + data.Length] : _buffer;
        _buffer.AsSpan(_start, kept).CopyTo(target);
        data.CopyTo(target.AsSpan(kept));
        (_buffer, _start, _end) = (target, 0, kept + data.Length);
    }

    /// <param name="isLast">No more bytes will come, so a message that is still incomplete was a false start.</param>
    public byte[]? Next(bool isLast = false)
    {
        while (_start < _end)
        {
            if (map.AreLines && _buffer[_start] is (byte)'\r' or (byte)'\n' or (byte)' ' or (byte)'\t')
            {
                _start++;
                continue;
            }

            int count = Math.Min(_end - _start, map.MaxMessageBytes);
            int length = map.Frame(_buffer, _start, count);
            if (length > 0)
            {
                _start += length;
                return _buffer[(_start - length).._start];
            }

            if (length == 0 && !isLast && count < map.MaxMessageBytes)
            {
                break;
            }

            int drop = Math.Clamp(-length, 1, count);
            _start += drop;
            Dropped += drop;
        }

        return null;
    }
}
