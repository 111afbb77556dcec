using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

[Aggregate(typeof(ISpiConnection), typeof(Sx127x))]
internal sealed partial class Sx127xRadio;

/// <summary>One radio and its registers. Iot.Device.Bindings 4.2.0 has no driver for this chip.</summary>
public sealed partial class Sx127xTests
{
    private const int LoRa = Sx127xModel.LoRaPage;

    private readonly Sx127xModel _chip = new();
    private readonly SimulatedSpiConnection _bus;
    private readonly byte[] _buffer = new byte[Sx127x.MaxPayloadBytes];

    public Sx127xTests() => _bus = new SimulatedSpiConnection(_chip);

    // The modem changes in sleep, before a LoRa register is written.
    [Fact]
    [Trait("FieldCase", "sx1276-wrong-modem")]
    public void WrongModem()
    {
        using var radio = new Sx127xRadio(_bus, 868_000_000);
        radio.EnterFsk();
        TransferLog log = _bus.StartLog();

        radio.EnterLoRa().SetSyncWord(0x34);

        Assert.Equal(["W 81 00", "W 81 80", "W 81 81", "W B9 34"], log.ToLines().Where(line => !line.Contains('R', StringComparison.Ordinal)));
        Assert.Equal((0x81, 0x34, 0xF5), (_chip.Peek(0x01), _chip.Peek(LoRa + 0x39), _chip.Peek(0x39)));
        Assert.True(_chip.IsHighPortCalibrated);
    }

    [Fact]
    public void TheModelIgnoresTheModemBitWhileAwake()
    {
        _bus.Write([0x81, 0x81], 0, 2);

        Assert.Equal(0x01, _chip.Peek(0x01));
    }

    [Fact]
    public void TheModelStartsAsTable41Says() => Assert.Equal(
        "1A 0B 00 52 6C 80 00 4F 09 2B 20 08 02 0A FF | 40 00 00 00 00 05 00 03 93 55 55 55 55 55 55 55 55 90 40 40 00 00 0F 00 00 00 F5 20 82",
        string.Join(" | ", new[] { Enumerable.Range(0x02, 15), Enumerable.Range(0x1F, 29) }.Select(run => Hex.Text([.. run.Select(address => (byte)_chip.Peek(address))]))));

    // Clearing one flag leaves the others.
    [Fact]
    [Trait("FieldCase", "sx1276-w1c")]
    public void WriteOneToClear()
    {
        using var radio = new Sx127xRadio(_bus);
        _chip.Poke(LoRa + 0x12, 0x62);
        TransferLog log = _bus.StartLog();

        radio.EnterLoRa().ClearInterrupts(Sx127x.Interrupts.FhssChangeChannel);

        Assert.Equal("W 92 02", log.ToString());
        Assert.Equal(Sx127x.Interrupts.RxDone | Sx127x.Interrupts.PayloadCrcError, radio.EnterLoRa().ReadInterrupts());
    }

    // The SNR has a sign, and corrects the RSSI below the noise.
    [Theory]
    [InlineData(868_000_000, 0xE0, -8, -117)]
    [InlineData(434_000_000, 0xE0, -8, -124)]
    [InlineData(868_000_000, 0x25, 9.25, -106)]
    [Trait("FieldCase", "sx1276-snr")]
    public void Snr(int hertz, int register, double snr, double rssi)
    {
        using var radio = new Sx127xRadio(_bus, hertz);
        radio.StartListening();
        _chip.Hear([1]);
        _chip.Poke(LoRa + 0x19, register);
        _chip.Poke(LoRa + 0x1A, 0x30);

        Assert.True(radio.TryReceive(_buffer, 0, out Sx127x.Packet packet));
        Assert.Equal((snr, rssi), (packet.SnrDecibels, packet.RssiDbm));
    }

