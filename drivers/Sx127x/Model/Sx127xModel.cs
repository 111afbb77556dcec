using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>An SX1276 on SPI, with LoRa packets and variable-length FSK packets.</summary>
/// <remarks>
/// <c>Peek</c> and <c>Poke</c> see the FSK modem's registers at their addresses, and the LoRa modem's own at
/// <see cref="LoRaPage"/> and up. It has no OOK, hopping, sequencer or single reception.
/// </remarks>
public sealed partial class Sx127xModel : RegisterChipModel, ISpiTarget
{
    /// <summary>Add this to an address from 0x0D to 0x3F to peek at or poke the LoRa modem's register.</summary>
    public const int LoRaPage = 0x80;

    private const int RegOpMode = 0x01;
    private const int ModeSleep = 0;
    private const int ModeStandby = 1;
    private const int ModeTx = 3;
    private const int ModeRx = 5;
    private const int ModeCad = 7;
    private const double HertzPerStep = 32e6 / 524288;

    private readonly Sx127xAir _air;
    private readonly SimulatedPin _reset;
    private long _modeSince;

    /// <summary>Makes a radio in FSK standby.</summary>
    /// <param name="air">What it shares with other radios, and its clock; by default it is alone.</param>
    public Sx127xModel(Sx127xAir? air = null)
        : base((air ??= new Sx127xAir()).Clock)
    {
        _air = air;
        _air.Join(this);
        Dio0 = new SimulatedPin(this, Dio0Level);
        _reset = new SimulatedPin(Clock, high: true);
        _reset.Changed += _ => PowerCycle();
        PowerCycle();
    }

    /// <summary>The DIO0 output.</summary>
    public IInputPin Dio0 { get; }

    /// <summary>The NRESET input.</summary>
    public IOutputPin ResetPin => _reset;

    /// <summary>The payload of the last packet that it sent to its end, or null.</summary>
    public byte[]? LastSent { get; private set; }

    /// <summary>The carrier.</summary>
    public double FrequencyHertz => Frequency * HertzPerStep;

    /// <summary>The output power.</summary>
    public double PowerDbm => (Registers[0x09] & 0x80) != 0
        ? 2 + (Registers[0x09] & 15) + ((Registers[0x4D] & 7) == 7 ? 3 : 0)
        : 10.8 + (0.6 * ((Registers[0x09] >> 4) & 7)) - 15 + (Registers[0x09] & 15);

    /// <inheritdoc/>
    public override long NextEventMicroseconds => Mode == ModeCad && IsLoRa ? CadEnd : _incoming != null ? _incoming.End : _air.NextEvent;

    internal Transmission? OnAir { get; private set; }

    /// <inheritdoc/>
    protected override bool Responds => _reset.Read();

    private bool IsLoRa => (Registers[RegOpMode] & 0x80) != 0;

    private int Mode => Registers[RegOpMode] & 7;

    private int Frequency => (Registers[0x06] << 16) | (Registers[0x07] << 8) | Registers[0x08];

    private double ChannelDbm => _air.Strongest(Frequency, Now) is { } packet && packet.PowerDbm - _air.PathLossDecibels > _air.NoiseDbm
        ? packet.PowerDbm - _air.PathLossDecibels
        : _air.NoiseDbm;

    /// <inheritdoc/>
    public override bool AcceptsSpiClock(int clockMode, int hertz) => clockMode == 0 && hertz <= 10_000_000;

    /// <summary>Sends a packet with the present settings, as if its host did so after a delay: for a test whose one thread waits at another radio.</summary>
    public void SendAfter(int milliseconds, byte[] payload)
    {
        lock (Clock.SyncRoot)
        {
            Update();
            Transmit(payload, Now + (milliseconds * 1000L));
        }
    }

    /// <summary>A whole packet arrives now, from a sender that has this radio's settings. It is lost unless the radio listens.</summary>
    public void Hear(byte[] payload, double rssiDbm = -80)
    {
        lock (Clock.SyncRoot)
        {
            Update();
            Receive(new Transmission(payload, Waveform(sending: false)) { HasCrc = true, CodingRate = CodingRate, Start = Now, DataStart = Now, End = Now }, rssiDbm);
            FillFifo(Now);
        }
    }

    internal void FinishSending()
    {
        LastSent = OnAir!.Payload;
        OnAir = null;
        if (Mode == ModeTx && IsLoRa)
        {
            Finish(0x08);
        }
        else if (Mode == ModeTx)
        {
            // The FSK transmitter stays on.
            _packetSent = true;
        }
    }

