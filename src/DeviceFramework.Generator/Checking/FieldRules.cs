using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Checks <c>Traits.Fields</c>, which has a class of masks for each register.</summary>
internal static class FieldRules
{
    public const string Fields = "Fields";

    /// <summary>The class of fields, unless that name is taken by a bus of the user's own.</summary>
    public static TraitClass? In(TraitClass traits, IEnumerable<string> ownBuses) =>
        traits.Class(Fields) is { } fields && fields[TraitRules.Bus] is not Fields && !ownBuses.Contains(Fields) ? fields : null;

    /// <param name="fields">The class of fields.</param>
    /// <param name="traits">The traits that name the registers and give their width.</param>
    public static void Check(TraitClass fields, TraitClass traits)
    {
        if (fields.Constants.Count > 0)
        {
            throw Misuse.UnknownTrait.Because($"'{fields.Constants[0].Path}' is in no register: move it into a class that is named as its register is");
        }

        string[] named = [.. TraitRules.RegisterLists.SelectMany(list => traits.Class(list)?.Constants ?? default).Select(register => register.Name)];
        int bytes = traits.Classes.Prepend(traits).Max(holder => holder[nameof(DeviceTraits.RegisterBytes)] as int? ?? 1);
        foreach (TraitClass register in fields.Classes)
        {
            if (!named.Contains(register.Name))
            {
                throw Misuse.UnknownTrait.Because($"'{register.Path}' names no register: "
                    + (Wording.Nearest(register.Name, named) is { } nearest ? $"did you mean '{nearest}'?" : "add its address to 'Traits.Registers' or 'Traits.Cached'"));
            }

            CheckRegister(register, bytes);
        }
    }

    private static void CheckRegister(TraitClass register, int bytes)
    {
        if (register.Classes.Count > 0)
        {
            throw Misuse.UnknownTrait.Because($"'{register.Classes[0].Path}' is not a field: move it out of 'Traits', or make it private");
        }

        List<Trait> earlier = [];
        foreach (Trait field in register.Constants)
        {
            int mask = MaskOf(field);
            if (bytes < 4 && (uint)mask >> (8 * bytes) != 0)
            {
                throw Misuse.WrongTraitValue.Because($"'{field.Path}' is 0x{mask:X}, which exceeds a register of {8 * bytes} bits: correct it, or set 'RegisterBytes'");
            }

            if (earlier.FirstOrDefault(other => (MaskOf(other) & mask) != 0) is { } overlapped)
            {
                throw Misuse.WrongTraitValue.Because($"'{field.Path}' overlaps '{overlapped.Name}' in the bits 0x{mask & MaskOf(overlapped):X}: a field is its mask, not one of its values");
            }

            earlier.Add(field);
        }
    }

    private static int MaskOf(Trait field) => field.Value is int mask && IsOneRun(mask)
        ? mask
        : throw Misuse.WrongTraitValue.Because($"'{field.Path}' must be a 'const' mask of adjacent bits, such as 0b111 << 2");

    // Adding the lowest set bit carries through one run of ones, and clears it.
    private static bool IsOneRun(int mask) => mask != 0 && (unchecked(mask + (mask & -mask)) & mask) == 0;
}
