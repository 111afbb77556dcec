using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sx127xWaitingTests
{
    private readonly byte[] _buffer = new byte[255];
    private readonly Sx127xModel _chip;
    private readonly Sx127xModel _peerChip;
    private readonly MeddlingPin _pin;

    public Sx127xWaitingTests()
    {
        var air = new Sx127xAir();
        _chip = new Sx127xModel(air);
        _peerChip = new Sx127xModel(air);
        _pin = new MeddlingPin(_chip.Dio0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnotherThreadSendsAndTheWaitHearsTheReply(bool fsk)
    {
        using Device radio = Open(_chip, _pin, fsk);
        using Device peer = Open(_peerChip, null, fsk);
        _pin.Meanwhile(() =>
        {
            radio.Send([1]);
            _peerChip.SendAfter(200, [2, 3]);
        });

        Assert.True(radio.TryReceive(_buffer, 1000, out Sx127x.Packet packet));

        Assert.Equal([1], _chip.LastSent);
        Assert.Equal([2, 3], _buffer[..packet.Length]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWaitEndsWhenAnotherThreadPutsTheRadioToSleep(bool fsk)
    {
        using Device radio = Open(_chip, _pin, fsk);
        _pin.Meanwhile(() => radio.EnterSleep());
        long start = _chip.Clock.Milliseconds;

        Assert.False(radio.TryReceive(_buffer, 60_000, out _));

        Assert.InRange(_chip.Clock.Milliseconds - start, 0, 51);
        Assert.Equal(0, _chip.Peek(0x01) & 7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTimeOutIsKeptInSlices(bool fsk)
    {
        using Device radio = Open(_chip, _pin, fsk);
        long start = _chip.Clock.Milliseconds;

        Assert.False(radio.TryReceive(_buffer, 1025, out _));

        Assert.InRange(_chip.Clock.Milliseconds - start, 1025, 1027);
        Assert.Equal(50, _pin.LongestWaitMilliseconds);
    }

    [Fact]
    public void AWaitThatPollsCanBeCancelled()
    {
        using Device radio = Open(_chip, null, fsk: false);
        bool received = true;
        Task waiter = Threads.StartWaiting(_chip.Clock, () => received = radio.TryReceive(_buffer, int.MaxValue, out _));

        Threads.Finish(Threads.Start(radio.CancelWait));

        Threads.Finish(waiter);
        Assert.False(received);
    }

    [Fact]
    public void ALimitRaisedBeyondTheWaitingBufferIsRefused()
    {
        using Device radio = Open(_chip, _pin, fsk: true);
        _pin.Meanwhile(() => radio.EnterFsk().SetReceiveLimit(200));

        Assert.Throws<ArgumentOutOfRangeException>("buffer", () => radio.TryReceive(new byte[63], 1000, out _));
    }

    [Fact]
    public void APacketThatOutgrowsTheFifoIsStillReceived()
    {
        using Device radio = Open(_chip, _pin, fsk: true);
        using Device peer = Open(_peerChip, null, fsk: true);
        byte[] payload = [.. Enumerable.Range(0, 200).Select(i => (byte)i)];
        radio.EnterFsk().SetReceiveLimit(200);
        _peerChip.SendAfter(10, payload);

        Assert.True(radio.TryReceive(_buffer, 1000, out Sx127x.Packet packet));
        Assert.Equal(payload, _buffer[..packet.Length]);
    }

    private static Device Open(Sx127xModel chip, IInputPin dio0, bool fsk)
    {
        var radio = new Device(new SimulatedSpiConnection(chip), dio0Pin: dio0);
        if (fsk)
        {
            radio.EnterFsk();
        }

        // This gives the model every setting that it needs to send.
        radio.StartListening();
        return radio;
    }

    [Aggregate(typeof(ISpiConnection), typeof(Sx127x), typeof(Locking))]
    private sealed partial class Device;
}
