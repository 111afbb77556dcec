using System.Numerics;
using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>A register that a driver's traits name.</summary>
/// <param name="Name">The first name that it has.</param>
/// <param name="Address">Without any read or write flag.</param>
/// <param name="IsSafeToRead">Whether it is known to hold settings or status, which a read leaves as they are.</param>
/// <param name="IsFifo">Whether a burst stays on it.</param>
/// <param name="Fields">From the highest bit down.</param>
internal sealed record NamedRegister(string Name, int Address, bool IsSafeToRead, bool IsFifo, RegisterField[] Fields)
{
    /// <summary>The classes of traits that list registers.</summary>
    public static readonly string[] Lists = ["Cached", "ReadOnce", "Fifo", "Registers", "Rewritable"];

    /// <summary>The registers that all of a driver's modes share, by address.</summary>
    public static NamedRegister[] AllOf(Driver driver) =>
    [
        .. Lists.SelectMany(list => driver.Traits?.GetNestedType(list)?.GetFields() ?? [])
            .GroupBy(constant => (int)constant.GetRawConstantValue()!)
            .OrderBy(names => names.Key)
            .Select(names => Of(driver, names.Key, [.. names])),
    ];

    private static NamedRegister Of(Driver driver, int address, FieldInfo[] names)
    {
        RegisterField[] fields =
        [
            .. names.Select(name => name.Name).Distinct()
                .SelectMany(name => driver.Traits!.GetNestedType("Fields")?.GetNestedType(name)?.GetFields() ?? [])
                .Select(constant => new RegisterField(constant))
                .OrderByDescending(field => field.Mask),
        ];
        string[] lists = [.. names.Select(name => name.DeclaringType!.Name)];
        bool isFifo = lists.Contains("Fifo");

        // Reading a result can release an alert, though a retry may repeat that read.
        bool isSafe = !lists.Contains("ReadOnce") && !isFifo && (lists.Contains("Cached") || fields.Length > 0);
        return new NamedRegister(names[0].Name, address, isSafe, isFifo, fields);
    }
}

/// <summary>A constant under a driver's <c>Traits.Fields</c>.</summary>
internal sealed record RegisterField(FieldInfo Constant)
{
    public string Name => Constant.Name;

    public uint Mask { get; } = unchecked((uint)(int)Constant.GetRawConstantValue()!);

    public bool IsFlag => BitOperations.IsPow2(Mask);

    /// <summary>As a datasheet has them: "7:5", or "3".</summary>
    public string Bits => IsFlag ? $"{BitOperations.Log2(Mask)}" : $"{BitOperations.Log2(Mask)}:{BitOperations.TrailingZeroCount(Mask)}";

    public uint In(int register) => unchecked((uint)PortSupport.FieldOf(register, (int)Mask));
}
