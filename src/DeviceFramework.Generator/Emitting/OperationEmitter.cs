using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes public operations, each inside the policies' operation hooks.</summary>
internal sealed class OperationEmitter(Scope scope)
{
    private const string NameParameter = "operation";

    private readonly List<PolicyPlan> _policies = [.. scope.Plan.Policies.Where(policy => Shape.OperationHooks.Any(policy.Has))];

    public void Common(CodeWriter writer)
    {
        foreach (Member member in scope.Plan.Surface.Common)
        {
            Forward(writer, member, "", access => writer.Line(access.On(scope.Device)));
        }
    }

    /// <summary>Declares an operation. Subscribing to an event is not one: it never reaches the chip.</summary>
    public void Forward(CodeWriter writer, Member member, string at, Action<Access> body) =>
        writer.Mirror(Declarations.Accessibility(member.Visibility, scope.Plan.Facts.Shell), member, access =>
        {
            if (member.Kind == MemberKind.Event)
            {
                body(access);
            }
            else
            {
                Run(writer, member.Name, member.Parameters, () => body(access), at);
            }
        });

    /// <summary>Writes <paramref name="body"/> between the hooks; with no policy, as it is.</summary>
    /// <remarks>A switch's <paramref name="request"/> comes before a policy that recovers, so that it stands even if the recovery fails.</remarks>
    public void Run(CodeWriter writer, string operation, IEnumerable<Parameter> parameters, Action body, string at = "", string? request = null)
    {
        string name = $"\"{operation}\"";
        string error = new Names(parameters.Select(parameter => parameter.Name)).Unique("error");
        var failed = _policies.SelectMany(policy => Failed(at, policy, error)).Reverse().ToList();
        List<string> before = [.. _policies.SelectMany(policy => Before(at, policy, name))], after = [.. _policies.SelectMany(policy => After(at, policy, name))];

        // Several policies must be unwound one by one, which is written once rather than in every operation.
        bool isNamed = scope.Plan.Hooks(Shape.BeforeNamedOperation, Shape.AfterNamedOperation);
        string Shared(string helper, Action<CodeWriter> write) =>
            $"{at}{scope.Helper(helper, (inner, unique) => inner.Method($"private void {unique}({(isNamed ? "string " + NameParameter : "")})", () => write(inner)))}({(isNamed ? name : "")});";

        if (request is not null && _policies.Any(RecoversBefore))
        {
            Begin(writer, 0, name, request);
        }
        else
        {
            writer.Lines(_policies.Count > 1 && before.Count > 0 ? [Shared("BeginOperation", inner => Begin(inner, 0, NameParameter, null))] : before);
        }

        writer.Try(body, ($"catch ({Scope.Exception} {error})", failed), ("finally", after.Count > 1 ? [Shared("EndOperation", End)] : after));
    }

    // If a policy's BeforeOperation throws, those before it have begun and are ended.
    private void Begin(CodeWriter writer, int index, string name, string? request)
    {
        PolicyPlan policy = _policies[index];
        writer.Lines(request is not null && RecoversBefore(policy) ? [request] : []);
        writer.Lines(Before("", policy, name));
        if (_policies.Skip(index + 1).Any(later => Before("", later, name).Count > 0))
        {
            var failed = Failed("", policy, $"error{index}");
            writer.Try(
                () => Begin(writer, index + 1, name, request),
                (failed.Count > 0 ? $"catch ({Scope.Exception} error{index})" : "catch", [.. failed, .. After("", policy, name)]));
        }
    }

    private static bool RecoversBefore(PolicyPlan policy) => policy.Asks(Shape.Recover) && (policy.Has(Shape.BeforeOperation) || policy.Has(Shape.BeforeNamedOperation));

    private void End(CodeWriter writer) => _policies
        .Select(policy => After("", policy, NameParameter))
        .Where(lines => lines.Count > 0)
        .Reverse()
        .Aggregate((Action?)null, (inner, lines) => inner is null ? () => writer.Lines(lines) : () => writer.Try(inner, ("finally", lines)))!();

    private List<string> Before(string at, PolicyPlan policy, string name) => Calls(at, policy, (Shape.BeforeOperation, ""), (Shape.BeforeNamedOperation, name));

    private List<string> After(string at, PolicyPlan policy, string name) => Calls(at, policy, (Shape.AfterOperation, ""), (Shape.AfterNamedOperation, name));

    private List<string> Failed(string at, PolicyPlan policy, string error) => Calls(at, policy, (Shape.OperationFailed, error));

    private List<string> Calls(string at, PolicyPlan policy, params (Shape Hook, string Arguments)[] hooks) =>
        [.. hooks.Where(call => policy.Has(call.Hook)).Select(call => scope.Hook(at, policy, call.Hook, call.Arguments) + ";")];
}
