using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>
/// Gives a faulty aggregate its members without bodies. The build fails on the one DFnnn error, and code that uses
/// the aggregate adds no errors of its own.
/// </summary>
internal static class PlaceholderEmitter
{
    private const string NoBody = "throw null!;";

    public static void Members(CodeWriter writer, Plan plan)
    {
        Surface surface = plan.Surface;
        Shell shell = plan.Facts.Shell;
        writer.Line("#pragma warning disable CS1591");
        Constructors(writer, plan);
        if (surface.HasRecover)
        {
            Mirror(writer, shell, Shape.Recover.AsMember());
        }

        if (surface.HasDispose)
        {
            Mirror(writer, shell, Shape.Dispose.AsMember());
        }
        else
        {
            writer.Line($"void {Disposal.Disposable}.Dispose() => {NoBody}");
        }

        if (surface.HasDisposeAsync)
        {
            writer.Line($"public global::System.Threading.Tasks.ValueTask DisposeAsync() => {NoBody}");
        }

        MembersThatGiveWay(writer, plan);
        Modes(writer, surface, shell);
        foreach (Member member in surface.Common.Concat(surface.Dispatched.Select(operation => operation.Member)))
        {
            Mirror(writer, shell, member);
        }
    }

    private static void Mirror(CodeWriter writer, Shell shell, Member member) =>
        writer.Mirror(Declarations.Modifiers(member, shell), member, _ => writer.Line(NoBody));

    private static void MembersThatGiveWay(CodeWriter writer, Plan plan)
    {
        if (plan.Logic.WarmStart is not null && plan.Surface.IsFree(new Member(MemberKind.Other, WarmStartPlan.Reattach)))
        {
            writer.Line($"public static {plan.Facts.Shell.Self} Reattach(params object?[] arguments) => {NoBody}");
        }

        if (plan.Logic.WarmStart is not null && plan.Surface.IsFree(WarmStartPlan.IsReattached))
        {
            writer.Line($"public bool IsReattached => {NoBody}");
        }

        if (plan.Surface.IsFree(IdleEmitter.CancelWait))
        {
            writer.Line($"public void CancelWait() => {NoBody}");
        }
    }

    private static void Modes(CodeWriter writer, Surface surface, Shell shell)
    {
        if (!surface.HasModeEnum)
        {
            return;
        }

        writer.Line($"public enum OperatingMode {{ Unknown, {string.Join(", ", surface.Modes.Select(mode => mode.Identifier))} }}");
        if (surface.HasModeProperty)
        {
            writer.Line($"public OperatingMode Mode => {NoBody}");
        }

        foreach (Mode mode in surface.Modes)
        {
            writer.Line($"public {mode.View} {mode.Enter.Name}() => {NoBody}");
            writer.Block($"public sealed class {mode.View}", () =>
            {
                foreach (Member member in Surface.Operations(mode))
                {
                    writer.Mirror(Declarations.Accessibility(member.Visibility, shell), member, _ => writer.Line(NoBody));
                }
            });
        }
    }

    private static void Constructors(CodeWriter writer, Plan plan)
    {
        // The last takes anything, for when the fault hides what the real ones would take.
        var overloads = plan.Constructors
            .SelectMany(constructor => constructor.Overloads)
            .Where(parameters => parameters.Count(parameter => parameter.IsParams) <= 1)
            .Where(parameters => parameters.Select(parameter => parameter.Name).Distinct().Count() == parameters.Count && plan.Policies.Select(policy => policy.Type).Append(plan.Facts.Connection).All(type => type.Unusable is null))
            .Append([new Parameter("arguments", "object?[]") { IsParams = true }]);
        var baseArguments = plan.Facts.Shell.BaseParameters.Select(type => $"default({type})!").ToList();
        string callsBase = baseArguments.Count == 0 ? "" : $" : base({string.Join(", ", baseArguments)})";
        List<Member> declared = [.. plan.Facts.Shell.Members];
        foreach (var parameters in overloads)
        {
            var constructor = new Member(MemberKind.Method, ".ctor") { Parameters = parameters.ToEquatable() };
            if (!declared.Any(constructor.ClashesWith))
            {
                declared.Add(constructor);
                writer.Method(ConstructorEmitter.Header(parameters, plan.Facts.Shell) + callsBase, NoBody);
            }
        }
    }
}
