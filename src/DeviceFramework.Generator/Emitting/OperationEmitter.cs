using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes public operations, each inside the policies' operation hooks.</summary>
internal sealed class OperationEmitter(Scope scope)
{
    public const string RestartName = "Restart";

    private const string NameParameter = "operation";

    private readonly List<PolicyPlan> _policies = [.. scope.Plan.Policies.Where(policy => Shape.OperationHooks.Any(policy.Has))];

    /// <summary>Set by a recovery that waits for the other policies to begin.</summary>
    public string MustRestart => scope.Field("_mustRestart", name => $"private bool {name};");

    private int LastToBegin => _policies.FindLastIndex(Begins);

    // Dispose waits for this policy, so only inside it does the answer to "is it disposed?" stay true.
    private int Lock => _policies.FindLastIndex(policy => Begins(policy) && policy.Has(Shape.BeforeDispose));

    public static void RefuseIfDisposed(CodeWriter writer, Scope scope, string at) =>
        writer.Block($"if ({at}{scope.Disposed})", $"throw {Scope.Core}AggregateGuards.Disposed(\"{scope.Plan.Facts.Shell.Name}\");");

    /// <summary>Whether a policy's Recover is put off until the policies inside it have begun.</summary>
    public bool Defers(PolicyPlan policy) =>
        policy.DefersRecovery && policy.Asks(Shape.Recover)
        && _policies.SkipWhile(other => other != policy).Skip(1).Any(inner => inner.Rank is not null && inner.RestartsChip);

    public void Common(CodeWriter writer)
    {
        foreach (Member member in scope.Plan.Surface.Common)
        {
            Forward(writer, member, "", access => writer.Line(access.On(scope.Device)));
        }
    }

    /// <summary>Declares an operation. Subscribing to an event is not one: it never reaches the chip.</summary>
    /// <param name="writer">Where to.</param>
    /// <param name="member">What it is like.</param>
    /// <param name="at">Empty on the aggregate; on a view, how that reaches the aggregate.</param>
    /// <param name="body">Writes each way into it.</param>
    public void Forward(CodeWriter writer, Member member, string at, Action<Access> body)
    {
        Shell shell = scope.Plan.Facts.Shell;
        string modifiers = at.Length == 0 ? Declarations.Modifiers(member, shell) : Declarations.Accessibility(member.Visibility, shell);
        writer.Mirror(modifiers, member, access =>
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
    }

    /// <summary>Writes <paramref name="body"/> between the hooks; with no policy, as it is.</summary>
    /// <remarks>A switch's <paramref name="request"/> comes before a policy that recovers, so that it stands even if the recovery fails.</remarks>
    public void Run(CodeWriter writer, string operation, IEnumerable<Parameter> parameters, Action body, string at = "", string? request = null)
    {
        string name = $"\"{operation}\"";
        var locals = new Names(parameters.Select(parameter => parameter.Name));
        bool requestComesFirst = request is not null && _policies.Any(RecoversBefore);
        if (_policies.Count > 1 && LastToBegin >= 0 && !requestComesFirst)
        {
            // Several policies must be unwound one by one, which is written once rather than in every operation.
            writer.Line(Shared(at, "BeginOperation", name, inner => BeginAll(inner, "", NameParameter, null)));
        }
        else
        {
            BeginAll(writer, at, name, request);
        }

        List<string> failed = [.. _policies.SelectMany(policy => Failed(at, policy, locals["error"])).Reverse()];
        List<string> after = [.. _policies.SelectMany(policy => After(at, policy, name))];
        if (after.Count > 1)
        {
            after = [Shared(at, "EndOperation", name, inner => End(inner, 0))];
        }

        writer.Try(
            () =>
            {
                AfterAllHaveBegun(writer, at);
                body();
            },
            ($"catch ({Scope.Exception} {locals["error"]})", failed),
            ("finally", after));
    }

    private static bool Begins(PolicyPlan policy) => policy.Has(Shape.BeforeOperation) || policy.Has(Shape.BeforeNamedOperation);

    private static bool RecoversBefore(PolicyPlan policy) => policy.RestartsChip && Begins(policy);

    // The call of a helper that all operations share.
    private string Shared(string at, string helper, string operation, Action<CodeWriter> write)
    {
        bool isNamed = scope.Plan.Hooks(Shape.BeforeNamedOperation, Shape.AfterNamedOperation);
        string unique = scope.Helper(helper, (writer, name) => writer.Method($"private void {name}({(isNamed ? "string " + NameParameter : "")})", () => write(writer)));
        return $"{at}{unique}({(isNamed ? operation : "")});";
    }

    private void BeginAll(CodeWriter writer, string at, string name, string? request)
    {
        if (scope.Plan.Policies.Count > 0 && Lock != 0)
        {
            RefuseIfDisposed(writer, scope, at);
        }

        if (LastToBegin >= 0)
        {
            Begin(writer, at, 0, name, request);
        }
    }

    // If a policy's BeforeOperation throws, those before it have begun and are ended.
    private void Begin(CodeWriter writer, string at, int index, string name, string? request)
    {
        PolicyPlan policy = _policies[index];
        if (request is not null && RecoversBefore(policy))
        {
            writer.Line(request);
        }

        writer.Lines(Before(at, policy, name));
        if (index == LastToBegin)
        {
            return;
        }

        string error = scope.Names[$"error{index}"];
        List<string> failed = Failed(at, policy, error);
        writer.Try(
            () =>
            {
                if (index == Lock)
                {
                    RefuseIfDisposed(writer, scope, at);
                }

                Begin(writer, at, index + 1, name, request);
            },
            (failed.Count > 0 ? $"catch ({Scope.Exception} {error})" : "catch", [.. failed, .. After(at, policy, name)]));
    }

    private void AfterAllHaveBegun(CodeWriter writer, string at)
    {
        if (Lock >= 0 && Lock == LastToBegin)
        {
            RefuseIfDisposed(writer, scope, at);
        }

        if (_policies.Any(Defers))
        {
            writer.Block($"if ({at}{MustRestart})", $"{at}{scope.Names[RestartName]}();");
        }
    }

    // The innermost ends first, and the others end even if it throws.
    private void End(CodeWriter writer, int index)
    {
        List<string> own = After("", _policies[index], NameParameter);
        if (_policies.Skip(index + 1).Any(inner => After("", inner, NameParameter).Count > 0))
        {
            writer.Try(() => End(writer, index + 1), ("finally", own));
        }
        else
        {
            writer.Lines(own);
        }
    }

    private List<string> Before(string at, PolicyPlan policy, string name) => Calls(at, policy, (Shape.BeforeOperation, ""), (Shape.BeforeNamedOperation, name));

    private List<string> After(string at, PolicyPlan policy, string name) => Calls(at, policy, (Shape.AfterOperation, ""), (Shape.AfterNamedOperation, name));

    private List<string> Failed(string at, PolicyPlan policy, string error) => Calls(at, policy, (Shape.OperationFailed, error));

    private List<string> Calls(string at, PolicyPlan policy, params (Shape Hook, string Arguments)[] hooks) =>
        [.. hooks.Where(call => policy.Has(call.Hook)).Select(call => scope.Hook(at, policy, call.Hook, call.Arguments) + ";")];
}
