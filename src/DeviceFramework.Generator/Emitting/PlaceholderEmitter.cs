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
        void Mirror(Member member) => writer.Mirror(Declarations.Accessibility(member.Visibility, shell), member, _ => writer.Line(NoBody));
        void Declare(bool isFree, string header) => writer.Lines(isFree ? [$"public {header} => {NoBody}"] : []);

        writer.Line("#pragma warning disable CS1591");
        Constructors(writer, plan);
        Declare(surface.HasRecover, "void Recover()");
        Declare(surface.HasDispose, "void Dispose()");
        if (!surface.HasDispose)
        {
            writer.Line($"void global::System.IDisposable.Dispose() => {NoBody}");
        }

        if (surface.HasModeEnum)
        {
            writer.Line($"public enum OperatingMode {{ Unknown, {string.Join(", ", surface.Modes.Select(mode => mode.Name))} }}");
            Declare(surface.HasModeProperty, "OperatingMode Mode");
        }

        foreach (Mode mode in surface.Modes)
        {
            Declare(true, $"{mode.View} {mode.Enter.Name}()");
            writer.Block($"public sealed class {mode.View}", () => Surface.Operations(mode).ToList().ForEach(Mirror));
        }

        surface.Common.Concat(surface.Dispatched.Select(operation => operation.Member)).ToList().ForEach(Mirror);
    }

    private static void Constructors(CodeWriter writer, Plan plan)
    {
        // The last takes anything, for when the fault hides what the real ones would take.
        var overloads = plan.Constructors
            .SelectMany(constructor => new[] { constructor.Full, constructor.Short })
            .OfType<IReadOnlyList<Parameter>>()
            .Where(parameters => parameters.Select(parameter => parameter.Name).Distinct().Count() == parameters.Count && plan.Policies.Select(policy => policy.Type).Append(plan.Facts.Connection).All(type => type.Unusable is null))
            .Append([new Parameter("arguments", "object?[]") { IsParams = true }]);
        List<Member> declared = [.. plan.Facts.Shell.Members];
        foreach (var parameters in overloads)
        {
            var constructor = new Member(MemberKind.Method, ".ctor") { Parameters = parameters.ToEquatable() };
            if (!declared.Any(constructor.ClashesWith))
            {
                declared.Add(constructor);
                writer.Method(ConstructorEmitter.Header(parameters, plan.Facts.Shell), NoBody);
            }
        }
    }
}
