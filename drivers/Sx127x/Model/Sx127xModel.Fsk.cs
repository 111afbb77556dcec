using System;

namespace DeviceFramework.Models;

public sealed partial class Sx127xModel
{
    private const int FskSyncConfig = 0x27;
    private const int FskPacketConfig = 0x30;
    private const int FskImageCal = 0x3B;

    private readonly byte[] _fifo = new byte[64];
    private int _fifoCount;
    private bool _overrun;
    private bool _packetSent;
    private bool _payloadReady;
    private bool _crcOk;
    private bool _awaitsRestart;
    private long _calibratedAt;

    // The counts include the length byte.
    private int _bytesSent;
    private int _bytesReceived;
    private Transmission? _incoming;

    /// <summary>Whether the high-frequency port has been calibrated. A reset calibrates only the other.</summary>
    public bool IsHighPortCalibrated { get; private set; }

    private bool FskHasCrc => (Registers[FskPacketConfig] & 0x10) != 0;

    private int SyncBytes => (Registers[FskSyncConfig] & 0x10) != 0 ? (Registers[FskSyncConfig] & 7) + 1 : 0;

    private int FskLeadBytes => (Registers[0x25] * 256) + Registers[0x26] + SyncBytes;

    private double BitMicroseconds => ((Registers[0x02] * 256) + Registers[0x03]) / 32.0;

    private double FskHalfWidthHertz => (((Registers[0x04] * 256) + Registers[0x05]) * HertzPerStep) + (500_000 / (BitMicroseconds + 1e-9));

    // Each byte leaves the FIFO as it goes on the air. The datasheet does not say what an empty one gives, so it does the worst: 0, under a good CRC.
    internal void DrainFifo(long time)
    {
        Transmission packet = OnAir!;
        for (; _bytesSent <= packet.Payload.Length && packet.DataStart + (_bytesSent * packet.ByteMicroseconds) <= time; _bytesSent++)
        {
            int value = Pop();
            if (_bytesSent > 0)
            {
                packet.Payload[_bytesSent - 1] = (byte)value;
            }
        }
    }

    internal void FillFifo(long time)
    {
        if (_incoming is not { } packet)
        {
            return;
        }

        bool hasEnded = time >= packet.End;
        for (; _bytesReceived <= packet.Payload.Length && (hasEnded || packet.DataStart + ((_bytesReceived + 1) * packet.ByteMicroseconds) <= time); _bytesReceived++)
        {
            Push(_bytesReceived == 0 ? packet.Payload.Length : packet.Payload[_bytesReceived - 1] ^ (packet.IsDamaged && _bytesReceived == 1 ? 1 : 0));
        }

        if (!hasEnded)
        {
            return;
        }

        _incoming = null;
        bool damaged = FskHasCrc && (packet.IsDamaged || !packet.HasCrc);
        if (damaged && (Registers[FskPacketConfig] & 0x08) == 0)
        {
            EmptyFifo();
            return;
        }

        _payloadReady = true;
        _crcOk = FskHasCrc && !damaged;
        _awaitsRestart = Registers[FskSyncConfig] >> 6 == 0;
    }

    // Table 41's values at power-on, which are not the defaults that it recommends.
    private void ResetFsk()
    {
        Preset(0x0D, [0x08, 0x02, 0x0A, 0xFF, 0x00, 0x15, 0x0B, 0x28, 0x0C, 0x12, 0x47, 0x32, 0x3E]);
        Registers[0x1F] = 0x40;
        Preset(0x24, [0x05, 0x00, 0x03, 0x93, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55]);
        Preset(0x30, [0x90, 0x40, 0x40, 0x00, 0x00, 0x0F, 0x00, 0x00, 0x00, 0xF5, 0x20, 0x82, 0x00, 0x02]);
        _incoming = null;
        EmptyFifo();
        _packetSent = _awaitsRestart = IsHighPortCalibrated = false;
        _calibratedAt = 0;
    }

