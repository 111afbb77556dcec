using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes how a register reaches the chip: as the link's own register, as its burst, or as bytes laid out by the traits.</summary>
internal sealed class RegisterWireEmitter(Scope scope, TransferEmitter transfers)
{
    private bool _usesBuffer;
    private bool _growsBuffer;

    private DeviceTraits Traits => scope.Plan.Traits;

    private ILink Reader => scope.Plan.Wiring.RegisterReader;

    private ILink Writer => scope.Plan.Wiring.RegisterWriter;

    private int Width => Traits.RegisterBytes;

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
            writer.Line($"private {(_growsBuffer ? "" : "readonly ")}byte[] {Scratch} = new byte[{Traits.AddressBytes + Width}];");
            writer.Gap();
        }
    }

    public void ReadOne(CodeWriter writer)
    {
        if (Reader.Has(Shape.ReadRegister))
        {
            writer.Lines([.. Announce("address"), $"return {Call(Reader, Shape.ReadRegister, null, MayReadAgain("address", "1"))};"]);
        }
        else
        {
            writer.Lines([$"ReadRegisters(address, {Scratch}, {Traits.AddressBytes}, {Width});", $"return {ValueAt(Scratch, $"{Traits.AddressBytes}")};"]);
        }
    }

    public void ReadBurst(CodeWriter writer)
    {
        if (Reader.Has(Shape.ReadRegister) && !Reader.Has(Shape.ReadRegisters))
        {
            EachRegister(writer, [
                $"int value = {Call(Reader, Shape.ReadRegister, "register", MayReadAgain("register", "1"))};",
                .. Put("buffer", Place("index"), "value", Width, Traits.LowByteFirst)]);
            return;
        }

        string repeatable = MayReadAgain("address", RegistersIn(roundUp: true));
        writer.Lines(Announce("address"));
        if (Reader.Has(Shape.ReadRegisters))
        {
            writer.Line(Call(Reader, Shape.ReadRegisters, null, repeatable) + ";");
        }
        else
        {
            PutAddress(writer, Traits.ReadFlag, Traits.WriteFlag, "count");
            writer.Line(Call(Reader, Shape.WriteRead, $"{Scratch}, 0, {Traits.AddressBytes}, buffer, offset, count", repeatable) + ";");
        }
    }

    /// <param name="writer">Where to.</param>
    /// <param name="isSetting">An expression: whether the register is cached, and so harmless to write twice if the traits say so.</param>
    public void WriteOne(CodeWriter writer, string isSetting)
    {
        string repeatable = Traits.RepeatableWrites ? isSetting : "false";
        writer.Lines(Announce("address"));
        if (Writer.Has(Shape.WriteRegister))
        {
            writer.Line(Call(Writer, Shape.WriteRegister, null, repeatable) + ";");
            return;
        }

        bool asBytes = !Writer.Has(Shape.WriteRegisters);
        if (asBytes)
        {
            PutAddress(writer, Traits.WriteFlag, Traits.ReadFlag, $"{Width}");
        }

        writer.Lines(Put(Scratch, $"{Traits.AddressBytes}", "value", Width, Traits.LowByteFirst));
        writer.Line((asBytes
            ? Call(Writer, Shape.Write, $"{Scratch}, 0, {Traits.AddressBytes + Width}", repeatable)
            : Call(Writer, Shape.WriteRegisters, $"address, {Scratch}, {Traits.AddressBytes}, {Width}", repeatable)) + ";");
    }

    public void WriteBurst(CodeWriter writer)
    {
        if (Writer.Has(Shape.WriteRegister) && !Writer.Has(Shape.WriteRegisters))
        {
            EachRegister(writer, [Call(Writer, Shape.WriteRegister, $"register, {ValueAt("buffer", Place("index"))}") + ";"]);
            return;
        }

        writer.Lines(Announce("address"));
        if (Writer.Has(Shape.WriteRegisters))
        {
            writer.Line(Call(Writer, Shape.WriteRegisters) + ";");
            return;
        }

        _growsBuffer = true;
        string length = $"{Traits.AddressBytes} + count";
        writer.Block($"if ({Scratch}.Length < {length})", $"{Scratch} = new byte[{length}];");
        PutAddress(writer, Traits.WriteFlag, Traits.ReadFlag, "count");
        writer.Line($"global::System.Array.Copy(buffer, offset, {Scratch}, {Traits.AddressBytes}, count);");
        writer.Line(Call(Writer, Shape.Write, $"{Scratch}, 0, {length}") + ";");
    }

    /// <summary>The register whose bytes start at <paramref name="place"/>.</summary>
    public string ValueAt(string buffer, string place) => string.Join(" | ", Bytes(place, Width, Traits.LowByteFirst)
        .Select(part => part.Shift == 0 ? $"{buffer}[{part.Place}]" : $"({buffer}[{part.Place}] << {part.Shift})"));

    /// <summary>Where a burst's n-th register lies in the caller's buffer.</summary>
    public string Place(string index) => Width == 1 ? $"offset + {index}" : $"offset + ({Width} * {index})";

    public string RegistersIn(bool roundUp) => Width == 1 ? "count" : roundUp ? $"(count + {Width - 1}) / {Width}" : $"count / {Width}";

    /// <summary>The start of a condition that fails for a burst on a FIFO.</summary>
    public string UnlessFifo() => string.Concat(Traits.Registers(TraitRules.Fifo).Select(fifo => $"address != {Register.Hex(fifo.Address)} && "));

    private static IEnumerable<(string Place, int Shift)> Bytes(string place, int width, bool lowFirst) => Enumerable.Range(0, width)
        .Select(index => (index == 0 ? place : int.TryParse(place, out int number) ? $"{number + index}" : $"{place} + {index}", 8 * (lowFirst ? index : width - 1 - index)));

    private static IEnumerable<string> Put(string buffer, string place, string value, int width, bool lowFirst) =>
        Bytes(place, width, lowFirst).Select(part => $"{buffer}[{part.Place}] = unchecked((byte){(part.Shift == 0 ? value : $"({value} >> {part.Shift})")});");

    private void PutAddress(CodeWriter writer, int set, int clear, string count)
    {
        bool isFixed = int.TryParse(count, out int bytes);
        set |= isFixed && bytes > 1 ? Traits.BurstFlag : 0;
        List<string> terms = [clear == 0 ? "address" : $"(address & ~{Register.Hex(clear)})"];
        terms.AddRange(set == 0 ? [] : [Register.Hex(set)]);
        terms.AddRange(isFixed || Traits.BurstFlag == 0 ? [] : [$"({count} > 1 ? {Register.Hex(Traits.BurstFlag)} : 0)"]);
        writer.Lines(Put(Scratch, "0", terms.Count == 1 ? terms[0] : $"({string.Join(" | ", terms)})", Traits.AddressBytes, Traits.AddressLowByteFirst));
    }

    // A burst over a link that moves one register at a time.
    private void EachRegister(CodeWriter writer, string[] statements)
    {
        string stays = string.Join(" || ", Traits.Registers(TraitRules.Fifo).Select(fifo => $"address == {Register.Hex(fifo.Address)}"));
        if (Width > 1)
        {
            writer.Block($"if (count % {Width} != 0)", $"throw new global::System.ArgumentException(\"This connection moves whole registers of {Width} bytes.\", \"count\");");
        }

        writer.Block(
            $"for (int index = 0; index < {RegistersIn(roundUp: false)}; index++)",
            [$"int register = {(stays.Length == 0 ? "" : $"{stays} ? address : ")}address + index;", .. Announce("register"), .. statements]);
    }

    private string Call(ILink link, Shape shape, string? arguments = null, string repeatable = "false") => transfers.Call(scope.Outer, link, shape, arguments, repeatable);

    private string MayReadAgain(string address, string registers)
    {
        var once = Traits.Registers(TraitRules.ReadOnce, TraitRules.Fifo).Select(register => Register.Hex(register.Address)).ToList();
        return !Traits.RepeatableReads || !scope.Plan.Hooks(Shape.ShouldRetry) ? "false"
            : once.Count == 0 ? "true"
            : scope.Helper("MayReadAgain", (writer, name) => writer.Method(
                $"private static bool {name}(int first, int registers)",
                $"return {string.Join(" && ", once.Select(register => $"(first > {register} || first + registers <= {register})"))};")) + $"({address}, {registers})";
    }

    private List<string> Announce(string address)
    {
        if (!scope.Plan.Hooks(Shape.BeforeRegisterAccess))
        {
            return [];
        }

        string nameOf = scope.Helper("NameOfRegister", (writer, name) => writer.Block($"private string? {name}(int address)", () =>
        {
            foreach (Mode mode in scope.Plan.Modes.All.Where(mode => mode.Cached.Any()))
            {
                // While a mode is being entered the current one is Unknown, but its registers are already the ones in use.
                writer.Block($"if ({(scope.Plan.Wiring.Cached.Count > 0 ? $"{scope.Registers}.Mode == (int)" : $"{scope.CurrentMode} == ")}{mode.Value})", () => Names(writer, mode.Cached));
            }

            Names(writer, Traits.Named);
            writer.Line("return null;");
        }));
        return scope.Hook(scope.Outer, Shape.BeforeRegisterAccess, $"{address}, {scope.Outer}{nameOf}({address})");

        static void Names(CodeWriter writer, IEnumerable<Register> registers)
        {
            string[] cases = [.. registers.Select(register => $"case {Register.Hex(register.Address)}: return \"{register.Name}\";")];
            if (cases.Length > 0)
            {
                writer.Block("switch (address)", cases);
            }
        }
    }
}
