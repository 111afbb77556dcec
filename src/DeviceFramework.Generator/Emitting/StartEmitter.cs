using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how the chip is started, at once or late, and how it is brought back.</summary>
internal sealed class StartEmitter(Scope scope, OperationEmitter operations, SwitchEmitter switches)
{
    private Plan Plan => scope.Plan;

    private Wiring Wiring => Plan.Wiring;

    private bool HasModes => Plan.Modes.All.Count > 0;

    private bool IsCached => Wiring.Cached.Count > 0;

    private bool PolicyRestarts => Plan.Policies.Any(policy => policy.RestartsChip);

    // An operation's EnterX() changes the mode last asked for, which start-up must not do.
    private bool LogicEntersModes => Plan.Modes.All.Any(mode => Wiring.Port.Members.Any(member => member.Shape == mode.Enter.Text));

    // False during the constructor, when a policy has nothing to start or recover.
    private string IsMade => scope.Field("_isMade", name => $"private readonly bool {name};");

    /// <summary>With a late start, whether that has succeeded.</summary>
    public static string IsStarted(Scope scope) => scope.Field("_isStarted", name => $"private bool {name};");

    /// <summary>The end of a plain constructor.</summary>
    public void InConstructor(CodeWriter writer, IEnumerable<Parameter> parameters)
    {
        if (Plan.StartsLate)
        {
            WantInitialMode(writer);
        }
        else
        {
            operations.Run(writer, "Initialize", parameters, () => Cold(writer));
        }

        MarkMade(writer);
    }

    /// <summary>Initialises the chip and enters the initial mode.</summary>
    public void Cold(CodeWriter writer)
    {
        WantInitialMode(writer);
        Initialize(writer);
        if (LogicEntersModes && Plan.Logic.FindInstance(Shape.Initialize.Text) is not null)
        {
            WantInitialMode(writer);
        }

        EnterWantedMode(writer);
    }

    public void WantInitialMode(CodeWriter writer)
    {
        if (Plan.Modes.Initial is { } initial)
        {
            writer.Line($"{scope.WantedMode} = {initial.Value};");
        }
    }

    /// <summary>Forgets what an attempt to start has learnt of the chip.</summary>
    public void ForgetChip(CodeWriter writer)
    {
        if (HasModes)
        {
            writer.Line($"{scope.CurrentMode} = OperatingMode.Unknown;");
        }

        if (Wiring.HasMessageBuffer)
        {
            writer.Line($"{scope.Messages}.Clear();");
        }

        if (IsCached)
        {
            writer.Line($"{scope.Registers}.Lose();");
        }
    }

    public void MarkMade(CodeWriter writer)
    {
        if (PolicyRestarts)
        {
            writer.Line($"{IsMade} = true;");
        }
    }

    public void Surface(CodeWriter writer)
    {
        writer.Summary("Brings back a chip that lost power: initialises it, restores its settings and enters the mode last asked for.");
        writer.Method($"{Declarations.Modifiers(Shape.Recover.AsMember(), Plan.Facts.Shell)} void Recover()", () => operations.Run(writer, "Recover", [], () =>
        {
            if (PolicyRestarts)
            {
                writer.Line($"{Restart()}();");
            }
            else
            {
                Recover(writer);
            }
        }));
    }

    /// <summary>A policy's Recover. It is inside an operation already.</summary>
    public void RecoverFor(CodeWriter writer, PolicyPlan policy)
    {
        string statement = operations.Defers(policy) ? $"{scope.Outer}{operations.MustRestart} = true;" : $"{scope.Outer}{Restart()}();";
        writer.Block($"if ({scope.Outer}{IsMade})", statement);
    }

    /// <summary>A policy's Start.</summary>
    public void StartFor(CodeWriter writer) => writer.Block($"if ({scope.Outer}{IsMade} && !{scope.Outer}{IsStarted(scope)})", $"{scope.Outer}{Restart()}();");

    private string Restart() => scope.Helper(OperationEmitter.RestartName, (writer, name) => writer.Method($"private void {name}()", () =>
    {
        Recover(writer);
        if (Plan.StartsLate)
        {
            writer.Line($"{IsStarted(scope)} = true;");
        }

        if (Plan.Policies.Any(operations.Defers))
        {
            writer.Line($"{operations.MustRestart} = false;");
        }
    }));

    private void Recover(CodeWriter writer)
    {
        List<string> atEnd = [];
        if (IsCached)
        {
            atEnd.Add($"{scope.Registers}.Release();");
        }

        if (LogicEntersModes)
        {
            writer.Line($"OperatingMode wanted = {scope.WantedMode};");
            atEnd.Add($"{scope.WantedMode} = wanted;");
        }

        ForgetChip(writer);
        writer.Try(
            () =>
            {
                Initialize(writer);
                RestoreSettings(writer);
            },
            ("finally", atEnd));
        EnterWantedMode(writer);
    }

    // A late start is a recovery with no settings yet.
    private void RestoreSettings(CodeWriter writer)
    {
        var restore = new CodeWriter();
        bool logicRestores = Plan.Logic.FindInstance(Shape.Restore.Text) is not null;
        if (logicRestores)
        {
            restore.Line($"{scope.Device}.Restore();");
        }

        if (logicRestores && IsCached)
        {
            restore.Line($"{scope.Registers}.ReleaseRestored();");
        }

        if (IsCached)
        {
            restore.Line($"{scope.Registers}.Restore(0);");
        }

        if (Plan.StartsLate && (logicRestores || IsCached))
        {
            writer.Block($"if ({IsStarted(scope)})", () => writer.Append(restore));
        }
        else
        {
            writer.Append(restore);
        }
    }

    private void Initialize(CodeWriter writer)
    {
        if (Wiring.Dialect?.Has(Shape.Initialize) == true)
        {
            writer.Line($"{scope.Dialect}.Initialize();");
        }

        if (Plan.Logic.FindInstance(Shape.Initialize.Text) is not null)
        {
            writer.Line($"{scope.Device}.Initialize();");
        }
    }

    private void EnterWantedMode(CodeWriter writer)
    {
        if (HasModes)
        {
            writer.Line($"{switches.SwitchTo}({scope.WantedMode});");
        }
    }
}