    // Semtech's register headers list these.
    [Theory, InlineData(434_000_000, 0x6C8000, 0x08), InlineData(915_000_000, 0xE4C000, 0x00)]
    public void FrequencySetsTheSynthesizerAndThePort(int hertz, int frf, int lowPort)
    {
        using var radio = new Sx127xRadio(_bus, 169_000_000);

        radio.SetFrequency(hertz);
        radio.StartListening();

        Assert.Equal((frf, 0x85 | lowPort), ((_chip.Peek(6) << 16) | (_chip.Peek(7) << 8) | _chip.Peek(8), _chip.Peek(1)));
    }

    [Theory, InlineData(true, 2, 20), InlineData(false, 0, 14)]
    public void EveryPowerIsReached(bool paBoost, int least, int most)
    {
        using var radio = new Sx127xRadio(_bus, paBoost: paBoost);

        for (int dbm = most; dbm >= least; dbm--)
        {
            radio.SetPower(dbm);
            Assert.Equal(dbm, _chip.PowerDbm, 1e-9);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => radio.SetPower(most + 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => radio.SetPower(least - 1));
    }

    // Worked out by the formula in Semtech's SX1276GetLoRaTimeOnAirNumerator.
    [Theory, InlineData(7, 13, 46.336), InlineData(12, 13, 1155.072), InlineData(12, 64, 2793.472)]
    public void TimeOnAirIsSemtechs(int factor, int bytes, double milliseconds)
    {
        using var radio = new Sx127xRadio(_bus);
        radio.EnterLoRa().SetSpreadingFactor(factor);
        long start = _chip.Clock.Milliseconds;

        radio.Send(new byte[bytes]);

        Assert.Equal(milliseconds, radio.TimeOnAirMilliseconds(bytes), 1e-6);
        Assert.InRange(_chip.Clock.Milliseconds - start, milliseconds, milliseconds + 3);
    }

    // Section 4.1.1.7 for 13 bytes with no header: 8 + 5 × 5 symbols at factor 6 and 8 + 4 × 5 at 7, after a preamble of 12.25.
    [Theory, InlineData(6, 45.25 * 0.512), InlineData(7, 40.25 * 1.024)]
    public void APacketWithNoHeaderIsShorter(int factor, double milliseconds)
    {
        using var radio = new Sx127xRadio(_bus);
        radio.EnterLoRa().SetImplicitHeader(13);
        radio.EnterLoRa().SetSpreadingFactor(factor);
        _chip.PowerCycle();
        radio.Recover();
        long start = _chip.Clock.Milliseconds;

        radio.Send(new byte[13]);

        Assert.Equal(milliseconds, radio.TimeOnAirMilliseconds(13), 1e-6);
        Assert.InRange(_chip.Clock.Milliseconds - start, milliseconds, milliseconds + 3);
        AssertRefused(() => radio.Send(new byte[12]));
    }

    [Fact]
    public void SettingsThatDoNotGoTogetherNeverReachTheAir()
    {
        using var radio = new Sx127xRadio(_bus);
        Sx127xRadio.LoRaView lora = radio.EnterLoRa();

        lora.SetSpreadingFactor(6);
        Assert.Contains("SetImplicitHeader", Assert.Throws<InvalidOperationException>(() => lora.Send([1])).Message);

        lora.SetSpreadingFactor(7);
        lora.SetBandwidth(Sx127x.Bandwidth.Kilohertz250);
        lora.StartListening();
        radio.SetFrequency(175_000_000);
        Assert.Contains("125 kHz", Assert.Throws<InvalidOperationException>(lora.StartListening).Message);
        Assert.Equal((1, null), (_chip.Peek(0x01) & 7, _chip.LastSent));
    }

    // Table 32, for the family as a whole.
    [Theory, InlineData(137, 175), InlineData(410, 525), InlineData(779, 1020)]
    public void EachBandEndsWhereTheDatasheetSays(int lowestMegahertz, int highestMegahertz)
    {
        using var radio = new Sx127xRadio(_bus, lowestMegahertz * 1_000_000);
        Assert.Equal(lowestMegahertz * 1e6, _chip.FrequencyHertz);

        radio.SetFrequency(highestMegahertz * 1_000_000);
        Assert.Equal(highestMegahertz * 1e6, _chip.FrequencyHertz);

        AssertRefused(() => radio.SetFrequency((lowestMegahertz * 1_000_000) - 1), () => radio.SetFrequency((highestMegahertz * 1_000_000) + 1));
    }

    [Fact]
    public void EachModemKeepsItsSettingsThroughSwitchesAndALossOfPower()
    {
        using var radio = new Sx127xRadio(_bus, resetPin: _chip.ResetPin, tcxo: true);
        radio.EnterLoRa().SetSyncWord(0x34);
        radio.EnterLoRa().SetPreambleSymbols(300);
        radio.EnterFsk().SetSyncWord([0x2D, 0xD4]);
        radio.EnterFsk().SetPreambleBytes(9);
        radio.SetFrequency(915_000_000);

        _chip.PowerCycle();
        radio.Recover();
        radio.EnterLoRa();

        Assert.Equal((915e6, 0x19), (_chip.FrequencyHertz, _chip.Peek(0x4B)));
        Assert.Equal((9, 0x51, 0x2D, 0xD4), (_chip.Peek(0x26), _chip.Peek(0x27), _chip.Peek(0x28), _chip.Peek(0x29)));
        Assert.Equal((0x34, 1, 44, 0x04), (_chip.Peek(LoRa + 0x39), _chip.Peek(LoRa + 0x20), _chip.Peek(LoRa + 0x21), _chip.Peek(LoRa + 0x26)));
    }

    // After a reset 0x1E is the FSK modem's, and reads 0.
    [Fact]
    public void ASettingMadeOnAChipThatHadResetDoesNotLoseItsNeighbours()
    {
        using var radio = new Sx127xRadio(_bus);
        radio.EnterFsk();
        Sx127xRadio.LoRaView lora = radio.EnterLoRa();
        _chip.PowerCycle();

        lora.SetSpreadingFactor(9);
        Assert.Throws<IOException>(() => lora.Send([1]));
        radio.Recover();
        lora.Send([1]);

        Assert.Equal((0x72, 0x94, 0x04), (_chip.Peek(LoRa + 0x1D), _chip.Peek(LoRa + 0x1E), _chip.Peek(LoRa + 0x26)));
    }

    [Fact]
    public void AChipThatResetIsNoticedAndDoesNotTransmit()
    {
        using var radio = new Sx127xRadio(_bus);
        radio.StartListening();
        _chip.PowerCycle();

        Assert.Contains("call Recover()", Assert.Throws<IOException>(() => radio.TryReceive(_buffer, 10, out _)).Message);
        Assert.Throws<IOException>(() => radio.EnterLoRa().DetectActivity());
        Assert.Throws<IOException>(() => radio.Send([1]));
        Assert.Null(_chip.LastSent);
    }

    [Theory, InlineData(0x00), InlineData(0xFF)]
    public void AnAbsentChipIsNoticed(int level)
    {
        using var radio = new Sx127xRadio(_bus);
        _bus.StuckAt = level;

        Assert.Throws<IOException>(() => radio.TryReceive(_buffer, 10, out _));
        Assert.Throws<IOException>(() => radio.ReadRssiDbm());
        Assert.Throws<IOException>(() => radio.Send([1]));
        Assert.Equal($"SX127x: expected version 0x12, got 0x{level:X2}.", Assert.Throws<IOException>(radio.Recover).Message);
    }

    [Theory, InlineData(1, true), InlineData(4, false)]
    public void RetryReadsTheFlagsAgainButNeverTheFifo(int transfersBefore, bool repeated)
    {
        using var radio = new RetryingRadio(_bus);
        radio.StartListening();
        _chip.Hear([7, 8, 9]);
        _bus.Faults.Inject(Fault.FailAfterLanding, transfersBefore);

        Exception error = Record.Exception(() => radio.TryReceive(_buffer, 0, out _));

        Assert.True(repeated ? error == null && _buffer is [7, 8, 9, ..] : error is ConnectionException, error?.Message);
    }

    [Fact]
    public void ATransmissionThatNeverEndsIsStopped()
    {
        using var radio = new Sx127xRadio(_bus);
        radio.EnterFsk();

        // The transmitter now waits for more bytes than it will get.
        _chip.Poke(0x35, 0x3F);

        Assert.Throws<TimeoutException>(() => radio.Send([1, 2, 3]));
        Assert.Equal(1, _chip.Peek(0x01) & 7);
    }

    [Fact]
    public void RefusesBadArgumentsBeforeSending()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Sx127xRadio(new SimulatedSpiConnection(_chip), 868));
        using var radio = new Sx127xRadio(_bus);

