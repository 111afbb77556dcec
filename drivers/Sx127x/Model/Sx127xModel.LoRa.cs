using System;

namespace DeviceFramework.Models;

public sealed partial class Sx127xModel
{
    private const int LoRaPointer = LoRaPage + 0x0D;
    private const int LoRaFlags = LoRaPage + 0x12;
    private const int LoRaConfig1 = LoRaPage + 0x1D;
    private const int LoRaConfig2 = LoRaPage + 0x1E;

    private readonly byte[] _loRaRam = new byte[256];
    private int _receiveAt;
    private bool _cadHeard;

    private int SpreadingFactor => Registers[LoRaConfig2] >> 4;

    private bool LoRaHasCrc => (Registers[LoRaConfig2] & 4) != 0;

    private bool IsImplicit => (Registers[LoRaConfig1] & 1) != 0;

    private int CodingRate => (Registers[LoRaConfig1] >> 1) & 7;

    private bool LowDataRate => (Registers[LoRaPage + 0x26] & 8) != 0;

    private double SymbolMicroseconds => (1 << SpreadingFactor) * 1000 / (Registers[LoRaConfig1] >> 4) switch
    {
        0 => 7.8125,
        1 => 10.41667,
        2 => 15.625,
        3 => 20.83333,
        4 => 31.25,
        5 => 41.66667,
        6 => 62.5,
        7 => 125,
        8 => 250,
        _ => 500,
    };

    private long CadEnd => _modeSince + (long)(1.9 * SymbolMicroseconds);

    private int RssiBase => FrequencyHertz > 600e6 ? 157 : 164;

    private void ResetLoRa()
    {
        Registers[LoRaPage + 0x0E] = 0x80;
        Preset(LoRaConfig1, [0x72, 0x70, 0x64, 0x00, 0x08, 0x01, 0xFF]);
        Preset(LoRaPage + 0x31, [0xC3, 0x00, 0x27, 0x00, 0x00, 0x03, 0x0A, 0x00, 0x12, 0x52, 0x1D]);
    }

    private int ReadLoRa(int address) => address switch
    {
        0x00 => Mode == ModeSleep ? 0 : _loRaRam[StepPointer()],
        0x1B => Mode == ModeRx ? Limit(ChannelDbm + RssiBase, 0, 255) : 0,
        _ => Registers[LoRaPage + address],
    };

    private void WriteLoRa(int address, int value)
    {
        switch (address)
        {
            case 0x00 when Mode == ModeStandby:
                _loRaRam[StepPointer()] = (byte)value;
                break;
            case 0x12:
                Registers[LoRaFlags] &= ~value;
                break;
            case 0x00 or 0x10 or (>= 0x13 and <= 0x1C) or 0x25:
                break;
            default:
                Registers[LoRaPage + address] = value;
                break;
        }
    }

    private int StepPointer()
    {
        int pointer = Registers[LoRaPointer];
        Registers[LoRaPointer] = (pointer + 1) % 256;
        return pointer;
    }

    private void StartLoRa()
    {
        switch (Mode)
        {
            case ModeSleep:
                Array.Clear(_loRaRam, 0, _loRaRam.Length);
                break;
            case ModeTx:
                byte[] payload = new byte[Registers[LoRaPage + 0x22]];
                for (int i = 0; i < payload.Length; i++)
                {
                    payload[i] = _loRaRam[(Registers[LoRaPage + 0x0E] + i) % 256];
                }

                Transmit(payload, Now);
                break;
            case ModeRx:
                _receiveAt = Registers[LoRaPage + 0x0F];
                break;
            case ModeCad:
                Transmission? packet = _air.Strongest(Frequency, Now);
                _cadHeard = packet != null && packet.Waveform == Waveform(sending: false) && IsAudible(packet.PowerDbm - _air.PathLossDecibels);
                break;
        }
    }

    // A transmission or a detection ends in standby.
    private void Finish(int flags)
    {
        Raise(flags);
        Registers[RegOpMode] = (Registers[RegOpMode] & ~7) | ModeStandby;
    }

