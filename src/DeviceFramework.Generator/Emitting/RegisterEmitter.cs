using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the port's register members: over the shared copy where registers are cached, else straight to the chip.</summary>
internal sealed class RegisterEmitter(Scope scope, RegisterLayout layout, RegisterWireEmitter wire)
{
    private const string NotSupported = "throw new global::System.NotSupportedException();";

    private Wiring Wiring => scope.Plan.Wiring;

    private bool IsCached => Wiring.Cached.Count > 0;

    /// <summary>The arguments of SharedRegisters' constructor; null if nothing is cached.</summary>
    public string? BaseArguments()
    {
        if (!IsCached)
        {
            return null;
        }

        // What moves whole registers by itself decides their width.
        bool hasAllBits = Wiring.RegisterWriter.Has(Shape.WriteRegister) || layout.Width == 4;
        string mask = hasAllBits ? "-1" : Register.Hex((1 << (8 * layout.Width)) - 1);
        string addresses = Array(Wiring.Cached.Select(cached => Register.Hex(cached.Register.Address)));
        string modes = "null";
        if (Wiring.Cached.Any(cached => cached.Mode is not null))
        {
            modes = Array(Wiring.Cached.Select(cached => cached.Mode is null ? "0" : $"(int){cached.Mode.Value}"));
        }

        return $"{mask}, {addresses}, {modes}";
    }

    public void Members(CodeWriter writer)
    {
        // The buffer is declared first, but only the members show whether there is one.
        var members = new CodeWriter();
        if (IsCached)
        {
            ForTheCopy(members);
        }
        else
        {
            Uncached(members);
        }

        ServedByDialect(members);
        Bursts(members);
        wire.Buffer(writer);
        writer.Append(members);
    }

    private static string Array(IEnumerable<string> items) => $"new[] {{ {string.Join(", ", items)} }}";

    // The base class needs both, but a port that never reads, or never writes, must not ask that of its connection.
    private void ForTheCopy(CodeWriter writer)
    {
        const string Read = "protected override int ReadFromChip(int address)";
        const string Write = "protected override void WriteToChip(int address, int value, bool isSetting)";
        if (Wiring.ReadsOneRegister)
        {
            writer.Method(Read, () => wire.ReadOne(writer));
        }
        else
        {
            writer.Method(Read, NotSupported);
        }

        if (Wiring.WritesOneRegister)
        {
            writer.Method(Write, () => wire.WriteOne(writer, "isSetting"));
        }
        else
        {
            writer.Method(Write, NotSupported);
        }
    }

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

    // The dialect changes the chip behind the copy's back, so the copy is told.
    private void ServedByDialect(CodeWriter writer)
    {
        Shape[] shapes = [Shape.UpdateRegister, Shape.TriggerRegister, Shape.ForgetRegisters];
        foreach (Shape shape in shapes.Where(shape => Wiring.Lists(shape) && !Wiring.Builds(shape)))
        {
            writer.Method(Declarations.Header(shape, modifiers: IsCached ? "public override" : "public"), () =>
            {
                if (IsCached)
                {
                    writer.Line(shape == Shape.ForgetRegisters ? "base.ForgetRegisters();" : "Doubt(address);");
                }

                writer.Line($"{scope.Outer}{scope.Dialect}.{shape.Call()};");
            });
        }
    }

    private void Bursts(CodeWriter writer)
    {
        bool readsOneAsBurst = Wiring.ReadsOneRegister && !Wiring.RegisterReader.Has(Shape.ReadRegister);
        if (Wiring.Lists(Shape.ReadRegisters) || readsOneAsBurst)
        {
            writer.Method(Declarations.Header(Shape.ReadRegisters), () => wire.ReadBurst(writer));
        }

        if (Wiring.Lists(Shape.WriteRegisters))
        {
            writer.Method(Declarations.Header(Shape.WriteRegisters), () => WriteBurst(writer));
        }
    }

    // A burst that ends inside a register leaves it in doubt.
    private void WriteBurst(CodeWriter writer)
    {
        if (IsCached)
        {
            writer.Block(EachRegister(layout.RegistersTouched), "Doubt(address + index);");
        }

        wire.WriteBurst(writer);
        if (IsCached)
        {
            writer.Block(EachRegister(layout.WholeRegisters), $"Remember(Doubt(address + index), {layout.ValueAt("buffer", layout.PlaceInBurst)}, -1);");
        }
    }

    // A burst that stays on a FIFO does not reach the registers after it.
    private string EachRegister(string count)
    {
        string unlessFifo = string.Concat(layout.Fifos.Select(fifo => $"address != {fifo} && "));
        return $"for (int index = 0; {unlessFifo}index < {count}; index++)";
    }
}