        Sx127xRadio.LoRaView lora = radio.EnterLoRa();
        AssertRefused(
            () => radio.SetFrequency(600_000_000),
            () => lora.Send([]),
            () => lora.Send(new byte[256]),
            () => lora.Send(new byte[4], 2, 3),
            () => lora.TryReceive(new byte[254], 0, out _),
            () => lora.TryReceive(_buffer, -1, out _),
            () => lora.SetSpreadingFactor(5),
            () => lora.SetImplicitHeader(0),
            () => lora.SetBandwidth((Sx127x.Bandwidth)10),
            () => lora.SetCodingRate(4),
            () => lora.SetSyncWord(256),
            () => lora.SetPreambleSymbols(5));

        Sx127xRadio.FskView fsk = radio.EnterFsk();
        AssertRefused(
            () => fsk.Send(new byte[256]),
            () => fsk.SetReceiveLimit(256),
            () => fsk.SetSyncWord([0x2D, 0x00]),
            () => fsk.SetModulation(1199, 5000),
            () => fsk.SetModulation(300_000, 100_001),
            () => fsk.SetSyncWord(new byte[9]),
            () => fsk.SetPreambleBytes(2));
        Assert.Throws<InvalidOperationException>(() => lora.SetSyncWord(0x34));
    }

    [Fact]
    public void CostsAreFixed()
    {
        using var radio = new Sx127xRadio(_bus, dio0Pin: _chip.Dio0);
        Assert.Equal((39, 117), (_bus.Transfers, _bus.BytesWritten + _bus.BytesRead));

        radio.Send(new byte[20]);
        _bus.ResetCounters();
        radio.Send(new byte[20]);
        Assert.Equal((9, 37), (_bus.Transfers, _bus.BytesWritten + _bus.BytesRead));

        radio.StartListening();
        _chip.Hear(new byte[20]);
        _bus.ResetCounters();
        Assert.True(radio.TryReceive(_buffer, 1000, out _));
        Assert.Equal((6, 43), (_bus.Transfers, _bus.BytesWritten + _bus.BytesRead));

        radio.EnterFsk().Send(new byte[20]);
        _bus.ResetCounters();
        radio.Send(new byte[20]);
        Assert.Equal((8, 35), (_bus.Transfers, _bus.BytesWritten + _bus.BytesRead));

        radio.StartListening();
        _chip.Hear(new byte[20]);
        _bus.ResetCounters();
        Assert.True(radio.TryReceive(_buffer, 1000, out _));
        Assert.Equal((4, 27), (_bus.Transfers, _bus.BytesWritten + _bus.BytesRead));

        Assert.Equal(0, Allocations.Of(() =>
        {
            radio.EnterSleep();
            radio.EnterFsk().TryReceive(_buffer, 5, out _);
            radio.EnterLoRa().TryReceive(_buffer, 5, out _);
            radio.ReadRssiDbm();
        }));
    }

    private void AssertRefused(params Action[] calls)
    {
        _bus.ResetCounters();
        Assert.All(calls, call => Assert.StartsWith("SX127x: ", Assert.Throws<ArgumentOutOfRangeException>(call).Message));
        Assert.Equal(0, _bus.Transfers);
    }

    [Aggregate(typeof(ISpiConnection), typeof(Sx127x), typeof(Retry))]
    private sealed partial class RetryingRadio;
}
