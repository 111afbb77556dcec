using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>The aggregate's public members. It can be built for any logic, so that a faulty aggregate still has them.</summary>
internal sealed class Surface
{
    private readonly List<(Member Member, string Origin)> _claimed = [];
    private readonly string _aggregate;
    private readonly Shell _shell;
    private string? _clash;

    public Surface(AggregateFacts facts)
    {
        _shell = facts.Shell;
        _aggregate = facts.Shell.Name;
        TypeFacts logic = facts.Device.Logic;
        _claimed.Add((new Member(MemberKind.Other, _aggregate), "the aggregate's own name"));
        _claimed.AddRange(facts.Shell.Members.Select(member => (member, $"the '{member.Name}' that '{_aggregate}' declares")));

        HasRecover = Claim(new Member(MemberKind.Method, "Recover"));
        HasDispose = Claim(new Member(MemberKind.Method, "Dispose"));
        Modes = [.. Mode.Of(facts.Device).Where(ClaimMode)];
        HasModeProperty = Modes.Count > 0 && Claim(new Member(MemberKind.Property, "Mode"));
        HasModeEnum = Modes.Count > 0 && Claim(new Member(MemberKind.Other, "OperatingMode"));
        HasDisposeAsync = Disposal.IsAsynchronous(logic) && IsFree(Shape.DisposeAsync.AsMember()) && Claim(Shape.DisposeAsync.AsMember());

        Shape[] hooks = [Shape.Initialize, Shape.Restore, Shape.Dispose, Shape.Frame];
        var common = Operations(logic, HasDisposeAsync ? [.. hooks, Shape.DisposeAsync] : hooks);
        Common = [.. common.Where(member => Claim(member, $"'{logic.Name}.{member.Name}'"))];

        List<SharedOperation> shared =
        [
            .. Modes.SelectMany(mode => Operations(mode).Select(member => (Member: member, Mode: mode)))
                .GroupBy(use => Call(use.Member), (_, same) => same.ToList())
                .Where(same => same.Count > 1 && Agree([.. same.Select(use => use.Member)]))
                .Select(SharedOperation.Of)
                .Where(operation => Claim(operation.Member, $"the '{operation.Member.Name}' of modes {string.Join(" and ", operation.Modes.Select(mode => mode.Name))}")),
        ];
        Dispatched = [.. shared, .. shared.SelectMany(operation => operation.Overloads).Where(overload => IsFree(overload.Member) && Claim(overload.Member))];
    }

    public bool HasRecover { get; }

    public bool HasDispose { get; }

    public bool HasDisposeAsync { get; }

    public bool HasModeProperty { get; }

    public bool HasModeEnum { get; }

    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>The logic's own operations, which work in every mode.</summary>
    public IReadOnlyList<Member> Common { get; }

    /// <summary>Operations that several modes have, with one signature.</summary>
    public IReadOnlyList<SharedOperation> Dispatched { get; }

    /// <summary>What a driver over this aggregate can call.</summary>
    public IEnumerable<Member> Offered => Common
        .Concat(Dispatched.Select(operation => operation.Member))
        .Where(member => member.Visibility != Visibility.Private)
        .Concat([Shape.Recover.AsMember(), Shape.Dispose.AsMember()]);

    /// <summary>Every member whose names private members must avoid, in the aggregate and in its views.</summary>
    public IEnumerable<Member> Taken => _claimed.Select(claim => claim.Member).Concat(Modes.SelectMany(Operations)).Concat(_shell.Inherited);

    public static IEnumerable<Member> Operations(Mode mode) => Operations(mode.Type, Shape.Enter, Shape.Exit).Where(member => !Reserved(mode, member));

    /// <summary>Whether a member that gives way to the user's own can be generated.</summary>
    public bool IsFree(Member member) => !_claimed.Select(claim => claim.Member).Concat(_shell.Inherited).Any(member.ClashesWith);

    public void Check()
    {
        if (_clash is not null)
        {
            throw Misuse.NameClash.Because(_clash);
        }
    }

    private static IEnumerable<Member> Operations(TypeFacts type, params Shape[] kept) =>
        type.Members.Where(member => member is { IsPublic: true, IsStatic: false } && Shape.Of(member, kept) is null
            && (member.Kind is MemberKind.Method or MemberKind.Event || member.CanGet || member.CanSet));

    private static bool Reserved(Mode mode, Member member) => member.Name == mode.View || member.Name == "OperatingMode";

    private static string Call(Member member) => $"{member.Kind} {member.Name}`{member.TypeParameters.Count}({string.Join(",", member.Parameters.Select(parameter => parameter.Key))})";

    private static bool Agree(List<Member> members) =>
        members.Select(member => (member.ReturnModifier, member.Type.TrimEnd('?'), member.Shape)).Distinct().Count() == 1
        && members.Select(member => member.Constraints).Where(constraints => constraints.Length > 0).Distinct().Count() <= 1;

    private bool ClaimMode(Mode mode)
    {
        if (mode.Name == "Unknown")
        {
            _clash ??= $"Mode '{mode.Type.Name}' would be 'OperatingMode.Unknown', which stands for a failed switch: rename the mode";
            return false;
        }

        if (mode.Type.Members.FirstOrDefault(member => member.IsPublic && Reserved(mode, member)) is { } reserved)
        {
            _clash ??= $"'{mode.Type.Name}.{reserved.Name}' has the name of a type that '{_aggregate}' generates: rename it";
        }

        return Claim(new Member(MemberKind.Method, mode.Enter.Name)) && Claim(new Member(MemberKind.Other, mode.View));
    }

    private bool Claim(Member member, string? origin = null)
    {
        origin ??= $"the generated '{member.Name}'";
        if (_claimed.FirstOrDefault(claim => claim.Member.ClashesWith(member)).Origin is { } other)
        {
            _clash ??= $"'{_aggregate}' would have '{member.Name}' twice, as {other} and as {origin}: rename one";
            return false;
        }

        _claimed.Add((member, origin));
        return true;
    }
}
