using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Finds code that compiles and does not do what it seems to. Each is a warning.</summary>
internal static class Surprises
{
    public static IEnumerable<MisuseException> In(Plan plan)
    {
        IEnumerable<MisuseException> ofDialect = plan.Wiring.Dialect is { } dialect ? NearMisses(dialect.Type, Shape.Initialize) : [];
        return NearMisses(plan.Logic, Shape.Initialize, Shape.Restore, Shape.Dispose).Concat(ofDialect).Concat(Escapes(plan)).Concat(Defaults(plan));
    }

    private static IEnumerable<MisuseException> NearMisses(TypeFacts type, params Shape[] hooks)
    {
        foreach (Shape hook in hooks.Where(hook => type.FindInstance(hook.Text) is null))
        {
            if (hook == Shape.Dispose && (Disposal.IsSynchronous(type) || Disposal.IsAsynchronous(type)))
            {
                continue;
            }

            Member? near = type.Members.FirstOrDefault(member =>
                member.Kind == MemberKind.Method && (member.Name == hook.Name + "Async" || Wording.Nearest(member.Name, [hook.Name]) is not null));
            if (near is not null)
            {
                yield return Misuse.NearlyAHook.Because(
                    $"'{type.Name}' has '{(near.IsStatic ? "static " : "")}{near.Shape}', which the aggregate will not call by itself: did you mean '{hook.Text}'?");
            }
        }
    }

    private static IEnumerable<MisuseException> Escapes(Plan plan)
    {
        bool hasPolicies = plan.Hooks(Shape.OperationHooks);
        var guarded = plan.Surface.Modes.SelectMany(mode => Surface.Operations(mode).Select(member => (Owner: mode.Type, Member: member)));
        if (hasPolicies)
        {
            guarded = plan.Surface.Common.Select(member => (Owner: plan.Logic, Member: member)).Concat(guarded);
        }

        return guarded.Where(operation => operation.Member.RunsLater is not null).Select(operation => Misuse.EscapesGuards.Because(
            $"'{operation.Owner.Name}.{operation.Member.Name}' is {operation.Member.RunsLater}, so it runs on after {(hasPolicies ? "its policies have" : "its mode's guard has")} ended: "
            + "make it a plain method that returns its whole result"));
    }

    // An overload stands for each default at the end of the list. None can stand for one that a named argument skips.
    private static IEnumerable<MisuseException> Defaults(Plan plan) => plan.Surface.Dispatched
        .Where(operation => operation.UnservedDefault is not null)
        .Select(operation => Misuse.DefaultsDiffer.Because(
            $"The modes give '{operation.UnservedDefault}' of '{operation.Member.Name}' different defaults, and the aggregate cannot always use the current mode's: "
            + "make the defaults the same, or make that parameter the last"));
}
