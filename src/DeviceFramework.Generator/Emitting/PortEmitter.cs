using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the classes that implement the logic's port and the dialect's.</summary>
internal sealed class PortEmitter(Scope scope, TransferEmitter transfers, TimeEmitter time, ModeEmitter modes)
{
    private Wiring Wiring => scope.Plan.Wiring;

    private DeviceTraits Traits => scope.Plan.Traits;

    public void Classes(CodeWriter writer)
    {
        var registers = new RegisterEmitter(scope, new RegisterWireEmitter(scope, transfers));
        string bases = (Wiring.Cached.Count > 0 ? $"{Scope.Core}SharedRegisters, " : "") + Interfaces(Wiring.Port, Wiring.Optional.OfLogic);
        scope.NestedClass(
            writer,
            scope.Names["Port"],
            bases,
            () =>
            {
                foreach (Member member in Wiring.Port.Members.Where(member => Shape.Of(member, Shape.RegisterMembers) is null))
                {
                    LogicMember(writer, member);
                }

                registers.Members(writer);
            },
            registers.BaseArguments());

        if (Wiring.Dialect is { } dialect)
        {
            scope.NestedClass(writer, scope.Names["DialectPort"], Interfaces(dialect.Port, Wiring.Optional.OfDialect), () =>
            {
                foreach (Member member in dialect.Port.Members)
                {
                    Shape shape = Shape.Of(member, Shape.ByteMembers)!;
                    ByteMember(writer, member, shape, Wiring.Connection, isRepeatable: false);
                }
            });
        }
    }

    private static string Interfaces(InterfaceFacts port, IEnumerable<InterfaceFacts> optional) =>
        string.Join(", ", optional.Prepend(port).Select(face => face.FullName));

    private void LogicMember(CodeWriter writer, Member member)
    {
        if (Wiring.DialectServes(member))
        {
            writer.Mirror("public", member, access => writer.Line(access.On(scope.Outer + scope.Dialect)));
        }
        else if (Shape.Of(member, Wiring.ModeMembers) is { } switching)
        {
            Mode? Whose(Func<Mode, Shape> shapeOf) => scope.Plan.Modes.All.FirstOrDefault(mode => shapeOf(mode).Text == switching.Text);
            writer.Implement(switching, Whose(mode => mode.Enter) is { } entered
                ? modes.Enter(scope.Outer, entered)
                : $"{scope.Outer}{modes.SwitchTo}({Whose(mode => mode.Visit)?.Value ?? scope.Outer + scope.WantedMode})");
        }
        else
        {
            // The address inside a bare exchange is unknown, so it is repeatable only if every register's read is.
            Shape shape = Shape.Of(member, Shape.ByteMembers)!;
            bool isRepeatable = shape == Shape.WriteRead && Traits.RepeatableReads && Traits.Registers(TraitRules.ReadOnce, TraitRules.Fifo).Count == 0;
            ByteMember(writer, member, shape, Wiring.BaseOf(shape), isRepeatable);
        }
    }

    // The listed member gives only the nullability of its arrays, and Elapsed has none.
    private void ByteMember(CodeWriter writer, Member member, Shape shape, ILink link, bool isRepeatable) =>
        writer.Implement(shape, Bytes(shape, link, isRepeatable), shape == Shape.Elapsed ? null : member);

    private string Limit()
    {
        string connection = scope.Outer + scope.Connection;
        if (Wiring.Connection.Has(Shape.MaxTransferBytes))
        {
            return Wiring.Connection.Call(connection, Shape.MaxTransferBytes);
        }

        return Wiring.Connection.Type.IsOpen ? $"{Scope.Core}PortSupport.LimitOf({connection})" : "int.MaxValue";
    }

    private string Bytes(Shape shape, ILink link, bool isRepeatable)
    {
        string messages = scope.Outer + scope.Messages;
        return shape.Name switch
        {
            nameof(Shape.Wait) => time.Wait(scope.Outer),
            nameof(Shape.Milliseconds) => time.Now(scope.Outer),
            "ClockStepMilliseconds" => time.Step(scope.Outer),
            nameof(Shape.Elapsed) => $"{Scope.Core}PortSupport.Elapsed(waited, ref start, {time.Now(scope.Outer)}, {time.Step(scope.Outer)})",
            nameof(Shape.MaxTransferBytes) => Limit(),
            nameof(Shape.ReadMessage) => $"{messages}.Read(buffer, {(shape == Shape.ReadMessage ? Traits.MessageTimeoutMilliseconds : "timeoutMilliseconds")})",
            nameof(Shape.DiscardInput) => Wiring.MessageSource.Has(Shape.TimedRead) ? $"{messages}.Drain({Traits.MessageTimeoutMilliseconds})" : $"{messages}.Clear()",
            _ => transfers.Call(scope.Outer, link, shape, repeatable: isRepeatable ? "true" : "false"),
        };
    }
}
