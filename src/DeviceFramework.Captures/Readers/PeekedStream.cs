namespace DeviceFramework.Captures;

/// <summary>A stream whose start can be looked at before it is read, even where it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private const int FewestHeadBytes = 16;
    private const int PatienceMilliseconds = 2000;

    private readonly Stream _rest;
    private readonly byte[] _buffer;
    private readonly int _headLength;
    private Task<int>? _unfinishedRead;
    private int _length;
    private int _served;

    /// <summary>A pipe may bring a live line, which takes minutes to fill the head. Then the head is what comes in the first moments.</summary>
    public PeekedStream(Stream input, int headBytes)
    {
        (_rest, _buffer) = (input, new byte[headBytes]);
        int wanted = input.CanSeek ? headBytes : Math.Min(headBytes, FewestHeadBytes);
        _length = input.ReadAtLeast(_buffer, wanted, throwOnEndOfStream: false);
        long deadline = Environment.TickCount64 + PatienceMilliseconds;
        for (bool hasMore = _length >= wanted; hasMore && _length < headBytes;)
        {
            _unfinishedRead = Task.Factory.StartNew(() => input.Read(_buffer, _length, headBytes - _length), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            hasMore = Task.WaitAny([_unfinishedRead], (int)Math.Max(0, deadline - Environment.TickCount64)) == 0 && FinishRead() > 0;
        }

        _headLength = _length;
    }

    public ReadOnlySpan<byte> Head => _buffer.AsSpan(0, _headLength);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_served == _length && FinishRead() == 0)
        {
            return _rest.Read(buffer, offset, count);
        }

        count = Math.Min(count, _length - _served);
        _buffer.AsSpan(_served, count).CopyTo(buffer.AsSpan(offset));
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

    private int FinishRead()
    {
        int count = _unfinishedRead?.GetAwaiter().GetResult() ?? 0;
        (_unfinishedRead, _length) = (null, _length + count);
        return count;
    }
}
