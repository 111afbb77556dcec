using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>An operation that several modes have with one signature, and that the aggregate sends to the current mode.</summary>
internal sealed record SharedOperation(Member Member, List<Mode> Modes)
{
    /// <summary>A parameter whose default differs between the modes, and can be left out where no overload stands for that.</summary>
    public string? UnservedDefault { get; private init; }

    /// <summary>
    /// Shorter forms, for defaults that differ between the modes. C# fills in a default where the call is, so each
    /// of these leaves it to the call of the mode.
    /// </summary>
    public IReadOnlyList<SharedOperation> Overloads { get; private init; } = [];

    public static SharedOperation Of(IReadOnlyList<(Member Member, Mode Mode)> same)
    {
        // The longest type name is the one that allows null, if any does.
        Member member = same.OrderByDescending(use => use.Member.Type.Length).First().Member;
        member = member with { Constraints = same.Max(use => use.Member.Constraints) };
        var operation = new SharedOperation(member, [.. same.Select(use => use.Mode)]);
        var differing = Enumerable.Range(0, member.Parameters.Count)
            .Where(index => member.Parameters[index].Default is not null)
            .Where(index => same.Select(use => use.Member.Parameters[index].Default).OfType<string>().Distinct().Count() > 1)
            .ToList();
        if (differing.Count == 0)
        {
            return operation;
        }

        var overloads = Enumerable.Range(0, differing[differing.Count - 1] + 1)
            .Where(length => member.Kind == MemberKind.Method && same.All(use => use.Member.Parameters.Skip(length).All(CanBeLeftToMode)))
            .Select(length => operation with { Member = Shortened(member, length) })
            .ToList();
        bool isServed = differing[0] == member.Parameters.Count - 1 && overloads.Count > 0;
        return operation with { Overloads = overloads, UnservedDefault = isServed ? null : member.Parameters[differing[0]].Name };
    }

    // The compiler fills in the caller's name and line, and the caller must not be generated code.
    private static bool CanBeLeftToMode(Parameter parameter) => parameter.IsOptional && !parameter.Modifiers.Contains(".Caller");

    private static Member Shortened(Member member, int length) => member with
    {
        Shape = $"{member.Shape} with {length}",
        Parameters = member.Parameters.Take(length).Select(parameter => parameter with { Default = null }).ToEquatable(),
        Preamble = member.Preamble
            .Where(line => !line.StartsWith("///", StringComparison.Ordinal))
            .Prepend($"/// <summary>Calls the current mode's {member.Name}, with that mode's defaults.</summary>")
            .ToEquatable(),
    };
}
