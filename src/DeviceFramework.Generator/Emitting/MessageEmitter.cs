using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes the class that joins the core's MessageReader to a Frame, a source of bytes and a clock.</summary>
internal sealed class MessageEmitter(Scope scope, TransferEmitter transfers, TimeEmitter time)
{
    private const string Override = "protected override";

    private static readonly Shape Receive = new("int", "Receive", Shape.TimedRead.Parameters);

    private bool Polls => scope.Plan.Wiring.Listed.Any(member => member.Shape == Shape.TryReadMessage.Text);

    private bool TellsPolicies => scope.Plan.Hooks(Shape.MessageTimedOut);

    private string Messages => scope.Outer + scope.Messages;

    /// <summary>The body of a port's message member.</summary>
    public string Member(Shape shape)
    {
        Plan plan = scope.Plan;
        if (shape == Shape.DiscardInput)
        {
            return plan.Wiring.MessageSource.Has(Shape.TimedRead) ? $"{Messages}.Drain({plan.Traits.MessageTimeoutMilliseconds})" : $"{Messages}.Clear()";
        }

        string read = TellsPolicies ? "ReadReply" : "Read";
        string timeout = shape == Shape.ReadMessage ? $"{plan.Traits.MessageTimeoutMilliseconds}" : "timeoutMilliseconds";
        return $"{Messages}.{(shape == Shape.TryReadMessage ? "Poll" : read)}(buffer, {timeout})";
    }

    /// <summary>A read of a stream, made to begin with the bytes that were read ahead of the last message.</summary>
    public string BufferedFirst(ILink link, Shape? shape, string read)
    {
        Wiring wiring = scope.Plan.Wiring;
        bool isStream = wiring.HasMessageBuffer && link == wiring.MessageSource && wiring.Connection.Bus is not ("I2c" or "Spi");
        return isStream && (shape == Shape.Read || shape == Shape.TimedRead) ? $"{Messages}.HasBytes ? {Messages}.Take(buffer, offset, count) : {read}" : read;
    }

    public void Class(CodeWriter writer)
    {
        Plan plan = scope.Plan;
        if (plan.Wiring.HasMessageBuffer)
        {
            string baseArguments = $"\"{plan.Logic.Name}\", {plan.Traits.MaxMessageBytes}";
            scope.NestedClass(writer, scope.Names["Messages"], $"{Scope.Core}MessageReader", () => Members(writer), baseArguments);
        }
    }

    private void Members(CodeWriter writer)
    {
        Endings(writer);
        foreach (Shape shape in new[] { Shape.Milliseconds, Shape.ClockStep, Shape.Wait })
        {
            writer.Implement(shape, time.Member(scope.Outer, shape), modifiers: Override);
        }

        writer.Implement(Shape.Frame, Frame(scope.Plan.Wiring.Framer), modifiers: Override);
        writer.Implement(Receive, ReadSource(), modifiers: Override);
        if (scope.Plan.Hooks(Shape.BytesDropped))
        {
            writer.Method($"{Override} void Dropped(int count)", [.. scope.Hook(scope.Outer, Shape.BytesDropped)]);
        }
    }

    private string ReadSource()
    {
        ILink source = scope.Plan.Wiring.MessageSource;
        return source.Has(Shape.TimedRead)
            ? transfers.Call(scope.Outer, source, Shape.TimedRead)
            : $"{Scope.Core}AggregateGuards.Received({transfers.Call(scope.Outer, source, Shape.Read)})";
    }

    // How a read ends when no message has come. A line is quiet if nothing came and no reply was due.
    private void Endings(CodeWriter writer)
    {
        if (TellsPolicies)
        {
            writer.Line("public bool IsReplyDue;");
            writer.Gap();
            writer.Block(
                $"public int ReadReply({Shape.TimedReadMessage.Parameters})",
                "int length = Read(buffer, timeoutMilliseconds);",
                "IsReplyDue = false;",
                "return length;");
        }

        if (Polls)
        {
            writer.Line("private bool _isPolling;");
            writer.Gap();
            writer.Block($"public int Poll({Shape.TimedReadMessage.Parameters})", () =>
            {
                writer.Line("_isPolling = true;");
                writer.Try(() => writer.Line($"return {(TellsPolicies ? "ReadReply" : "Read")}(buffer, timeoutMilliseconds);"), ("finally", ["_isPolling = false;"]));
            });
        }

        if (TellsPolicies || Polls)
        {
            writer.Block($"{Override} int Expire(int timeoutMilliseconds, int received)", () => Expire(writer));
        }
    }

    private void Expire(CodeWriter writer)
    {
        if (Polls)
        {
            writer.Block("if (_isPolling)", "return 0;");
        }

        if (TellsPolicies)
        {
            writer.Line("bool wasQuiet = received == 0 && !IsReplyDue;");
            writer.Line("IsReplyDue = false;");
            writer.Lines(scope.Hook(scope.Outer, Shape.MessageTimedOut));
        }

        writer.Line("return base.Expire(timeoutMilliseconds, received);");
    }

    // A port that only discards input has no messages to find.
    private string Frame(TypeFacts? framer)
    {
        if (framer is null)
        {
            return "-count";
        }

        string instance = scope.Outer + (ReferenceEquals(framer, scope.Plan.Logic) ? scope.Device : scope.Dialect);
        return $"{(framer.Find(Shape.Frame.Text)!.IsStatic ? framer.FullName : instance)}.{Shape.Frame.Call()}";
    }
}
