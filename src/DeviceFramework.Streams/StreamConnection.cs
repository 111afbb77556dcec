using System;
using System.IO;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace DeviceFramework;

/// <summary>Any <see cref="Stream"/> as a connection, with time-outs even where the stream has none: a pipe, TLS, a file.</summary>
public sealed class StreamConnection : StreamConnectionBase
{
    private const int ClosingMilliseconds = 500;

    private readonly Func<Stream>? _open;
    private readonly bool _leaveOpen;
    private Stream? _stream;
    private TimedReader? _reader;
    private TimedWriter? _writer;
    private bool _broken;

    /// <summary>Uses an open stream. Once that has ended, the connection cannot be reopened.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="leaveOpen">Whether Dispose leaves it open. A read that had timed out is then cancelled, if the stream can do that.</param>
    public StreamConnection(Stream stream, bool leaveOpen = false)
    {
        _stream = stream ?? throw new ArgumentNullException(nameof(stream));
        _leaveOpen = leaveOpen;
    }

    /// <summary>Calls <paramref name="open"/> for a stream at the first transfer, and at each <see cref="Reopen"/>.</summary>
    public StreamConnection(Func<Stream> open) => _open = open ?? throw new ArgumentNullException(nameof(open));

    /// <inheritdoc/>
    /// <remarks>A stream that was given already open is kept, for as long as it works.</remarks>
    public override void Reopen()
    {
        if (_open != null)
        {
            base.Reopen();
            return;
        }

        EnsureOpen();
        if (_broken)
        {
            throw new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: it has ended. To reopen it, give the connection a function that opens it.")
            {
                MayHaveLanded = false,
            };
        }
    }

    /// <inheritdoc/>
    public override string ToString() => _stream is FileStream file ? $"Stream {file.Name}" : _stream?.GetType().Name ?? "Stream";

    /// <inheritdoc/>
    protected override void OpenLink()
    {
        _stream = _open == null ? _stream : _open();
        _reader = new TimedReader(_stream ?? throw new InvalidOperationException("The function that opens the stream returned null."));
        _writer = new TimedWriter(_stream);
    }

    /// <inheritdoc/>
    protected override void CloseLink()
    {
        _reader?.Dispose();
        if (_leaveOpen || _stream is not { } stream)
        {
            return;
        }

        // Some streams do not close until a read or write that timed out, and cannot be cancelled, has returned.
        if (_reader?.IsPending == true || _writer?.IsPending == true)
        {
            Task.Factory.StartNew(() => Close(stream), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Wait(ClosingMilliseconds);
        }
        else
        {
            Close(stream);
        }
    }

    /// <inheritdoc/>
    protected override int ReadLink(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (!_reader!.TryRead(buffer.AsSpan(offset, count), timeoutMilliseconds, out int read))
        {
            return 0;
        }

        _broken = read == 0;
        return _broken ? EndOfInput : read;
    }

    /// <inheritdoc/>
    protected override void WriteLink(byte[] buffer, int offset, int count) => _writer!.Write(buffer.AsSpan(offset, count), TimeoutMilliseconds);

    /// <inheritdoc/>
    protected override ConnectionException? Explain(Exception failure)
    {
        if (failure is TimeoutException || failure.InnerException is SocketException { SocketErrorCode: SocketError.TimedOut })
        {
            return new(ConnectionErrorKind.Timeout, $"{this}: {failure.Message}", failure);
        }

        if (failure is IOException or SocketException or ObjectDisposedException or OperationCanceledException)
        {
            _broken = true;
            return new(ConnectionErrorKind.Disconnected, $"{this}: {failure.Message}", failure);
        }

        return failure is UnauthorizedAccessException ? new(ConnectionErrorKind.Other, $"{this}: {failure.Message}", failure) : null;
    }

    private static void Close(Stream stream)
    {
        try
        {
            stream.Dispose();
        }
        catch (IOException)
        {
            // A broken stream fails to flush again what a write has already reported as lost.
        }
    }
}
