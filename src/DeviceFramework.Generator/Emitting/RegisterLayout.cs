using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Expressions for where a register's address and value lie in bytes, as the traits say.</summary>
internal sealed class RegisterLayout(DeviceTraits traits)
{
    public int Width => traits.RegisterBytes;

    public IEnumerable<string> Fifos => traits.Registers(TraitRules.Fifo).Select(fifo => Register.Hex(fifo.Address));

    /// <summary>Where a burst's register number <c>index</c> lies in the caller's buffer.</summary>
    public string PlaceInBurst => Width == 1 ? "offset + index" : $"offset + ({Width} * index)";

    /// <summary>How many registers a burst of <c>count</c> bytes covers from end to end.</summary>
    public string WholeRegisters => Width == 1 ? "count" : $"count / {Width}";

    /// <summary>The same, and one that it ends inside.</summary>
    public string RegistersTouched => Width == 1 ? "count" : $"(count + {Width - 1}) / {Width}";

    /// <summary>The register whose bytes start at <paramref name="place"/>.</summary>
    public string ValueAt(string buffer, string place)
    {
        var parts = Bytes(place, Width, traits.LowByteFirst)
            .Select(part => part.Shift == 0 ? $"{buffer}[{part.Place}]" : $"({buffer}[{part.Place}] << {part.Shift})");
        return string.Join(" | ", parts);
    }

    /// <summary>The statements that put <c>value</c> at <paramref name="place"/>.</summary>
    public IEnumerable<string> PutValue(string buffer, string place) => Put(buffer, place, "value", Width, traits.LowByteFirst);

    /// <summary>The statements that put <c>address</c>, with its flags, at the start of a buffer.</summary>
    /// <param name="buffer">The buffer.</param>
    /// <param name="isRead">Whether the register is read.</param>
    /// <param name="isBurst">Whether <c>count</c> bytes move, and not one register.</param>
    public IEnumerable<string> PutAddress(string buffer, bool isRead, bool isBurst)
    {
        int set = isRead ? traits.ReadFlag : traits.WriteFlag;
        int clear = isRead ? traits.WriteFlag : traits.ReadFlag;
        if (!isBurst && Width > 1)
        {
            set |= traits.BurstFlag;
        }

        List<string> terms = [clear == 0 ? "address" : $"(address & ~{Register.Hex(clear)})"];
        if (set != 0)
        {
            terms.Add(Register.Hex(set));
        }

        if (isBurst && traits.BurstFlag != 0)
        {
            terms.Add($"(count > 1 ? {Register.Hex(traits.BurstFlag)} : 0)");
        }

        string address = terms.Count == 1 ? terms[0] : $"({string.Join(" | ", terms)})";
        return Put(buffer, "0", address, traits.AddressBytes, traits.AddressLowByteFirst);
    }

    private static IEnumerable<string> Put(string buffer, string place, string value, int width, bool lowFirst)
    {
        foreach ((string at, int shift) in Bytes(place, width, lowFirst))
        {
            string shifted = shift == 0 ? value : $"({value} >> {shift})";
            yield return $"{buffer}[{at}] = unchecked((byte){shifted});";
        }
    }

    private static IEnumerable<(string Place, int Shift)> Bytes(string place, int width, bool lowFirst)
    {
        for (int index = 0; index < width; index++)
        {
            yield return (Plus(place, index), 8 * (lowFirst ? index : width - 1 - index));
        }
    }

    private static string Plus(string place, int index)
    {
        if (int.TryParse(place, out int number))
        {
            return $"{number + index}";
        }

        return index == 0 ? place : $"{place} + {index}";
    }
}
