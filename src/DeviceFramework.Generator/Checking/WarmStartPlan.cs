using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>A logic's <c>WarmStart.Reattach</c> hook, and what the aggregate's <c>Reattach</c> must be told for it.</summary>
internal sealed class WarmStartPlan
{
    public const string Reattach = "Reattach";

    public static readonly Member IsReattached = new(MemberKind.Property, "IsReattached");

    private WarmStartPlan(TypeFacts type, Member hook, TypeFacts? dialect)
    {
        Type = type;
        TakesMode = hook.Parameters.Count > 0 && hook.Parameters[0] is { Key: "ref string", PassAs: "ref " };
        Extras = [.. hook.Parameters.Skip(TakesMode ? 1 : 0)];
        Dialect = dialect?.WarmStart is { Constructors.Count: > 0 } warm && warm.FindInstance($"void {Reattach}()") is not null ? warm : null;
    }

    public TypeFacts Type { get; }

    /// <summary>The dialect's own WarmStart, if it has one.</summary>
    public TypeFacts? Dialect { get; }

    /// <summary>Whether the hook's first parameter is <c>ref string mode</c>.</summary>
    public bool TakesMode { get; }

    /// <summary>What the chip cannot tell, and the app says.</summary>
    public IReadOnlyList<Parameter> Extras { get; }

    /// <summary>Null if the logic has no hook, or if the user has a member named Reattach. A hook that cannot be used is a warning.</summary>
    public static WarmStartPlan? For(AggregateFacts facts, Surface surface, TypeFacts? dialect, IEnumerable<ConstructorPlan> constructors, List<MisuseException> warnings)
    {
        TypeFacts logic = facts.Device.Logic;
        if (logic.WarmStart is not { } type || !type.Members.Any(member => Wording.Nearest(member.Name, [Reattach]) is not null))
        {
            return null;
        }

        Member? hook = type.Members.FirstOrDefault(member => member is { Name: Reattach, Kind: MemberKind.Method, TypeKey: "bool", IsStatic: false, TypeParameters.Count: 0 });
        WarmStartPlan? plan = hook is null || type.Constructors.Count == 0 ? null : new WarmStartPlan(type, hook, dialect);
        if (plan is null || plan.Extras.Any(parameter => parameter.PassAs.Length > 0 || parameter.IsParams))
        {
            warnings.Add(Misuse.NearlyAHook.Because(
                $"'{logic.Name}.WarmStart' will not be used: it needs 'public WarmStart({logic.Name} chip)' and 'public bool Reattach(ref string mode)', whose further parameters are plain values"));
            return null;
        }

        var taken = constructors.SelectMany(constructor => constructor.Full).ToList();
        if (plan.Extras.FirstOrDefault(extra => taken.Any(other => other.Name == extra.Name && other.Key != extra.Key)) is { } clash)
        {
            warnings.Add(Misuse.NearlyAHook.Because($"'{logic.Name}.WarmStart' will not be used: its '{clash.Name}' has another type than the constructor's. Rename it"));
            return null;
        }

        return facts.Shell.CanBeMade && surface.IsFree(new Member(MemberKind.Other, Reattach)) ? plan : null;
    }

    /// <summary>The parameters that Reattach has beyond a constructor's. One that both take is given once.</summary>
    public IEnumerable<Parameter> ExtrasFor(ConstructorPlan constructor) => Extras.Where(extra => constructor.Full.All(other => other.Name != extra.Name));
}
