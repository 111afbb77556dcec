using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the port's field members, over its register members.</summary>
internal sealed class FieldEmitter(Scope scope, TimeEmitter time)
{
    private const string Support = Scope.Core + "PortSupport";

    public void Member(CodeWriter writer, Shape shape)
    {
        if (shape == Shape.ReadField)
        {
            writer.Implement(shape, $"{Support}.FieldOf(ReadRegister(address), mask)");
        }
        else if (shape == Shape.WriteField)
        {
            writer.Implement(shape, $"UpdateRegister(address, mask, {Support}.BitsOf(mask, value))");
        }
        else
        {
            writer.Method(Declarations.Header(shape), () => WaitForField(writer));
        }
    }

    // Only the chip can change the field, so the copy is not asked.
    private void WaitForField(CodeWriter writer)
    {
        string read = scope.Plan.Wiring.Cached.Count > 0 ? "ReadFromChip" : "ReadRegister";
        writer.Line($"int bits = {Support}.BitsOf(mask, value);");
        writer.Line("long start = 0;");
        writer.Line("int waited = 0;");
        writer.Block($"while (({read}(address) & mask) != bits)", () =>
        {
            writer.Block("if (waited >= timeoutMilliseconds)", "return false;");
            writer.Line($"waited = {Support}.Elapsed(waited, ref start, {time.Now(scope.Outer)}, {time.Step(scope.Outer)}) + 1;");
            writer.Line($"{time.Wait(scope.Outer, "1")};");
        });
        writer.Line("return true;");
    }
}
