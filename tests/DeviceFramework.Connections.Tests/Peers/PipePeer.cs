using System.IO.Pipes;

namespace DeviceFramework.Connections.Tests;

/// <summary>Two pipes, behind a stream that has no time-outs and no asynchronous members of its own.</summary>
internal sealed class PipePeer : Peer
{
    private AnonymousPipeServerStream _toHost;
    private AnonymousPipeServerStream _fromHost;

    public PipePeer() => Start();

    public override StreamConnectionBase Connect(int timeoutMilliseconds = Patience) => new StreamConnection(Open) { TimeoutMilliseconds = timeoutMilliseconds };

    public override void Send(ReadOnlySpan<byte> bytes) => _toHost.Write(bytes);

    public override void Start() => (_toHost, _fromHost) = (new(PipeDirection.Out), new(PipeDirection.In));

    public override void Stop() => Dispose();

    public override void Dispose()
    {
        _toHost?.Dispose();
        _fromHost?.Dispose();
        (_toHost, _fromHost) = (null, null);
    }

    protected override int ReceiveSome(Span<byte> buffer) => _fromHost.Read(buffer);

    private PlainStream Open() => _toHost == null
        ? throw new IOException("The pipe is gone.")
        : new PlainStream(new AnonymousPipeClientStream(PipeDirection.In, _toHost.ClientSafePipeHandle), new AnonymousPipeClientStream(PipeDirection.Out, _fromHost.ClientSafePipeHandle));

    private sealed class PlainStream(Stream input, Stream output) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => Length; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => input.Read(buffer, offset, count);

        public override void Write(byte[] buffer, int offset, int count) => output.Write(buffer, offset, count);

        public override void Flush() => output.Flush();

        public override long Seek(long offset, SeekOrigin origin) => Length;

        public override void SetLength(long value) => Position = value;

        protected override void Dispose(bool disposing)
        {
            input.Dispose();
            output.Dispose();
            base.Dispose(disposing);
        }
    }
}
