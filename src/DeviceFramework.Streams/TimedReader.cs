using System;
using System.IO;
using System.Runtime.CompilerServices;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// Reads a stream with a time-out. Many streams cannot cancel a read, or lose bytes when they do, so a read that is
/// late stays pending, into a buffer of ours, and serves the next call.
/// </summary>
internal sealed class TimedReader : IDisposable
{
    private readonly byte[] _buffer = new byte[4096];
    private readonly CancellationTokenSource _closing = new();
    private readonly Completion _completion = new();
    private readonly Action _onCompleted;
    private readonly Stream _stream;
    private ConfiguredValueTaskAwaitable<int>.ConfiguredValueTaskAwaiter _read;
    private Memory<byte> _unread;

    public TimedReader(Stream stream)
    {
        _stream = stream;
        _onCompleted = _completion.Set;
    }

    public bool IsPending { get; private set; }

    /// <summary>False if the time ran out. Otherwise <paramref name="read"/> is as Stream.Read gives it.</summary>
    public bool TryRead(Span<byte> into, int timeoutMilliseconds, out int read)
    {
        // Memory and files never keep a reader waiting.
        if (_stream.CanSeek)
        {
            read = _stream.Read(into);
            return true;
        }

        if (_unread.IsEmpty && !TryFill(into.Length, timeoutMilliseconds))
        {
            read = 0;
            return false;
        }

        read = Math.Min(into.Length, _unread.Length);
        _unread.Span[..read].CopyTo(into);
        _unread = _unread[read..];
        return true;
    }

    public void Dispose() => _closing.Cancel();

    private bool TryFill(int wanted, int timeoutMilliseconds)
    {
        if (!IsPending)
        {
#pragma warning disable CA2012 // Its result is taken once, below, after it has completed.
            _read = _stream.ReadAsync(_buffer.AsMemory(0, Math.Min(wanted, _buffer.Length)), _closing.Token).ConfigureAwait(false).GetAwaiter();
#pragma warning restore CA2012
            IsPending = !_read.IsCompleted;
            if (IsPending)
            {
                _read.UnsafeOnCompleted(_onCompleted);
            }
        }

        if (IsPending && !_completion.Take(timeoutMilliseconds))
        {
            return false;
        }

        IsPending = false;
        _unread = _buffer.AsMemory(0, _read.GetResult());
        return true;
    }
}