    // For LoRa when the packet ends, and for FSK when its sync word has.
    internal void Receive(Transmission packet, double dbm)
    {
        if (Mode != ModeRx || _modeSince > packet.Start || packet.Waveform != Waveform(sending: false))
        {
            return;
        }

        if (IsLoRa)
        {
            ReceiveLoRa(packet, dbm);
        }
        else
        {
            LockOnto(packet, dbm);
        }
    }

    /// <inheritdoc/>
    protected override void Reset()
    {
        ClearRegisters();
        Preset(0x01, [0x09, 0x1A, 0x0B, 0x00, 0x52, 0x6C, 0x80, 0x00, 0x4F, 0x09, 0x2B, 0x20]);
        Registers[0x42] = 0x12;
        Registers[0x44] = 0x2D;
        Registers[0x4B] = 0x09;
        Registers[0x4D] = 0x84;
        ResetFsk();
        ResetLoRa();
        BreakOff();
    }

    /// <inheritdoc/>
    protected override void Update()
    {
        if (IsLoRa && Mode == ModeCad && Now >= CadEnd)
        {
            Finish(_cadHeard ? 0x05 : 0x04);
        }

        _air.Deliver(Now);
    }

    /// <inheritdoc/>
    protected override bool DecodeSpiCommand(byte command) => !base.DecodeSpiCommand(command);

    /// <inheritdoc/>
    protected override int NextAddress(int address) => address == 0 ? 0 : (address + 1) % LoRaPage;

    /// <inheritdoc/>
    protected override int ReadRegister(int address) => IsLoRas(address) ? ReadLoRa(address) : ReadFsk(address);

    /// <inheritdoc/>
    protected override void WriteRegister(int address, int value)
    {
        if (address == RegOpMode)
        {
            SetMode(value);
        }
        else if (IsLoRas(address))
        {
            WriteLoRa(address, value);
        }
        else if (address != 0x42)
        {
            WriteFsk(address, value);
        }
    }

    // AccessSharedReg shows the FSK page to the LoRa modem.
    private bool IsLoRas(int address) => IsLoRa && (address == 0 || (address is >= 0x0D and <= 0x3F && (Registers[RegOpMode] & 0x40) == 0));

    private void SetMode(int value)
    {
        int before = Mode;
        bool mayChangeModem = before == ModeSleep && (value & 7) == ModeSleep;
        Registers[RegOpMode] = (value & 0x7F) | ((mayChangeModem ? value : Registers[RegOpMode]) & 0x80);
        if (Mode == before)
        {
            return;
        }

        _modeSince = Now;
        if (before == ModeTx)
        {
            BreakOff();
        }

        if (IsLoRa)
        {
            StartLoRa();
        }
        else
        {
            StartFsk(before);
        }
    }

    private void BreakOff()
    {
        if (OnAir != null)
        {
            OnAir.IsDamaged = true;
            OnAir = null;
        }
    }

    private void Transmit(byte[] payload, long start, bool fromFifo = false)
    {
        var packet = new Transmission(payload, Waveform(sending: true))
        {
            Frequency = Frequency,
            PowerDbm = PowerDbm,
            HalfWidthHertz = IsLoRa ? 0 : FskHalfWidthHertz,
            HasCrc = IsLoRa ? LoRaHasCrc : FskHasCrc,
            CodingRate = CodingRate,
            Start = start,
            DataStart = start + (long)(8 * BitMicroseconds * FskLeadBytes),
            ByteMicroseconds = IsLoRa ? 0 : 8 * BitMicroseconds,
            End = start + (long)(IsLoRa ? LoRaMicroseconds(payload.Length) : FskMicroseconds(payload.Length)),
        };
        _air.Begin(packet);
        OnAir = packet;
        _bytesSent = fromFifo ? 0 : int.MaxValue;
    }

    private string Waveform(bool sending) => Frequency + (IsLoRa ? LoRaWaveform(sending) : FskWaveform());

    private bool Dio0Level()
    {
        int mapping = Registers[0x40] >> 6;
        return IsLoRa
            ? (Registers[LoRaFlags] & mapping switch { 0 => 0x40, 1 => 0x08, 2 => 0x04, _ => 0 }) != 0
            : mapping == 0 && (Mode == ModeTx ? _packetSent : _payloadReady);
    }

    private void Preset(int place, byte[] values)
    {
        foreach (byte value in values)
        {
            Registers[place++] = value;
        }
    }

    private static int Limit(double value, int min, int max) => value <= min ? min : value >= max ? max : (int)(value + (value < 0 ? -0.5 : 0.5));
}
