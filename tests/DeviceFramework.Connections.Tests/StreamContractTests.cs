using System.Diagnostics;

namespace DeviceFramework.Connections.Tests;

/// <summary>What every stream connection owes, over a real link of each kind.</summary>
public sealed class StreamContractTests
{
    private readonly byte[] _buffer = new byte[16];

    public static TheoryData<string> Links => ["serial", "tcp", "udp", "pipe"];

    public static TheoryData<string> LinksThatClose => ["serial", "tcp", "pipe"];

    [Theory]
    [MemberData(nameof(Links))]
    public void EveryByteValuePassesBothWaysInShortReads(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Greet();
        byte[] all = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        connection.Write([9, .. all, 9], 1, 256);
        Assert.Equal(Hex.Text(all), peer.Receive(256));

        peer.Send(all);
        byte[] received = new byte[256 + 7];
        for (int done = 0; done < 256;)
        {
            done += connection.Read(received, done, 7);
        }

        Assert.Equal(all, received[..256]);
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void ATimedReadGivesNothingAfterItsTimeAndLosesNothingLater(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Greet();
        Assert.Equal(0, connection.Read(_buffer, 0, 16, 0));
        var watch = Stopwatch.StartNew();
        Assert.Equal(0, connection.Read(_buffer, 0, 16, 130));
        Assert.InRange(watch.ElapsedMilliseconds, 130, Peer.Patience);

        connection.Write([1], 0, 1);
        Assert.Equal("01", peer.Receive(1));
        peer.Send([0xA5]);
        Assert.Equal(1, connection.Read(_buffer, 3, 13, int.MaxValue));
        Assert.Equal("00 00 00 A5", Hex.Text(_buffer.AsSpan(0, 4)));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void AReadWithNoTimeOutOfItsOwnThrowsAfterTheConnections(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Connect(timeoutMilliseconds: 1500);
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Read(_buffer, 0, 1), "nothing was received in 1500 ms");
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void BadArgumentsAndUseAfterDisposeAreRefused(string link)
    {
        using var peer = Peer.Create(link);
        StreamConnectionBase connection = peer.Greet();
        Check.RefusesBadRanges(connection.Write);
        Check.RefusesBadRanges((buffer, offset, count) => connection.Read(buffer, offset, count));
        Assert.Throws<ArgumentOutOfRangeException>(() => connection.Read(_buffer, 0, 1, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => peer.Connect(timeoutMilliseconds: 0));
        Assert.Equal(0, connection.Read(_buffer, 0, 0));

        connection.Dispose();
        connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => connection.Write(_buffer, 0, 1));
        Assert.Throws<ObjectDisposedException>(() => connection.Read(_buffer, 0, 1, 0));
        Assert.Throws<ObjectDisposedException>(connection.Reopen);
    }

    [Theory]
    [MemberData(nameof(Links))]
    public async Task DisposeEndsAReadOnAnotherThread(string link)
    {
        using var peer = Peer.Create(link);
        StreamConnectionBase connection = peer.Greet();
        Task<int> read = Task.Factory.StartNew(() => connection.Read(_buffer, 0, 1, int.MaxValue), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await Task.Delay(50, TestContext.Current.CancellationToken);
        connection.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => read.WaitAsync(TimeSpan.FromMilliseconds(Peer.Patience), TestContext.Current.CancellationToken));
    }

    [Theory]
    [MemberData(nameof(LinksThatClose))]
    public void APeerThatGoesIsADisconnectUntilItIsBackAndTheLinkIsReopened(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Greet();
        peer.Stop();
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Read(_buffer, 0, 1, Peer.Patience), connection.ToString());
        Check.Fails(ConnectionErrorKind.Disconnected, () => connection.Write(_buffer, 0, 1));
        Assert.False(Check.Fails(ConnectionErrorKind.Disconnected, connection.Reopen).MayHaveLanded);

        peer.Start();
        connection.Reopen();
        connection.Write([7], 0, 1);
        Assert.Equal("07", peer.Receive(1));
    }

    [Theory]
    [MemberData(nameof(LinksThatClose))]
    public void AWriteThatNobodyTakesTimesOut(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Connect(timeoutMilliseconds: 1000);
        byte[] flood = new byte[32 << 20];
        Assert.True(Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(flood, 0, flood.Length)).MayHaveLanded);
        peer.Stop();
    }

    [Theory]
    [InlineData("tcp")]
    [InlineData("udp")]
    public void ASocketTransferAllocatesNothing(string link)
    {
        using var peer = Peer.Create(link);
        using StreamConnectionBase connection = peer.Greet();
        for (int i = 0; i < 50; i++)
        {
            peer.Send([1]);
        }

        Assert.Equal(0, Allocations.Of(() =>
        {
            connection.Write(_buffer, 0, 4);
            connection.Read(_buffer, 0, 1);
        }));
    }
}
