using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the classes that implement the logic's port and the dialect's.</summary>
internal sealed class PortEmitter(Scope scope, TransferEmitter transfers, TimeEmitter time, SwitchEmitter switches, MessageEmitter messages, IdleEmitter idle)
{
    private Wiring Wiring => scope.Plan.Wiring;

    private DeviceTraits Traits => scope.Plan.Traits;

    public void Classes(CodeWriter writer)
    {
        if (!scope.Plan.Logic.TakesNoPort)
        {
            LogicPort(writer);
        }

        if (Wiring.Dialect is { } dialect)
        {
            scope.NestedClass(writer, scope.Names["DialectPort"], Interfaces(dialect.Port, Wiring.Optional.OfDialect), () =>
            {
                foreach (Member member in dialect.Port.Members)
                {
                    DialectMember(writer, member);
                }
            });
        }
    }

    private static string Interfaces(InterfaceFacts port, IEnumerable<InterfaceFacts> optional) =>
        string.Join(", ", optional.Prepend(port).Select(face => face.FullName));

    private void LogicPort(CodeWriter writer)
    {
        var layout = new RegisterLayout(Traits);
        var registers = new RegisterEmitter(scope, layout, new RegisterWireEmitter(scope, layout, transfers));
        string bases = (Wiring.Cached.Count > 0 ? $"{scope.RegistersBase}, " : "") + Interfaces(Wiring.Port, Wiring.Optional.OfLogic);
        scope.NestedClass(
            writer,
            scope.Names["Port"],
            bases,
            () =>
            {
                foreach (Member member in Wiring.Port.Members.Where(member => Wiring.Forwards(member) || Shape.Of(member, Shape.RegisterMembers) is null))
                {
                    LogicMember(writer, member);
                }

                SelectOnBus(writer);
                registers.Members(writer);
            },
            registers.BaseArguments());
    }

    private void DialectMember(CodeWriter writer, Member member)
    {
        if (Wiring.Forwards(member))
        {
            transfers.Forward(writer, member);
        }
        else
        {
            ByteMember(writer, member, Wiring.Connection, isRepeatable: false);
        }
    }

    private void LogicMember(CodeWriter writer, Member member)
    {
        Shape? known = Shape.Of(member, [.. Shape.ByteMembers, Shape.SelectAddress]);
        if (Wiring.DialectServes(member) && (known == Shape.Read || known == Shape.TimedRead))
        {
            ByteMember(writer, member, Wiring.Dialect!, isRepeatable: false);
        }
        else if (Wiring.DialectServes(member))
        {
            writer.Mirror("public", member, access => writer.Line(access.On(scope.Outer + scope.Dialect)));
        }
        else if (Wiring.BuiltField(member) is { } field)
        {
            new FieldEmitter(scope, time).Member(writer, field);
        }
        else if (Wiring.IsBanked && known == Shape.SelectAddress)
        {
            writer.Implement(known, "base.Select(address, base.SelectedBlock)");
        }
        else if (Wiring.IsBanked && known == Shape.SelectBlock)
        {
            writer.Implement(known, "base.Select(base.SelectedAddress, block)");
        }
        else if (Wiring.Forwards(member))
        {
            transfers.Forward(writer, member);
        }
        else if (Shape.Of(member, Wiring.ModeMembers) is { } switching)
        {
            writer.Implement(switching, Switch(switching));
        }
        else
        {
            // The address inside a bare exchange is unknown, so it is repeatable only if every register's read is.
            bool isRepeatable = known == Shape.WriteRead && Traits.RepeatableReads && Traits.Registers(TraitRules.ReadOnce, TraitRules.Fifo).Count == 0;
            ByteMember(writer, member, Wiring.BaseOf(known!), isRepeatable);
        }
    }

    private string Switch(Shape member)
    {
        List<Mode> all = scope.Plan.Modes.All;
        if (all.FirstOrDefault(mode => mode.Enter.Text == member.Text) is { } entered)
        {
            return switches.Enter(scope.Outer, entered);
        }

        Mode? visited = all.FirstOrDefault(mode => mode.Visit.Text == member.Text);
        return $"{scope.Outer}{switches.SwitchTo}({visited?.Value ?? scope.Outer + scope.WantedMode})";
    }

    private void SelectOnBus(CodeWriter writer)
    {
        if (Wiring.IsBanked)
        {
            var calls = new[] { Shape.SelectAddress, Shape.SelectBlock }
                .Where(Wiring.Selects)
                .Select(shape => Wiring.Port.Members.First(member => member.Shape == shape.Text))
                .Select(member => Wiring.Connection.Call(
                    scope.Outer + scope.Connection, Wiring.Connection.Serving(member)!, member.Shape == Shape.SelectBlock.Text ? "block" : "address") + ";");
            writer.Method("protected override void SelectOnBus(int address, int block)", [.. calls]);
        }
    }

    // The listed member gives only the nullability of its arrays, and Elapsed has none.
    private void ByteMember(CodeWriter writer, Member member, ILink link, bool isRepeatable)
    {
        Shape shape = Shape.Of(member, Shape.ByteMembers)!;
        writer.Implement(shape, Bytes(shape, link, isRepeatable), shape == Shape.Elapsed ? null : member);
    }

    private string Limit()
    {
        string connection = scope.Outer + scope.Connection;
        if (Wiring.Connection.Has(Shape.MaxTransferBytes))
        {
            return Wiring.Connection.Call(connection, Shape.MaxTransferBytes);
        }

        return Wiring.Connection.Type.IsOpen ? $"{Scope.Core}PortSupport.LimitOf({connection})" : "int.MaxValue";
    }

    private string Bytes(Shape shape, ILink link, bool isRepeatable) => shape.Name switch
    {
        nameof(Shape.Wait) or nameof(Shape.Milliseconds) or "ClockStepMilliseconds" => time.Member(scope.Outer, shape),
        nameof(Shape.Elapsed) => $"{Scope.Core}PortSupport.Elapsed(waited, ref start, {time.Now(scope.Outer)}, {time.Step(scope.Outer)})",
        nameof(Shape.MaxTransferBytes) => Limit(),
        nameof(Shape.BeginIdle) => $"{scope.Outer}{idle.Begin()}()",
        nameof(Shape.EndIdle) => $"{scope.Outer}{idle.End()}()",
        nameof(Shape.ReadMessage) or nameof(Shape.TryReadMessage) or nameof(Shape.DiscardInput) => messages.Member(shape),
        _ => messages.BufferedFirst(link, shape, transfers.Call(scope.Outer, link, shape, repeatable: isRepeatable ? "true" : "false")),
    };
}
