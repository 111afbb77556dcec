namespace DeviceFramework.Captures;

/// <summary>A stream whose start can be looked at before it is read, even where it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private readonly Stream _rest;
    private readonly ReadOnlyMemory<byte> _head;
    private int _served;

    public PeekedStream(Stream input, int headBytes)
    {
        byte[] head = new byte[headBytes];
        _head = head.AsMemory(0, input.ReadAtLeast(head, headBytes, throwOnEndOfStream: false));
        _rest = input;
    }

    public ReadOnlySpan<byte> Head => _head.Span;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_served == _head.Length)
        {
            return _rest.Read(buffer, offset, count);
        }

        count = Math.Min(count, _head.Length - _served);
        Head.Slice(_served, count).CopyTo(buffer.AsSpan(offset));
        _served += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _rest.Dispose();
        }

        base.Dispose(disposing);
    }
}
