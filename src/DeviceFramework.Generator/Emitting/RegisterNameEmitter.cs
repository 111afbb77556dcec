using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how policies are told which register is about to move.</summary>
internal sealed class RegisterNameEmitter(Scope scope)
{
    /// <summary>The hook's calls; none if no policy has it.</summary>
    public IEnumerable<string> Announce(string address)
    {
        if (!scope.Plan.Hooks(Shape.BeforeRegisterAccess))
        {
            return [];
        }

        string nameOf = scope.Helper("NameOfRegister", (writer, name) => writer.Block($"private string? {name}(int address)", () => NameOf(writer)));
        return scope.Hook(scope.Outer, Shape.BeforeRegisterAccess, $"{address}, {scope.Outer}{nameOf}({address})");
    }

    private static void ReturnName(CodeWriter writer, IEnumerable<Register> registers)
    {
        string[] cases = [.. registers.Select(register => $"case {Register.Hex(register.Address)}: return \"{register.Name}\";")];
        if (cases.Length > 0)
        {
            writer.Block("switch (address)", cases);
        }
    }

    private void NameOf(CodeWriter writer)
    {
        // While a mode is being entered the current one is Unknown, but its registers are already the ones in use.
        string modeIs = scope.Plan.Wiring.Cached.Count > 0 ? $"{scope.Registers}.Mode == (int)" : $"{scope.CurrentMode} == ";
        foreach (Mode mode in scope.Plan.Modes.All.Where(mode => mode.Cached.Any()))
        {
            writer.Block($"if ({modeIs}{mode.Value})", () => ReturnName(writer, mode.Cached));
        }

        ReturnName(writer, scope.Plan.Traits.Named);
        writer.Line("return null;");
    }
}
