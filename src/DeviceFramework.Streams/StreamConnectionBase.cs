using System;
using System.Diagnostics;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// What serial, TCP, UDP and stream connections share: opening at the first transfer, deadlines, the end of input,
/// reopening and disposal. One thread may read while another writes, and Dispose from any thread ends a read.
/// </summary>
public abstract class StreamConnectionBase : IStreamConnection
{
    /// <summary>What <see cref="ReadLink"/> returns when no more bytes will ever come.</summary>
    protected const int EndOfInput = -1;

    // A long wait is made of short ones, so that it notices Dispose.
    private const int SliceMilliseconds = 100;

    private readonly Lock _state = new();
    private volatile bool _open;
    private volatile bool _disposed;

    /// <summary>How long opening, a write, or a read that is given no time-out may take: 3,000 unless set.</summary>
    public int TimeoutMilliseconds
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(TimeoutMilliseconds));
            field = value;
        }
    } = 3000;

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        int read = Receive(buffer, offset, count, TimeoutMilliseconds);
        return read != 0 || count == 0
            ? Math.Max(read, 0)
            : throw new ConnectionException(ConnectionErrorKind.Timeout, $"{this}: nothing was received in {TimeoutMilliseconds} ms.") { MayHaveLanded = false };
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(timeoutMilliseconds);
        int read = Receive(buffer, offset, count, timeoutMilliseconds);
        return read != EndOfInput ? read : throw new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: the input has ended; the other end is closed.");
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        Buffers.Range(buffer, offset, count);
        EnsureOpen();
        try
        {
            if (count > 0)
            {
                WriteLink(buffer, offset, count);
            }
        }
        catch (Exception error) when (error is not ConnectionException && Explain(error) is { } failure)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            throw failure;
        }
    }

    /// <inheritdoc/>
    public virtual void Reopen()
    {
        lock (_state)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            _open = false;
            CloseLink();
            EnsureOpen();
        }
    }

    /// <summary>Closes the link.</summary>
    public void Dispose()
    {
        lock (_state)
        {
            if (!_disposed)
            {
                _disposed = true;
                _open = false;
                CloseLink();
            }
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>Names the link, as error messages do.</summary>
    public abstract override string ToString();

    /// <summary>Opens the link unless it is open.</summary>
    /// <exception cref="ConnectionException">It cannot be opened.</exception>
    protected void EnsureOpen()
    {
        if (_open)
        {
            return;
        }

        lock (_state)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            try
            {
                if (!_open)
                {
                    OpenLink();
                    _open = true;
                }
            }
            catch (Exception error) when (error is not ConnectionException && Explain(error) is { } failure)
            {
                throw new ConnectionException(failure.Kind, failure.Message, error) { MayHaveLanded = false };
            }
        }
    }

    /// <summary>Makes the link, and leaves nothing open if it throws.</summary>
    protected abstract void OpenLink();

    /// <summary>Drops the link, which may be broken or not open.</summary>
    protected abstract void CloseLink();

    /// <summary>Reads what has arrived, waiting at most this long for the first byte. The count is never 0.</summary>
    /// <returns>How many bytes were read, 0 for none yet, or <see cref="EndOfInput"/>.</returns>
    protected abstract int ReadLink(byte[] buffer, int offset, int count, int timeoutMilliseconds);

    /// <summary>Writes all the bytes within <see cref="TimeoutMilliseconds"/>. The count is never 0.</summary>
    protected abstract void WriteLink(byte[] buffer, int offset, int count);

    /// <summary>The portable form of what the link threw, or null to let it pass as it is.</summary>
    protected abstract ConnectionException? Explain(Exception failure);

    private int Receive(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        Buffers.Range(buffer, offset, count);
        EnsureOpen();
        if (count == 0)
        {
            return 0;
        }

        try
        {
            long start = Stopwatch.GetTimestamp();
            double left = timeoutMilliseconds;
            int read;
            do
            {
                read = ReadLink(buffer, offset, count, (int)Math.Ceiling(Math.Min(left, SliceMilliseconds)));
                ObjectDisposedException.ThrowIf(_disposed, this);
                left = timeoutMilliseconds - Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            }
            while (read == 0 && left > 0);
            return read;
        }
        catch (Exception error) when (error is not ConnectionException && Explain(error) is { } failure)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            throw failure;
        }
    }
}
