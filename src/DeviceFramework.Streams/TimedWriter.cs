using System;
using System.IO;
using System.Runtime.ExceptionServices;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// Writes and flushes a stream with a time-out. Where the stream has none, a pool thread does the writing: WriteAsync
/// would not serve, because Stream's own queues it behind a pending read.
/// </summary>
internal sealed class TimedWriter(Stream stream) : IThreadPoolWorkItem
{
    private readonly Completion _completion = new();
    private byte[] _copy = [];
    private int _count;
    private ExceptionDispatchInfo? _failure;

    public bool IsPending { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes, int timeoutMilliseconds)
    {
        if (stream.CanTimeout)
        {
            stream.WriteTimeout = timeoutMilliseconds;
        }

        if (stream.CanTimeout || stream.CanSeek)
        {
            WriteNow(bytes);
            return;
        }

        Finish(timeoutMilliseconds);
        if (_copy.Length < bytes.Length)
        {
            _copy = new byte[bytes.Length];
        }

        bytes.CopyTo(_copy);
        _count = bytes.Length;
        IsPending = true;
        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        Finish(timeoutMilliseconds);
    }

    void IThreadPoolWorkItem.Execute()
    {
        try
        {
            WriteNow(_copy.AsSpan(0, _count));
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _completion.Set();
    }

    private void WriteNow(ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        stream.Flush();
    }

    private void Finish(int timeoutMilliseconds)
    {
        if (IsPending && !_completion.Take(timeoutMilliseconds))
        {
            throw new TimeoutException($"a write did not finish in {timeoutMilliseconds} ms; the other end is not reading.");
        }

        IsPending = false;
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }
}
