using DeviceFramework.Drivers;

namespace DeviceFramework.Connections.Tests;

/// <summary>One driver and one aggregate over each real link.</summary>
public sealed partial class Pms5003EndToEndTests
{
    // Wake up, then active mode, as the manual's appendix II lays commands out.
    private const string StartUp = "42 4D E4 00 01 01 74 42 4D E1 00 01 01 71";

    // False starts, and a header whose frame would swallow the real one.
    private static readonly byte[] Garbage = Hex.Bytes("00 42 FF 4D 42 4D 00 1C 13 42");

    [Theory]
    [InlineData("serial")]
    [InlineData("tcp")]
    [InlineData("udp")]
    [InlineData("pipe")]
    public void FramesSplitAtEveryByteWithGarbageBetweenAreAllRead(string link)
    {
        using var peer = Peer.Create(link);
        var pieces = new Queue<byte[]>();
        using var sensor = new Sensor(new Paced(peer.Connect(), peer, pieces));
        Assert.Equal(StartUp, peer.Receive(14));

        for (int split = 1; split < 32; split++)
        {
            byte[] frame = Frame(300 + split);
            pieces.Enqueue([.. Garbage, .. frame[..split]]);
            pieces.Enqueue(frame[split..]);
            Assert.Equal(300 + split, sensor.Read().Pm2_5);
        }

        Array.ForEach([.. Garbage, .. Frame(999)], value => pieces.Enqueue([value]));
        Assert.Equal(999, sensor.Read().Pm2_5);
    }

    [Theory]
    [InlineData("serial")]
    [InlineData("tcp")]
    [InlineData("udp")]
    public void ASilentLineAndANoisyOneTimeOutWithTheirCauses(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Connect();
        using var sensor = new Impatient(new Hurried(connection));
        peer.Receive(14);
        Assert.Matches("^P.*5003: no valid message in 5000 ms: the line was silent", Assert.Throws<TimeoutException>(() => sensor.Read()).Message);

        byte[] damaged = Frame(5);
        damaged[12] ^= 1;
        peer.Send(damaged);
        Assert.Contains("checksum", Assert.Throws<TimeoutException>(() => sensor.Read()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("serial")]
    [InlineData("tcp")]
    public void APeerThatRestartsIsSurvived(string link)
    {
        using var peer = Peer.Create(link);
        var recovery = new AutoRecovery();
        using var sensor = new Recovering(peer.Connect(), recovery);
        peer.Receive(14);
        peer.Send([.. Frame(11), .. Frame(12)[..20]]);
        Assert.Equal(11, sensor.Read().Pm2_5);

        peer.Stop();
        Check.Fails(ConnectionErrorKind.Disconnected, () => sensor.Read());
        Check.Fails(ConnectionErrorKind.Disconnected, () => sensor.Read());

        peer.Start();
        Check.OnThreads(2, index =>
        {
            if (index == 0)
            {
                Assert.Equal(13, sensor.Read().Pm2_5);
                return;
            }

            // A pty's master reads as closed until the port is opened again.
            SpinWait.SpinUntil(() => recovery.Recoveries == 1, Peer.Patience);
            Assert.Equal(StartUp, peer.Receive(14));
            peer.Send([.. Frame(12)[20..], .. Frame(13)]);
        });
        Assert.Equal(1, recovery.Recoveries);
    }

    // The manual's appendix I: "BM", the length, thirteen words, and the sum of all the bytes before it.
    private static byte[] Frame(int micrograms)
    {
        byte[] frame = [0x42, 0x4D, 0x00, 0x1C, .. new byte[28]];
        frame[6] = frame[12] = (byte)(micrograms >> 8);
        frame[7] = frame[13] = (byte)micrograms;
        int sum = frame.Sum(value => value);
        (frame[30], frame[31]) = ((byte)(sum >> 8), (byte)sum);
        return frame;
    }

    /// <summary>Has the peer send a piece only once the one before has been read, so that the link cannot join them up again.</summary>
    private sealed class Paced(StreamConnectionBase inner, Peer peer, Queue<byte[]> pieces) : IStreamConnection
    {
        private int _inFlight;

        public int Read(byte[] buffer, int offset, int count) => Read(buffer, offset, count, Peer.Patience);

        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
        {
            if (_inFlight == 0 && pieces.TryDequeue(out byte[] piece))
            {
                peer.Send(piece);
                _inFlight = piece.Length;
            }

            int read = inner.Read(buffer, offset, count, timeoutMilliseconds);
            _inFlight -= read;
            return read;
        }

        public void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

        public void Reopen() => inner.Reopen();

        public void Dispose() => inner.Dispose();
    }

    /// <summary>Lets five seconds of silence pass in a fraction of that.</summary>
    internal sealed class Hurried(StreamConnectionBase inner)
    {
        public long Milliseconds => SystemClock.Instance.Milliseconds * 10;

        public void Wait(int milliseconds) => SystemClock.Instance.Wait(milliseconds / 10);

        public int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds) => inner.Read(buffer, offset, count, (timeoutMilliseconds + 9) / 10);

        public void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);
    }

    [Aggregate(typeof(IStreamConnection), typeof(Pms5003))]
    private sealed partial class Sensor;

    [Aggregate(typeof(Hurried), typeof(Pms5003))]
    private sealed partial class Impatient;

    [Aggregate(typeof(IStreamConnection), typeof(Pms5003), typeof(AutoRecovery))]
    private sealed partial class Recovering;
}
