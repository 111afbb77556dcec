using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the class that joins the core's MessageReader to a Frame, a source of bytes and a clock.</summary>
internal sealed class MessageEmitter(Scope scope, TransferEmitter transfers, TimeEmitter time)
{
    private const string Override = "protected override";

    private static readonly Shape Receive = new("int", "Receive", Shape.TimedRead.Parameters);

    public void Class(CodeWriter writer)
    {
        Plan plan = scope.Plan;
        if (!plan.Wiring.HasMessageBuffer)
        {
            return;
        }

        ILink source = plan.Wiring.MessageSource;
        scope.NestedClass(
            writer,
            scope.Names["Messages"],
            $"{Scope.Core}MessageReader",
            () =>
            {
                writer.Implement(Shape.Milliseconds, time.Now(scope.Outer), modifiers: Override);
                writer.Implement(Shape.ClockStep, time.Step(scope.Outer), modifiers: Override);
                writer.Implement(Shape.Wait, time.Wait(scope.Outer), modifiers: Override);
                writer.Implement(Shape.Frame, Frame(plan.Wiring.Framer), modifiers: Override);
                writer.Implement(
                    Receive,
                    source.Has(Shape.TimedRead)
                        ? transfers.Call(scope.Outer, source, Shape.TimedRead)
                        : $"{Scope.Core}AggregateGuards.Received({transfers.Call(scope.Outer, source, Shape.Read)})",
                    modifiers: Override);
                if (plan.Hooks(Shape.BytesDropped))
                {
                    writer.Method($"{Override} void Dropped(int count)", [.. scope.Hook(scope.Outer, Shape.BytesDropped)]);
                }
            },
            $"\"{plan.Logic.Name}\", {plan.Traits.MaxMessageBytes}");
    }

    // A port that only discards input has no messages to find.
    private string Frame(TypeFacts? framer) => framer is null
        ? "-count"
        : $"{(framer.Find(Shape.Frame.Text)!.IsStatic ? framer.FullName : scope.Outer + (ReferenceEquals(framer, scope.Plan.Logic) ? scope.Device : scope.Dialect))}.{Shape.Frame.Call()}";
}
