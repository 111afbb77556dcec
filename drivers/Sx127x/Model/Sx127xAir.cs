using System.Collections;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>The space between simulated radios. Packets that overlap on one frequency damage each other.</summary>
/// <param name="clock">The clock to share with other models; by default a new one.</param>
public sealed class Sx127xAir(VirtualClock? clock = null)
{
    private readonly ArrayList _radios = [];

    /// <summary>The time of all radios in it.</summary>
    public VirtualClock Clock { get; } = clock ?? new VirtualClock();

    /// <summary>How much weaker a signal is at every other radio.</summary>
    public double PathLossDecibels { get; set; } = 90;

    /// <summary>What a receiver hears when nobody sends.</summary>
    public double NoiseDbm { get; set; } = -117;

    /// <summary>How many of the next packets arrive with a bit flipped.</summary>
    public int PacketsToDamage { get; set; }

    internal long NextEvent
    {
        get
        {
            long next = long.MaxValue;
            for (int i = 0; i < _radios.Count; i++)
            {
                Transmission? packet = Radio(i).OnAir;
                next = packet != null && packet.End < next ? packet.End : next;
            }

            return next;
        }
    }

    internal void Join(Sx127xModel radio) => _radios.Add(radio);

    internal void Begin(Transmission packet)
    {
        if (PacketsToDamage > 0)
        {
            PacketsToDamage--;
            packet.IsDamaged = true;
        }

        for (int i = 0; i < _radios.Count; i++)
        {
            Transmission? other = Radio(i).OnAir;
            if (other != null && other.Frequency == packet.Frequency && other.Start < packet.End && packet.Start < other.End)
            {
                other.IsDamaged = packet.IsDamaged = true;
            }
        }
    }

    // Every radio calls this before it changes, so each is still as it was when a packet ended.
    internal void Deliver(long now)
    {
        for (long end = NextEvent; end <= now; end = NextEvent)
        {
            MoveFskBytes(end);
            for (int i = 0; i < _radios.Count; i++)
            {
                Transmission? packet = Radio(i).OnAir;
                if (packet != null && packet.End == end)
                {
                    Radio(i).FinishSending();
                    Offer(packet);
                }
            }
        }

        MoveFskBytes(now);
    }

    // The strongest packet on this frequency at a moment, if any.
    internal Transmission? Strongest(int frequency, long time)
    {
        Transmission? strongest = null;
        for (int i = 0; i < _radios.Count; i++)
        {
            Transmission? packet = Radio(i).OnAir;
            if (packet != null && packet.Frequency == frequency && packet.Start <= time && time < packet.End
                && (strongest == null || packet.PowerDbm > strongest.PowerDbm))
            {
                strongest = packet;
            }
        }

        return strongest;
    }

    private void MoveFskBytes(long time)
    {
        for (int i = 0; i < _radios.Count; i++)
        {
            Transmission? packet = Radio(i).OnAir;
            if (packet != null && packet.ByteMicroseconds > 0 && packet.DataStart <= time)
            {
                Radio(i).DrainFifo(time);
                Offer(packet);
            }
        }

        for (int i = 0; i < _radios.Count; i++)
        {
            Radio(i).FillFifo(time);
        }
    }

    private void Offer(Transmission packet)
    {
        for (int i = 0; i < _radios.Count && !packet.WasOffered; i++)
        {
            Radio(i).Receive(packet, packet.PowerDbm - PathLossDecibels);
        }

        packet.WasOffered = true;
    }

    private Sx127xModel Radio(int index) => (Sx127xModel)_radios[index]!;
}

/// <summary>One packet on the air.</summary>
internal sealed class Transmission(byte[] payload, string waveform)
{
    public byte[] Payload { get; } = payload;

    /// <summary>All the settings that a receiver must share to understand it.</summary>
    public string Waveform { get; } = waveform;

    public int Frequency { get; init; }

    public double PowerDbm { get; init; }

    /// <summary>For FSK, how far it spreads on each side of the carrier.</summary>
    public double HalfWidthHertz { get; init; }

    public bool HasCrc { get; init; }

    /// <summary>For LoRa, the bits of RegModemConfig1.</summary>
    public int CodingRate { get; init; }

    public long Start { get; init; }

    /// <summary>For FSK, when the sync word ends and the length byte begins.</summary>
    public long DataStart { get; init; }

    /// <summary>0 unless it is FSK, and arrives byte by byte.</summary>
    public double ByteMicroseconds { get; init; }

    /// <summary>Whether the other radios have had their chance to take it.</summary>
    public bool WasOffered { get; set; }

    public long End { get; init; }

    public bool IsDamaged { get; set; }
}
