#nullable enable

using System;
using System.Collections;

namespace DeviceFramework;

/// <summary>The commands that every 1-Wire chip knows. The caller holds the wire's lock.</summary>
internal static class OneWireCommands
{
    private const byte MatchRom = 0x55;
    private const byte SkipRom = 0xCC;
    private const byte SearchRom = 0xF0;
    private const byte SearchAlarms = 0xEC;

    /// <summary>Resets the wire, and tells whether a chip is on it.</summary>
    public static bool Probe(OneWireMaster master)
    {
        if (!master.Reset())
        {
            return false;
        }

        // A wire that is held low looks like a presence pulse. No chip sends in the first slot, so this one tells them apart.
        if (!master.TouchBit(true))
        {
            throw Disturbed(master, mayHaveLanded: false);
        }

        return master.Reset();
    }

    public static void Select(OneWireMaster master, ulong rom)
    {
        if (!master.Reset())
        {
            throw new ConnectionException(ConnectionErrorKind.AddressNotAcknowledged, master + ": no chip gave a presence pulse. Check the wiring and the pull-up resistor.");
        }

        byte[] command = new byte[rom == OneWireRom.All ? 1 : 9];
        command[0] = rom == OneWireRom.All ? SkipRom : MatchRom;
        for (int i = 1; i < command.Length; i++)
        {
            command[i] = (byte)(rom >> (8 * (i - 1)));
        }

        Write(master, command, 0, command.Length, changesChip: false);
    }

    public static void Write(OneWireMaster master, byte[] buffer, int offset, int count, bool changesChip)
    {
        byte[] shown = new byte[count];
        Array.Copy(buffer, offset, shown, 0, count);
        master.TouchBytes(shown);
        for (int i = 0; i < count; i++)
        {
            if (shown[i] != buffer[offset + i])
            {
                throw Disturbed(master, changesChip);
            }
        }
    }

    public static void WriteBit(OneWireMaster master, bool bit)
    {
        if (master.TouchBit(bit) != bit)
        {
            throw Disturbed(master, mayHaveLanded: true);
        }
    }

    public static void Read(OneWireMaster master, byte[] buffer, int offset, int count)
    {
        byte[] shown = new byte[count];
        for (int i = 0; i < count; i++)
        {
            shown[i] = 0xFF;
        }

        master.TouchBytes(shown);
        Array.Copy(shown, 0, buffer, offset, count);
    }

    /// <summary>Walks the tree of ROM codes, lowest bit first, and takes a fork's 0 before its 1.</summary>
    public static ulong[] Search(OneWireMaster master, bool alarmsOnly)
    {
        var found = new ArrayList();
        ulong rom = 0;
        int fork = -1;
        do
        {
            rom = FindNext(master, alarmsOnly, rom, ref fork);
            if (rom != 0)
            {
                found.Add(rom);
            }
        }
        while (fork >= 0);

        ulong[] roms = new ulong[found.Count];
        for (int i = 0; i < roms.Length; i++)
        {
            roms[i] = (ulong)found[i]!;
        }

        return roms;
    }

    // Follows the previous code as far as the fork, and takes the 1 there. Then the fork is the last one that still has a 1
    // to take, or -1. It returns 0 if no chip takes part in the first pass.
    private static ulong FindNext(OneWireMaster master, bool alarmsOnly, ulong previous, ref int fork)
    {
        int turn = fork;
        fork = -1;
        if (!master.Reset())
        {
            return turn < 0 ? 0UL : throw SearchFailed(master);
        }

        Write(master, new byte[] { alarmsOnly ? SearchAlarms : SearchRom }, 0, 1, changesChip: false);
        ulong rom = 0;
        for (int place = 0; place < OneWireRom.Bits; place++)
        {
            // Each chip sends its bit, and then the opposite. Any 0 pulls the wire low.
            bool anyHasZero = !master.TouchBit(true);
            bool anyHasOne = !master.TouchBit(true);
            if (alarmsOnly && place == 0 && turn < 0 && !anyHasZero && !anyHasOne)
            {
                return 0;
            }

            bool bit = place < turn ? OneWireRom.BitOf(previous, place) : place == turn || !anyHasZero;
            if (!(bit ? anyHasOne : anyHasZero))
            {
                throw SearchFailed(master);
            }

            if (!bit && anyHasOne)
            {
                fork = place;
            }

            master.TouchBit(bit);
            rom |= (bit ? 1UL : 0UL) << place;
        }

        // A wire that has gone low reads as all zeros, whose CRC is right.
        return rom != 0 && OneWireRom.HasRightCrc(rom) ? rom : throw SearchFailed(master);
    }

    private static ConnectionException Disturbed(OneWireMaster master, bool mayHaveLanded) =>
        new(ConnectionErrorKind.Other, master + ": the wire did not follow what was sent. Check for a short circuit, the pull-up resistor, and that RX is joined to the wire.")
        {
            MayHaveLanded = mayHaveLanded,
        };

    private static ConnectionException SearchFailed(OneWireMaster master) =>
        new(ConnectionErrorKind.Other, master + ": the search failed. A chip left the wire, or noise damaged its ROM code.") { MayHaveLanded = false };
}