    private int ReadFsk(int address) => address switch
    {
        0x00 => Pop(),
        0x11 => Mode == ModeRx ? Limit(-2 * ChannelDbm, 0, 255) : 0,
        FskImageCal => Registers[FskImageCal] | (Now < _calibratedAt ? 0x20 : 0),
        0x3E => Mode switch { ModeRx => 0xD0, ModeTx => 0xB0, _ => 0x80 },
        0x3F => (_fifoCount == _fifo.Length ? 0x80 : 0) | (_fifoCount == 0 ? 0x40 : 0) | (_fifoCount > (Registers[0x35] & 0x3F) ? 0x20 : 0)
            | (_overrun ? 0x10 : 0) | (_packetSent ? 0x08 : 0) | (_payloadReady ? 0x04 : 0) | (_crcOk ? 0x02 : 0),
        _ => Registers[address],
    };

    private void WriteFsk(int address, int value)
    {
        if (address == 0x00)
        {
            Push(value);
            SendIfReady();
        }
        else if (address == 0x3F && (value & 0x10) != 0)
        {
            EmptyFifo();
        }
        else if (address == FskImageCal)
        {
            Registers[FskImageCal] = value & 0x87;
            if ((value & 0x40) != 0 && Mode == ModeStandby && !IsLoRa)
            {
                _calibratedAt = Now + 10_000;
                IsHighPortCalibrated |= FrequencyHertz > 600e6;
            }
        }
        else
        {
            Registers[address] = value;
        }
    }

    private void StartFsk(int before)
    {
        _packetSent = _awaitsRestart = false;
        _incoming = null;
        if (before == ModeTx || Mode == ModeRx)
        {
            EmptyFifo();
        }

        SendIfReady();
    }

    private void SendIfReady()
    {
        bool started = (Registers[0x35] & 0x80) != 0 || _fifoCount > (Registers[0x35] & 0x3F);
        if (Mode == ModeTx && OnAir == null && !_packetSent && started && _fifoCount > 0)
        {
            Transmit(new byte[_fifo[0]], Now, fromFifo: true);
        }
    }

    private void LockOnto(Transmission packet, double dbm)
    {
        int filter = Registers[0x12];
        double passes = 32e6 / ((16 + (4 * ((filter >> 3) & 3))) << ((filter & 7) + 2));
        bool heard = dbm >= _air.NoiseDbm + 8 && passes >= 0.99 * packet.HalfWidthHertz && packet.Payload.Length <= Registers[0x32];
        if (heard && _incoming == null && _fifoCount == 0 && !_awaitsRestart)
        {
            _incoming = packet;
            _bytesReceived = 0;
        }
    }

    private string FskWaveform()
    {
        string waveform = $" FSK {Registers[0x02]} {Registers[0x03]} {Registers[FskPacketConfig] & 0xE0} {Registers[0x31] & 0x40}";
        for (int i = 1; i <= SyncBytes; i++)
        {
            waveform += " " + Registers[FskSyncConfig + i];
        }

        return waveform;
    }

    private double FskMicroseconds(int length) =>
        8 * BitMicroseconds * (FskLeadBytes + 1 + length + (FskHasCrc ? 2 : 0));

    private void Push(int value)
    {
        if (_fifoCount == _fifo.Length)
        {
            _overrun = true;
        }
        else
        {
            _fifo[_fifoCount++] = (byte)value;
        }
    }

    private int Pop()
    {
        if (_fifoCount == 0)
        {
            return 0;
        }

        int value = _fifo[0];
        Array.Copy(_fifo, 1, _fifo, 0, --_fifoCount);
        if (_fifoCount == 0)
        {
            _payloadReady = _crcOk = false;
        }

        return value;
    }

    private void EmptyFifo()
    {
        _fifoCount = 0;
        _overrun = _payloadReady = _crcOk = false;
    }
}