    private void Raise(int flags) => Registers[LoRaFlags] |= flags & ~Registers[LoRaPage + 0x11];

    // Each step of the spreading factor reaches 2.5 dB further below the noise.
    private bool IsAudible(double dbm) => dbm - _air.NoiseDbm >= 10 - (2.5 * SpreadingFactor);

    private void ReceiveLoRa(Transmission packet, double dbm)
    {
        // Section 4.1.1.2: factor 6 needs its own detection settings, and no header.
        bool detects = SpreadingFactor == 6
            ? IsImplicit && (Registers[LoRaPage + 0x31] & 7) == 5 && Registers[LoRaPage + 0x37] == 0x0C
            : (Registers[LoRaPage + 0x31] & 7) == 3 && Registers[LoRaPage + 0x37] == 0x0A;
        if (!detects || !IsAudible(dbm) || (!IsImplicit && packet.Payload.Length > Registers[LoRaPage + 0x23]))
        {
            return;
        }

        // Symbols longer than 16 ms drift too far without LowDataRateOptimize.
        bool damaged = packet.IsDamaged || (SymbolMicroseconds > 16000 && !LowDataRate);

        // Section 4.1.1.6: with no header, the receiver goes by its own settings.
        int length = IsImplicit ? Registers[LoRaPage + 0x22] : packet.Payload.Length;
        bool checksCrc = IsImplicit ? LoRaHasCrc : packet.HasCrc;
        damaged |= IsImplicit && (length != packet.Payload.Length || CodingRate != packet.CodingRate || (checksCrc && !packet.HasCrc));
        Registers[LoRaPage + 0x10] = _receiveAt;
        Registers[LoRaPage + 0x13] = length;
        for (int i = 0; i < length; i++, _receiveAt = (_receiveAt + 1) % 256)
        {
            _loRaRam[_receiveAt] = (byte)((i < packet.Payload.Length ? packet.Payload[i] : 0) ^ (damaged && i == 0 ? 1 : 0));
        }

        // Below the noise, PacketRssi is the noise's (section 5.5.5). The SNR levels off near 10 dB.
        double snr = dbm - _air.NoiseDbm;
        Registers[LoRaPage + 0x19] = Limit(4 * snr, -128, 40) & 0xFF;
        Registers[LoRaPage + 0x1A] = Limit(snr < 0 ? _air.NoiseDbm + RssiBase : (dbm + RssiBase) * 15 / 16, 0, 255);
        Registers[LoRaPage + 0x1C] = packet.HasCrc && !IsImplicit ? 0x40 : 0;
        Raise(0x40 | (damaged && checksCrc ? 0x20 : 0) | (IsImplicit ? 0 : 0x10));
    }

    // The coding rate and CRC travel in the header, if there is one, so a receiver need not share them.
    private string LoRaWaveform(bool sending)
    {
        int iq = Registers[LoRaPage + 0x33];
        bool inverted = sending ? (iq & 1) == 0 : (iq & 0x40) != 0;
        return $" LoRa {Registers[LoRaConfig1] & 0xF1} {SpreadingFactor} {LowDataRate} {Registers[LoRaPage + 0x39]} {inverted} {Registers[LoRaPage + 0x3B]}";
    }

    private double LoRaMicroseconds(int length)
    {
        double symbols = (Registers[LoRaPage + 0x20] * 256) + Registers[LoRaPage + 0x21] + 4.25 + 8;
        int perBlock = 4 * (SpreadingFactor - (LowDataRate ? 2 : 0));

        // The first eight symbols carry the header and the payload's first bits.
        for (int bits = (8 * length) + (LoRaHasCrc ? 16 : 0) + (IsImplicit ? 0 : 20) - (4 * (SpreadingFactor - 2)); bits > 0 && perBlock > 0; bits -= perBlock)
        {
            symbols += 4 + CodingRate;
        }

        return symbols * SymbolMicroseconds;
    }
}
