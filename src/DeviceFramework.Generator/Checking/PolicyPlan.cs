using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>A policy and the hooks that it has.</summary>
internal sealed class PolicyPlan(TypeFacts type)
{
    private const string AttachName = "Attach";

    public TypeFacts Type => type;

    /// <summary>The type's name without type arguments.</summary>
    public string Name { get; } = type.Name.Split('<')[0];

    /// <summary>Whether the aggregate can make one by itself.</summary>
    public bool HasDefault => type.Constructors.Any(constructor => constructor.Parameters.All(parameter => parameter.IsOptional));

    public Member? Attach { get; } = type.Members.FirstOrDefault(member => member is { Name: AttachName, IsStatic: false, Parameters.Count: 1 } && member.Parameters[0].Interface is not null);

    /// <summary>What the policy asks of its aggregate, in the way that logic declares a port.</summary>
    public InterfaceFacts? Host => Attach?.Parameters[0].Interface;

    /// <summary>Whether its Recover waits until the ranked policies inside it have begun.</summary>
    public bool DefersRecovery => type.Traits?["DefersRecovery"] is true;

    /// <summary>Where it belongs among the policies that have a rank, lowest outermost; null to stay where it is listed.</summary>
    public int? Rank => type.Traits?["PolicyRank"] as int?;

    public bool RestartsChip => Asks(Shape.Recover) || Asks(Shape.Start);

    /// <summary>The order in which hooks run: as listed, except that the ranked policies are sorted within their own places.</summary>
    public static List<PolicyPlan> InRunningOrder(IReadOnlyList<PolicyPlan> listed)
    {
        var ranked = new Queue<PolicyPlan>(listed.Where(policy => policy.Rank is not null).OrderBy(policy => policy.Rank));
        return [.. listed.Select(policy => policy.Rank is null ? policy : ranked.Dequeue())];
    }

    public static List<PolicyPlan> For(AggregateFacts facts) => [.. facts.Policies.Select(policy => new PolicyPlan(policy))];

    public Member? Hook(Shape hook) => type.FindInstance(hook.Text);

    public bool Has(Shape hook) => Hook(hook) is not null;

    public bool Asks(Shape shape) => Host?.Members.Any(member => member.Shape == shape.Text) == true;

    public void Check()
    {
        // A hook that is nearly right would silently never be called.
        foreach (Member member in type.Members.Where(member => member is { Kind: MemberKind.Method, IsPublic: true }))
        {
            bool isHook = !member.IsStatic && Shape.Of(member, [.. Shape.Hooks, .. Shape.ExactHooks]) is not null;
            if (!isHook && Wording.Nearest(member.Name, Shape.Hooks.Select(hook => hook.Name)) is { } hook && !Shape.Hooks.Any(other => other.Name == hook && Has(other)))
            {
                throw Misuse.MalformedPolicy.Because(
                    $"Policy '{type.Name}' has '{(member.IsStatic ? "static " : "")}{member.Shape}', which would never be called: {Shape.Advise(member, Shape.Hooks)}");
            }
        }

        if (Host is null && !Shape.Hooks.Concat(Shape.ExactHooks).Any(Has))
        {
            throw Misuse.MalformedPolicy.Because($"'{type.Name}' is listed as a policy, but has no hook: add one, such as 'public void BeforeOperation()', or remove it from the list");
        }

        foreach (Member member in (Host?.Members ?? default).Where(member => Shape.Of(member, Shape.HostMembers) is null))
        {
            throw Misuse.MalformedPolicy.Because($"'{Host!.Name}' lists '{member.Shape}', which an aggregate does not offer its policies: {Shape.Advise(member, Shape.HostMembers)}");
        }
    }
}
