using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>
/// What the emitters of one aggregate share. All state lives in the aggregate; its nested classes reach it through
/// <see cref="Owner"/>. A private field or method is written when it is first used, so nothing unused is emitted.
/// </summary>
internal sealed class Scope(Plan plan)
{
    public const string Core = "global::DeviceFramework.";
    public const string Exception = "global::System.Exception";

    private static readonly string[] CopyMembers = ["Mode", "Lose", "SelectMode", "Restore", "ReleaseRestored", "Adopt", "Release"];

    private readonly HashSet<string> _helpers = [];

    public Plan Plan => plan;

    public Names Names { get; } = new(TakenNames(plan));

    public CodeWriter Fields { get; } = new();

    public CodeWriter Helpers { get; } = new();

    /// <summary>Constructor statements that helpers depend on.</summary>
    public List<string> SetUp { get; } = [];

    public string Owner => Names["_owner"];

    /// <summary>The prefix by which a nested class reaches the aggregate's members.</summary>
    public string Outer => Owner + ".";

    public string Connection => Names["_connection"];

    public string Device => Names["_device"];

    public string Dialect => Names["_dialect"];

    public string Port => Names["_port"];

    /// <summary>The port as the shared copy. A member of the port can hide one of the copy's, and then it takes a cast.</summary>
    public string Registers => plan.Wiring.Port.Members.Any(member => CopyMembers.Contains(member.Name)) ? $"(({RegistersBase}){Port})" : Port;

    public string RegistersBase => Core + (plan.Wiring.IsBanked ? "BankedRegisters" : "SharedRegisters");

    public string Disposed => Field("_disposed", name => $"private bool {name};");

    public string Messages => Names["_messages"];

    public string CurrentMode => Names["_mode"];

    public string WantedMode => Names["_wantedMode"];

    public string Logic(Mode mode) => Names.For($"mode {mode.Name}", $"_{Names.Camel(mode.Type.Name)}");

    public string View(Mode mode) => Names.For($"view {mode.Name}", $"_{Names.Camel(mode.View)}");

    public string Field(PolicyPlan policy) => Names.For(policy.Type.FullName, $"_{Names.Camel(policy.Name)}Policy");

    /// <summary>Declares a field, once, and returns its name.</summary>
    public string Field(string wanted, Func<string, string> declare) => Once(wanted, name => Fields.Line(declare(name)));

    /// <summary>Writes a private method, once, and returns its name.</summary>
    public string Helper(string wanted, Action<CodeWriter, string> write) => Once(wanted, name =>
    {
        // A writer of its own, because one helper may be the first to use another.
        var writer = new CodeWriter();
        write(writer, name);
        Helpers.Append(writer);
    });

    /// <summary>The statements that call one hook on each policy that has it.</summary>
    public List<string> Hook(string at, Shape hook, string? arguments = null) =>
        [.. plan.Policies.Where(policy => policy.Has(hook)).Select(policy => Hook(at, policy, hook, arguments) + ";")];

    public string Hook(string at, PolicyPlan policy, Shape hook, string? arguments = null) => $"{Target(at, policy, policy.Hook(hook)!)}.{hook.Call(arguments)}";

    public string Target(string at, PolicyPlan policy, Member member) => member.Through is null ? at + Field(policy) : $"(({member.Through}){at}{Field(policy)})";

    /// <summary>A nested class that knows its aggregate.</summary>
    public void NestedClass(CodeWriter writer, string name, string bases, Action members, string? baseArguments = null) =>
        writer.Block($"private sealed class {name} : {bases}", () =>
        {
            writer.Line($"private readonly {plan.Facts.Shell.Self} {Owner};");
            writer.Gap();
            writer.Method($"public {name}({plan.Facts.Shell.Self} owner){(baseArguments is null ? "" : $" : base({baseArguments})")}", $"{Owner} = owner;");
            members();
        });

    // A parameter would hide a field of its name, so those count too.
    private static IEnumerable<string> TakenNames(Plan plan)
    {
        var members = plan.Surface.Taken.Concat(plan.Wiring.Listed).ToList();
        var parameters = members.SelectMany(member => member.Parameters)
            .Concat(plan.Constructors.SelectMany(constructor => constructor.Full))
            .Concat(plan.WarmStart?.Extras ?? []);
        return members.Select(member => member.Name)
            .Concat(members.SelectMany(member => member.TypeParameters))
            .Concat(parameters.Select(parameter => parameter.Name));
    }

    private string Once(string wanted, Action<string> write)
    {
        if (_helpers.Add(wanted))
        {
            write(Names[wanted]);
        }

        return Names[wanted];
    }
}
