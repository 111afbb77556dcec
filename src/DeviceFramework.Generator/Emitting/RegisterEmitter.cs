using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the port's register members: over the shared copy where registers are cached, else straight to the chip.</summary>
internal sealed class RegisterEmitter(Scope scope, RegisterWireEmitter wire)
{
    private Wiring Wiring => scope.Plan.Wiring;

    private DeviceTraits Traits => scope.Plan.Traits;

    private bool IsCached => Wiring.Cached.Count > 0;

    /// <summary>The arguments of SharedRegisters' constructor; null if nothing is cached.</summary>
    public string? BaseArguments()
    {
        if (!IsCached)
        {
            return null;
        }

        // What moves whole registers by itself decides their width.
        int mask = Wiring.RegisterWriter.Has(Shape.WriteRegister) || Traits.RegisterBytes == 4 ? -1 : (1 << (8 * Traits.RegisterBytes)) - 1;
        string modes = Wiring.Cached.Any(cached => cached.Mode is not null)
            ? $"new[] {{ {string.Join(", ", Wiring.Cached.Select(cached => cached.Mode is null ? "0" : $"(int){cached.Mode.Value}"))} }}"
            : "null";
        return $"{(mask < 0 ? "-1" : Register.Hex(mask))}, new[] {{ {string.Join(", ", Wiring.Cached.Select(cached => Register.Hex(cached.Register.Address)))} }}, {modes}";
    }

    public void Members(CodeWriter writer)
    {
        var members = new CodeWriter();
        if (IsCached)
        {
            Required(members, "protected override int ReadFromChip(int address)", Wiring.ReadsOneRegister, wire.ReadOne);
            Required(members, "protected override void WriteToChip(int address, int value, bool isSetting)", Wiring.WritesOneRegister, inner => wire.WriteOne(inner, "isSetting"));
        }
        else
        {
            Uncached(members);
        }

        foreach (Shape shape in new[] { Shape.UpdateRegister, Shape.TriggerRegister, Shape.ForgetRegisters }.Where(shape => Wiring.Lists(shape) && !Wiring.Builds(shape)))
        {
            string[] copy = !IsCached ? [] : [shape == Shape.ForgetRegisters ? "base.ForgetRegisters();" : "Doubt(address);"];
            members.Method(Declarations.Header(shape, modifiers: IsCached ? "public override" : "public"), [.. copy, $"{scope.Outer}{scope.Dialect}.{shape.Call()};"]);
        }

        if (Wiring.Lists(Shape.ReadRegisters) || (Wiring.ReadsOneRegister && !Wiring.RegisterReader.Has(Shape.ReadRegister)))
        {
            members.Method(Declarations.Header(Shape.ReadRegisters), () => wire.ReadBurst(members));
        }

        if (Wiring.Lists(Shape.WriteRegisters))
        {
            members.Method(Declarations.Header(Shape.WriteRegisters), () =>
            {
                EachCached(members, "Doubt(address + index);", whole: false);
                wire.WriteBurst(members);
                EachCached(members, $"Remember(Doubt(address + index), {wire.ValueAt("buffer", wire.Place("index"))}, -1);", whole: true);
            });
        }

        wire.Buffer(writer);
        writer.Append(members);
    }

    // The base class needs both, but a port that never reads, or never writes, must not ask that of its connection.
    private static void Required(CodeWriter writer, string header, bool isUsed, Action<CodeWriter> body) =>
        writer.Method(header, isUsed ? () => body(writer) : () => writer.Line("throw new global::System.NotSupportedException();"));

    private void Uncached(CodeWriter writer)
    {
        if (Wiring.ReadsOneRegister)
        {
            writer.Method(Declarations.Header(Shape.ReadRegister), () => wire.ReadOne(writer));
        }

        if (Wiring.WritesOneRegister)
        {
            writer.Method(Declarations.Header(Shape.WriteRegister), () => wire.WriteOne(writer, "false"));
        }

        if (Wiring.Builds(Shape.UpdateRegister))
        {
            writer.Implement(Shape.UpdateRegister, "WriteRegister(address, (ReadRegister(address) & ~mask) | (value & mask))");
        }

        if (Wiring.Builds(Shape.TriggerRegister))
        {
            writer.Implement(Shape.TriggerRegister, "WriteRegister(address, ReadRegister(address) | bits)");
        }

        if (Wiring.Builds(Shape.ForgetRegisters))
        {
            writer.Block(Declarations.Header(Shape.ForgetRegisters), "// Nothing is cached.");
        }
    }

    // A burst that stays on a FIFO does not reach the registers after it. One that ends inside a register leaves it in doubt.
    private void EachCached(CodeWriter writer, string statement, bool whole)
    {
        if (IsCached)
        {
            writer.Block($"for (int index = 0; {wire.UnlessFifo()}index < {wire.RegistersIn(roundUp: !whole)}; index++)", statement);
        }
    }
}
