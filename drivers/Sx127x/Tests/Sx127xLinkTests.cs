using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Two radios talk. Alice polls, and Bob has DIO0 wired.</summary>
public sealed class Sx127xLinkTests : IDisposable
{
    private readonly Sx127xAir _air = new();
    private readonly Sx127xModel _alicesChip;
    private readonly Sx127xRadio _alice;
    private readonly Sx127xRadio _bob;
    private Sx127x.Packet _packet;

    public Sx127xLinkTests()
    {
        _alicesChip = new Sx127xModel(_air);
        var bobsChip = new Sx127xModel(_air);
        _alice = new Sx127xRadio(new SimulatedSpiConnection(_alicesChip), 868_100_000);
        _bob = new Sx127xRadio(new SimulatedSpiConnection(bobsChip), 868_100_000, bobsChip.Dio0);
    }

    public void Dispose()
    {
        _alice.Dispose();
        _bob.Dispose();
    }

    [Theory, InlineData(false, 255), InlineData(true, 63)]
    public void PacketsOfEveryLengthGoBothWays(bool fsk, int longest)
    {
        ChooseModem(fsk);
        for (int length = 1; length <= longest; length++)
        {
            byte[] payload = [.. Enumerable.Range(length, length).Select(i => (byte)(i * 7))];
            Assert.Equal(payload, Pass(_alice, _bob, payload));
            Assert.Equal(payload, Pass(_bob, _alice, payload));
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void AListenerTakesOnePacketAfterAnotherAndDropsDamagedOnes(bool fsk)
    {
        ChooseModem(fsk);
        for (byte round = 0; round < 12; round++)
        {
            byte[] payload = [.. Enumerable.Repeat(round, 60)];
            _air.PacketsToDamage = round % 3 == 1 ? 1 : 0;
            Assert.Equal(round % 3 == 1 ? null : payload, Pass(_alice, _bob, payload));
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void ReceivingWaitsForAPacketOrItsTimeout(bool fsk)
    {
        ChooseModem(fsk);
        long start = _air.Clock.Milliseconds;
        Assert.Null(Take(_bob, 500));
        Assert.InRange(_air.Clock.Milliseconds - start, 500, 503);

        _alicesChip.SendAfter(200, [42]);
        Assert.Equal([42], Take(_bob, 5000));
        Assert.InRange(_air.Clock.Milliseconds - start, 700, 740);
    }

    [Fact]
    public void EveryLoRaRateWorks()
    {
        foreach (Sx127x.Bandwidth width in Enum.GetValues<Sx127x.Bandwidth>())
        {
            for (int factor = 7; factor <= 12; factor++)
            {
                OnBoth(radio => radio.EnterLoRa().SetBandwidth(width));
                OnBoth(radio => radio.EnterLoRa().SetSpreadingFactor(factor));
                _alice.EnterLoRa().SetCodingRate(5 + (factor % 4));
                Assert.Equal([1, 2, 3], Pass(_alice, _bob, [1, 2, 3]));
            }
        }
    }

    [Theory, InlineData(1200, 600), InlineData(50_000, 25_000), InlineData(300_000, 100_000)]
    public void TheFskReceiverIsWideEnough(int bitsPerSecond, int deviationHertz)
    {
        OnBoth(radio => radio.EnterFsk().SetModulation(bitsPerSecond, deviationHertz));

        Assert.Equal([1, 2, 3], Pass(_alice, _bob, [1, 2, 3]));
    }

    [Theory, InlineData(6), InlineData(7), InlineData(12)]
    public void WithNoHeaderBothMustKnowTheLengthAndCodingRate(int factor)
    {
        OnBoth(radio => radio.EnterLoRa().SetSpreadingFactor(factor));
        OnBoth(radio => radio.EnterLoRa().SetImplicitHeader(3));
        Assert.Equal([1, 2, 3], Pass(_alice, _bob, [1, 2, 3]));
        Assert.Equal([4, 5, 6], Pass(_bob, _alice, [4, 5, 6]));

        _alice.EnterLoRa().SetImplicitHeader(2);
        Assert.Null(Pass(_alice, _bob, [1, 2]));
        _bob.EnterLoRa().SetImplicitHeader(2);
        _bob.EnterLoRa().SetCodingRate(8);
        Assert.Null(Pass(_alice, _bob, [1, 2]));

        OnBoth(radio => radio.EnterLoRa().SetExplicitHeader());
        OnBoth(radio => radio.EnterLoRa().SetSpreadingFactor(7));
        Assert.Equal([9], Pass(_alice, _bob, [9]));
    }

    // One thread cannot serve two FIFOs at once, so each half of a long packet's way is tried alone.
    [Theory, InlineData(1200, 600), InlineData(4800, 5000), InlineData(76_800, 40_000)]
    public void FskPacketsOutgrowTheFifo(int bitsPerSecond, int deviationHertz)
    {
        OnBoth(radio => radio.EnterFsk().SetModulation(bitsPerSecond, deviationHertz));
        _bob.EnterFsk().SetReceiveLimit(255);
        foreach (int length in (int[])[1, 30, 31, 32, 60, 61, 62, 63, 64, 90, 95, 96, 254, 255])
        {
            byte[] payload = [.. Enumerable.Range(length, length).Select(i => (byte)(i * 7))];
            _bob.StopListening();
            _alice.Send([0xEE, .. payload], 1, length);
            Assert.Equal(payload, _alicesChip.LastSent);

            _alicesChip.SendAfter(5, payload);
            Assert.Equal(payload, Take(_bob, 5000));
        }
    }

    [Fact]
    public void ALongFskPacketThatIsDamagedOrNotTakenInTimeIsDropped()
    {
        byte[] payload = [.. Enumerable.Range(0, 200).Select(i => (byte)i)];
        ChooseModem(fsk: true);
        _alicesChip.SendAfter(5, payload);
        Assert.Null(Take(_bob, 1000));

        _bob.EnterFsk().SetReceiveLimit(200);
        _air.PacketsToDamage = 1;
        _alicesChip.SendAfter(5, payload);
        Assert.Null(Take(_bob, 1000));

        // The FIFO overruns before the host looks: in the middle of the packet, and after its end.
        foreach (int late in (int[])[200, 1000])
        {
            _alicesChip.SendAfter(5, payload);
            _air.Clock.Wait(late);
            Assert.Null(Take(_bob, 1000));
        }

        // One that is arriving when the time is up is still taken.
        _alicesChip.SendAfter(5, payload);
        Assert.Equal(payload, Take(_bob, 100));
    }

    [Fact]
    public void AFifoThatIsNotRefilledInTimeIsAnErrorAndStopsTheTransmitter()
    {
        _alice.EnterFsk().SetModulation(300_000, 100_000);

        Assert.Contains("not refilled in time", Assert.Throws<IOException>(() => _alice.Send(new byte[255])).Message);
        Assert.Equal((1, null), (_alicesChip.Peek(0x01) & 7, _alicesChip.LastSent));
    }

    [Fact]
    public void RadiosThatDifferDoNotHearEachOther()
    {
        Action<Sx127xRadio>[] changes =
        [
            radio => radio.SetFrequency(868_300_000),
            radio => radio.EnterLoRa().SetSyncWord(0x34),
            radio => radio.EnterLoRa().SetSpreadingFactor(9),
            radio => radio.EnterLoRa().SetInvertedIq(send: true, receive: true),
            radio => radio.EnterFsk(),
            radio => radio.EnterFsk().SetSyncWord([0x2D, 0xD4]),
            radio => radio.EnterFsk().SetWhitening(false),
        ];
        foreach (Action<Sx127xRadio> change in changes)
        {
            change(_alice);
            Assert.Null(Pass(_alice, _bob, [1]));
            change(_bob);
            Assert.Equal([2], Pass(_alice, _bob, [2]));
        }
    }

    [Fact]
    public void APacketWithNoCrcIsTakenOnlyOnRequest()
    {
        _alice.EnterLoRa().SetCrc(false);
        Assert.Null(Pass(_alice, _bob, [1]));

        _bob.EnterLoRa().SetCrc(false);
        Assert.Equal([2], Pass(_alice, _bob, [2]));
    }

    [Fact]
    public void StrengthFollowsThePathAndAHigherFactorReachesBelowTheNoise()
    {
        Pass(_alice, _bob, [1]);
        Assert.Equal(10 - 90, _packet.RssiDbm, 1.0);

        _air.PathLossDecibels = 140;
        Assert.Null(Pass(_alice, _bob, [1]));

        OnBoth(radio => radio.EnterLoRa().SetSpreadingFactor(12));
        Assert.Equal([1], Pass(_alice, _bob, [1]));
        Assert.Equal((-130, -13), (_packet.RssiDbm, _packet.SnrDecibels));
    }

    [Fact]
    public void ActivityIsDetectedWhileTheOtherSends()
    {
        Assert.False(_bob.EnterLoRa().DetectActivity());
        Assert.Equal(-117, _bob.ReadRssiDbm());

        _alicesChip.SendAfter(0, new byte[10]);
        Assert.True(_bob.EnterLoRa().DetectActivity());
        Assert.Equal(-80, _bob.ReadRssiDbm());

        _air.Clock.Wait(100);
        Assert.False(_bob.EnterLoRa().DetectActivity());
    }

    [Fact]
    public void PacketsThatOverlapAreLost()
    {
        using var carol = new Sx127xRadio(new SimulatedSpiConnection(new Sx127xModel(_air)), 868_100_000);
        _alicesChip.SendAfter(10, [1]);

        Assert.Null(Pass(carol, _bob, [2]));
    }

    private void ChooseModem(bool fsk)
    {
        if (fsk)
        {
            OnBoth(radio => radio.EnterFsk());
        }
    }

    private void OnBoth(Action<Sx127xRadio> action)
    {
        action(_alice);
        action(_bob);
    }

    private byte[] Pass(Sx127xRadio from, Sx127xRadio to, byte[] payload)
    {
        to.StartListening();
        from.Send(payload);
        return Take(to, 100);
    }

    private byte[] Take(Sx127xRadio radio, int timeoutMilliseconds)
    {
        byte[] buffer = new byte[Sx127x.MaxPayloadBytes];
        return radio.TryReceive(buffer, timeoutMilliseconds, out _packet) ? buffer[.._packet.Length] : null;
    }
}
