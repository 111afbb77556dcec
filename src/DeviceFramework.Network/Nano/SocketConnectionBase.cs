#nullable enable

using System;
using System.Net.Sockets;

namespace DeviceFramework;

/// <summary>
/// What TCP and UDP share on a board: opening at the first transfer, deadlines, the end of input, reopening and disposal.
/// One thread may read while another writes, and Dispose from any thread ends a read.
/// </summary>
public abstract class SocketConnectionBase : IStreamConnection
{
    private protected const int EndOfInput = -1;

    // Poll takes microseconds in 32 bits, so a long wait is made of shorter ones.
    private const int SliceMilliseconds = 1_000_000;

    private readonly object _state = new();
    private readonly int _timeoutMilliseconds = 3000;
    private Socket? _socket;
    private bool _disposed;

    private protected SocketConnectionBase()
    {
    }

    /// <summary>How long connecting, a write, or a read that is given no time-out may take: 3,000 unless set.</summary>
    public int TimeoutMilliseconds
    {
        get => _timeoutMilliseconds;
        init => _timeoutMilliseconds = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(TimeoutMilliseconds));
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        int read = Receive(buffer, offset, count, _timeoutMilliseconds);
        if (read == 0 && count != 0)
        {
            throw Failure(ConnectionErrorKind.Timeout, "nothing was received in " + _timeoutMilliseconds + " ms.", mayHaveLanded: false);
        }

        return read == EndOfInput ? 0 : read;
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds));
        }

        int read = Receive(buffer, offset, count, timeoutMilliseconds);
        if (read == EndOfInput)
        {
            throw Failure(ConnectionErrorKind.Disconnected, "the input has ended; the other end is closed.", mayHaveLanded: true);
        }

        return read;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        Socket socket = Prepare(buffer, offset, count);
        try
        {
            if (count > 0)
            {
                WriteSocket(socket, buffer, offset, count);
            }
        }
        catch (SocketException error)
        {
            throw error.ErrorCode == (int)SocketError.TimedOut
                ? Failure(ConnectionErrorKind.Timeout, "timed out; the other end is not taking data.", mayHaveLanded: true, error)
                : Lost(error);
        }
        catch (ObjectDisposedException error)
        {
            throw Lost(error);
        }
    }

    /// <inheritdoc/>
    public void Reopen()
    {
        lock (_state)
        {
            Close();
            Open();
        }
    }

    /// <summary>Closes the socket.</summary>
    public void Dispose()
    {
        lock (_state)
        {
            _disposed = true;
            Close();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>Makes the socket, or throws a <see cref="ConnectionException"/> and leaves nothing open.</summary>
    private protected abstract Socket OpenSocket();

    /// <summary>Reads what has arrived, waiting at most this long for the first byte. The count is never 0.</summary>
    /// <returns>How many bytes were read, 0 for none yet, or <see cref="EndOfInput"/>.</returns>
    private protected abstract int ReadSocket(Socket socket, byte[] buffer, int offset, int count, int timeoutMilliseconds);

    /// <summary>Writes all the bytes. The count is never 0.</summary>
    private protected abstract void WriteSocket(Socket socket, byte[] buffer, int offset, int count);

    private protected static bool WaitForInput(Socket socket, int timeoutMilliseconds)
    {
        int left = BoardSockets.WholeTimeout(timeoutMilliseconds);
        for (; left > SliceMilliseconds; left -= SliceMilliseconds)
        {
            if (socket.Poll(SliceMilliseconds * 1000, SelectMode.SelectRead))
            {
                return true;
            }
        }

        return socket.Poll(left * 1000, SelectMode.SelectRead);
    }

    private protected Exception Failure(ConnectionErrorKind kind, string cause, bool mayHaveLanded, Exception? error = null) => _disposed
        ? new ObjectDisposedException(ToString())
        : new ConnectionException(kind, this + ": " + cause, error) { MayHaveLanded = mayHaveLanded };

    // The exception's code is mostly that of some earlier call, so it cannot say more.
    private Exception Lost(Exception error) =>
        Failure(ConnectionErrorKind.Disconnected, "the link is lost: the other end has dropped it, or the network is down.", mayHaveLanded: true, error);

    private int Receive(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        Socket socket = Prepare(buffer, offset, count);
        try
        {
            return count == 0 ? 0 : ReadSocket(socket, buffer, offset, count, timeoutMilliseconds);
        }
        catch (SocketException error)
        {
            throw Lost(error);
        }
        catch (ObjectDisposedException error)
        {
            throw Lost(error);
        }
    }

    private Socket Prepare(byte[] buffer, int offset, int count)
    {
        // The firmware does not check for negative values.
        if (buffer == null || (offset | count) < 0 || count > buffer.Length - offset)
        {
            throw new ArgumentOutOfRangeException(nameof(count));
        }

        return _socket ?? Open();
    }

    private Socket Open()
    {
        lock (_state)
        {
            if (_disposed)
            {
                throw new ObjectDisposedException(ToString());
            }

            return _socket ??= OpenSocket();
        }
    }

    private void Close()
    {
        Socket? socket = _socket;
        _socket = null;
        socket?.Close();
    }
}
