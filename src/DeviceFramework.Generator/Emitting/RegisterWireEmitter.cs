using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how a register reaches the chip: as the link's own register, as its burst, or as bytes.</summary>
internal sealed class RegisterWireEmitter(Scope scope, RegisterLayout layout, TransferEmitter transfers)
{
    private readonly RegisterNameEmitter _names = new(scope);
    private bool _usesBuffer;
    private bool _growsBuffer;

    private DeviceTraits Traits => scope.Plan.Traits;

    private ILink Reader => scope.Plan.Wiring.RegisterReader;

    private ILink Writer => scope.Plan.Wiring.RegisterWriter;

    private int Width => layout.Width;

    private int AddressBytes => Traits.AddressBytes;

    // The address comes first in it, then the data.
    private string Scratch
    {
        get
        {
            _usesBuffer = true;
            return scope.Names["_bytes"];
        }
    }

    /// <summary>Declares the scratch buffer, if what has been written uses it.</summary>
    public void Buffer(CodeWriter writer)
    {
        if (_usesBuffer)
        {
            writer.Line($"private {(_growsBuffer ? "" : "readonly ")}byte[] {Scratch} = new byte[{AddressBytes + Width}];");
            writer.Gap();
        }
    }

    public void ReadOne(CodeWriter writer)
    {
        if (Reader.Has(Shape.ReadRegister))
        {
            writer.Lines(_names.Announce("address"));
            writer.Line($"return {Call(Reader, Shape.ReadRegister, null, MayReadAgain("address", "1"))};");
        }
        else
        {
            writer.Line($"ReadRegisters(address, {Scratch}, {AddressBytes}, {Width});");
            writer.Line($"return {layout.ValueAt(Scratch, $"{AddressBytes}")};");
        }
    }

    public void ReadBurst(CodeWriter writer)
    {
        if (Reader.Has(Shape.ReadRegister) && !Reader.Has(Shape.ReadRegisters))
        {
            string read = Call(Reader, Shape.ReadRegister, "register", MayReadAgain("register", "1"));
            OneAtATime(writer, [$"int value = {read};", .. layout.PutValue("buffer", layout.PlaceInBurst)]);
            return;
        }

        string repeatable = MayReadAgain("address", layout.RegistersTouched);
        writer.Lines(_names.Announce("address"));
        if (Reader.Has(Shape.ReadRegisters))
        {
            writer.Line(Call(Reader, Shape.ReadRegisters, null, repeatable) + ";");
        }
        else
        {
            writer.Lines(layout.PutAddress(Scratch, isRead: true, isBurst: true));
            writer.Line(Call(Reader, Shape.WriteRead, $"{Scratch}, 0, {AddressBytes}, buffer, offset, count", repeatable) + ";");
        }
    }

    /// <param name="writer">Where to.</param>
    /// <param name="isSetting">An expression: whether the register is cached, and so harmless to write twice if the traits say so.</param>
    public void WriteOne(CodeWriter writer, string isSetting)
    {
        string repeatable = IsWriteRepeatable(isSetting);
        writer.Lines(_names.Announce("address"));
        if (Writer.Has(Shape.WriteRegister))
        {
            writer.Line(Call(Writer, Shape.WriteRegister, null, repeatable) + ";");
        }
        else if (Writer.Has(Shape.WriteRegisters))
        {
            writer.Lines(layout.PutValue(Scratch, $"{AddressBytes}"));
            writer.Line(Call(Writer, Shape.WriteRegisters, $"address, {Scratch}, {AddressBytes}, {Width}", repeatable) + ";");
        }
        else
        {
            writer.Lines(layout.PutAddress(Scratch, isRead: false, isBurst: false));
            writer.Lines(layout.PutValue(Scratch, $"{AddressBytes}"));
            writer.Line(Call(Writer, Shape.Write, $"{Scratch}, 0, {AddressBytes + Width}", repeatable) + ";");
        }
    }

    public void WriteBurst(CodeWriter writer)
    {
        if (Writer.Has(Shape.WriteRegister) && !Writer.Has(Shape.WriteRegisters))
        {
            string value = layout.ValueAt("buffer", layout.PlaceInBurst);
            OneAtATime(writer, [Call(Writer, Shape.WriteRegister, $"register, {value}") + ";"]);
            return;
        }

        writer.Lines(_names.Announce("address"));
        if (Writer.Has(Shape.WriteRegisters))
        {
            writer.Line(Call(Writer, Shape.WriteRegisters) + ";");
            return;
        }

        _growsBuffer = true;
        string length = $"{AddressBytes} + count";
        writer.Block($"if ({Scratch}.Length < {length})", $"{Scratch} = new byte[{length}];");
        writer.Lines(layout.PutAddress(Scratch, isRead: false, isBurst: true));
        writer.Line($"global::System.Array.Copy(buffer, offset, {Scratch}, {AddressBytes}, count);");
        writer.Line(Call(Writer, Shape.Write, $"{Scratch}, 0, {length}") + ";");
    }

    private string IsWriteRepeatable(string isSetting)
    {
        List<string> reasons = [.. Traits.Registers(TraitRules.Rewritable).Select(register => $"address == {Register.Hex(register.Address)}")];
        if (Traits.RepeatableWrites && isSetting != "false")
        {
            reasons.Insert(0, isSetting);
        }

        return reasons.Count == 0 ? "false" : string.Join(" || ", reasons);
    }

    // A burst over a link that moves one register at a time.
    private void OneAtATime(CodeWriter writer, string[] statements)
    {
        if (Width > 1)
        {
            string refusal = $"throw new global::System.ArgumentException(\"This connection moves whole registers of {Width} bytes.\", \"count\");";
            writer.Block($"if (count % {Width} != 0)", refusal);
        }

        string isFifo = string.Join(" || ", layout.Fifos.Select(fifo => $"address == {fifo}"));
        writer.Block($"for (int index = 0; index < {layout.WholeRegisters}; index++)", () =>
        {
            writer.Line(isFifo.Length == 0 ? "int register = address + index;" : $"int register = {isFifo} ? address : address + index;");
            writer.Lines(_names.Announce("register"));
            writer.Lines(statements);
        });
    }

    private string Call(ILink link, Shape shape, string? arguments = null, string repeatable = "false") =>
        transfers.Call(scope.Outer, link, shape, arguments, repeatable);

    // An expression: whether a retry may repeat a read of these registers that reached the chip.
    private string MayReadAgain(string address, string registers)
    {
        if (!Traits.RepeatableReads || !scope.Plan.Hooks(Shape.ShouldRetry))
        {
            return "false";
        }

        var missesEach = Traits.Registers(TraitRules.ReadOnce, TraitRules.Fifo)
            .Select(register => Register.Hex(register.Address))
            .Select(once => $"(first > {once} || first + registers <= {once})")
            .ToList();
        if (missesEach.Count == 0)
        {
            return "true";
        }

        string helper = scope.Helper("MayReadAgain", (writer, name) =>
            writer.Method($"private static bool {name}(int first, int registers)", $"return {string.Join(" && ", missesEach)};"));
        return $"{helper}({address}, {registers})";
    }
}
