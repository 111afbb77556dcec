#nullable enable

using System;

namespace DeviceFramework;

/// <summary>ROM codes: a family code, six bytes of serial number and a CRC, from the lowest byte up.</summary>
internal static class OneWireRom
{
    /// <summary>Stands for every chip on the wire.</summary>
    public const ulong All = 0;

    public const int Bits = 64;

    // x^8 + x^5 + x^4 + 1, lowest bit first.
    private const int Polynomial = 0x8C;

    public static bool BitOf(ulong rom, int place) => ((rom >> place) & 1) != 0;

    public static bool HasRightCrc(ulong rom)
    {
        int crc = 0;
        for (int place = 0; place < Bits; place++)
        {
            bool feedsBack = (crc & 1) != 0 != BitOf(rom, place);
            crc = (crc >> 1) ^ (feedsBack ? Polynomial : 0);
        }

        return crc == 0;
    }

    public static ulong Checked(ulong rom) => HasRightCrc(rom)
        ? rom
        : throw new ArgumentException(Text(rom) + " is no ROM code: its CRC is wrong. The family code is the lowest byte, and the CRC the highest.", nameof(rom));

    public static string Text(ulong rom) => "0x" + ((uint)(rom >> 32)).ToString("X8") + ((uint)rom).ToString("X8");
}
