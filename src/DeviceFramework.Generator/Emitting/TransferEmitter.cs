using DeviceFramework.Generator.Checking;
using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes calls on the connection or the dialect. With no policy that watches transfers, they are direct.</summary>
internal sealed class TransferEmitter(Scope scope, TimeEmitter time)
{
    private const string Kind = Scope.Core + "ConnectionErrorKind.";
    private const string NoBytes = "null, 0, 0, null, 0, 0";

    private Plan Plan => scope.Plan;

    /// <summary>An expression that makes one transfer.</summary>
    /// <param name="at">How the caller reaches the aggregate.</param>
    /// <param name="link">What carries it.</param>
    /// <param name="shape">Which member.</param>
    /// <param name="arguments">Null for the shape's own parameters.</param>
    /// <param name="repeatable">An expression: whether it may be repeated even if it reached the chip.</param>
    public string Call(string at, ILink link, Shape shape, string? arguments = null, string repeatable = "false")
    {
        arguments ??= shape.Arguments;
        bool isRequest = link is ConnectionLink && (shape == Shape.Write || shape == Shape.TryWrite) && Plan.Wiring.HasMessageBuffer && Plan.Hooks(Shape.MessageTimedOut);
        if (!isRequest && (link is DialectLink || !Shape.Transfers.Contains(shape) || !Plan.Hooks(Shape.TransferHooks)))
        {
            return Bare(at, link, shape, arguments);
        }

        bool retries = Plan.Hooks(Shape.ShouldRetry);
        string helper = scope.Helper(shape == Shape.TimedRead ? "TransferTimedRead" : $"Transfer{shape.Name}", (writer, name) =>
            writer.Block($"private {shape.Returns} {name}({shape.Parameters}{(retries ? ", bool repeatable" : "")})", () =>
            {
                if (isRequest)
                {
                    writer.Line($"{scope.Messages}.IsReplyDue = true;");
                }

                var call = new WatchedCall(Bare("", link, shape, shape.Arguments), shape.Returns, Moved(shape), "repeatable") { MayBeRefused = shape.Returns == "bool" };
                Watch(writer, "", call, new Names([]));
            }));
        return $"{at}{helper}({arguments}{(retries ? ", " + repeatable : "")})";
    }

    /// <summary>Implements a port's member by the connection's own. To policies a method is one transfer, repeated only if it did not land.</summary>
    public void Forward(CodeWriter writer, Member listed)
    {
        ConnectionLink connection = Plan.Wiring.Connection;
        Member served = connection.Serving(listed)!;
        string field = scope.Outer + scope.Connection;
        string arguments = string.Join(", ", listed.Parameters.Select(parameter => parameter.Argument));
        string typeArguments = listed.TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", listed.TypeParameters)}>";
        string call = connection.Call(field, served, arguments, typeArguments);
        bool isTransfer = listed is { Kind: MemberKind.Method, ReturnModifier: "" } && Shape.Of(listed, Shape.Selections) is null;

        // The port and the connection were written apart, so their annotations need not agree.
        writer.Gap();
        writer.Line("#nullable disable warnings");
        writer.Mirror("public", listed, access =>
        {
            if (isTransfer && Plan.Hooks([.. Shape.TransferHooks, Shape.BeforeConnectionCall]))
            {
                writer.Lines(scope.Hook(scope.Outer, Shape.BeforeConnectionCall, $"\"{listed.Name}\""));
                Watch(writer, scope.Outer, new WatchedCall(call, listed.Type, Moved(listed), "false"), new Names(listed.Parameters.Select(parameter => parameter.Name)));
            }
            else if (connection.IsExternal(served))
            {
                writer.Line($"{(access.Returns ? "return " : "")}{(listed.ReturnModifier.Length > 0 ? "ref " : "")}{call};");
            }
            else
            {
                writer.Line(access.On(ConnectionLink.Target(field, served)));
            }
        });
        writer.Directive("#nullable enable");
    }

    // Only of our own members is it known which bytes go which way.
    private static string Moved(Member listed)
    {
        if (listed.Shape != Shape.TransferFullDuplex.Text)
        {
            return NoBytes;
        }

        string[] names = [.. listed.Parameters.Select(parameter => parameter.Name)];
        return $"{names[0]}, {names[1]}, {names[4]}, {names[2]}, {names[3]}, {names[4]}";
    }

    // What AfterTransfer is shown. A register that the connection moves by itself has no bytes.
    private static string Moved(Shape shape) => shape.Name switch
    {
        nameof(Shape.WriteRead) => shape.Arguments,
        nameof(Shape.Read) => "null, 0, 0, buffer, offset, result",
        nameof(Shape.TryRead) or nameof(Shape.ReadRegisters) => "null, 0, 0, buffer, offset, count",
        nameof(Shape.Write) or nameof(Shape.TryWrite) or nameof(Shape.WriteRegisters) => "buffer, offset, count, null, 0, 0",
        _ => NoBytes,
    };

    private string Bare(string at, ILink link, Shape shape, string arguments)
    {
        if (!link.Has(shape))
        {
            return $"{at}{UnlessRefused(link, shape)}({arguments})";
        }

        return link is ConnectionLink connection
            ? connection.Call(at + scope.Connection, shape, arguments)
            : $"{at}{scope.Dialect}.{shape.Call(arguments)}";
    }

    private void Watch(CodeWriter writer, string at, WatchedCall call, Names locals)
    {
        if (Plan.Hooks(Shape.ShouldRetry))
        {
            writer.Block($"for (int {locals["attempt"]} = 1; ; {locals["attempt"]}++)", () => Attempt(writer, at, call, locals));
        }
        else
        {
            Attempt(writer, at, call, locals);
        }
    }

    private void Attempt(CodeWriter writer, string at, WatchedCall call, Names locals)
    {
        bool retries = Plan.Hooks(Shape.ShouldRetry);
        bool returns = call.Returns != "void";
        string result = locals["result"];
        string error = locals["error"];
        string ending = returns ? $"return {result};" : "return;";
        List<string> failed = scope.Hook(at, Shape.TransferFailed, error);

        writer.Lines(scope.Hook(at, Shape.BeforeTransfer));
        if (returns)
        {
            writer.Line($"{call.Returns} {result};");
        }

        string transfer = returns ? $"{result} = {call.Expression};" : $"{call.Expression};";
        if (retries)
        {
            // Not an exception filter: nanoCLR crashes when code under a filter throws, and policies are the user's code.
            writer.Block("try", transfer);
            writer.Block($"catch ({Scope.Exception} {error})", () =>
            {
                writer.Lines(failed);
                writer.Block($"if ({at}{WaitToRetry()}({error}, {locals["attempt"]}, {call.Repeatable}))", "continue;");
                writer.Line("throw;");
            });
        }
        else
        {
            writer.Try(() => writer.Line(transfer), ($"catch ({Scope.Exception} {error})", failed));
        }

        if (call.MayBeRefused && Plan.Hooks(Shape.TransferRefused, Shape.AfterTransfer))
        {
            writer.Block($"if (!{result})", [.. scope.Hook(at, Shape.TransferRefused), "return false;"]);
        }

        writer.Lines(scope.Hook(at, Shape.AfterTransfer, call.Moved));
        if (returns || retries)
        {
            writer.Line(ending);
        }
    }

    // Policies are asked only about what is safe to repeat, so none can repeat a FIFO read by mistake.
    private string WaitToRetry() => scope.Helper("WaitToRetry", (writer, name) =>
        writer.Block($"private bool {name}({Scope.Exception} error, int attempt, bool repeatable)", () =>
        {
            var asks = Plan.Policies.Where(policy => policy.Has(Shape.ShouldRetry)).Select(policy => scope.Hook("", policy, Shape.ShouldRetry, "error, attempt, out delay"));
            writer.Line($"bool isSafe = repeatable || (error is {Scope.Core}ConnectionException failure && !failure.MayHaveLanded);");
            writer.Line("int delay;");
            writer.Block($"if (!isSafe || !({string.Join(" || ", asks)}))", "return false;");
            writer.Lines(scope.Hook("", Shape.BeforeRetry));
            writer.Line(time.Wait("", "delay") + ";");
            writer.Line("return true;");
        }));

    // TryWrite or TryRead over something that only has Write or Read.
    private string UnlessRefused(ILink link, Shape shape)
    {
        Shape plain = shape == Shape.TryWrite ? Shape.Write : Shape.Read;
        return scope.Helper($"{(link is DialectLink ? "Dialect" : "")}{plain.Name}UnlessRefused", (writer, name) => writer.Block($"private bool {name}({shape.Parameters})", () =>
        {
            writer.Block("try", () =>
            {
                if (plain == Shape.Write)
                {
                    writer.Line(Bare("", link, plain, plain.Arguments) + ";");
                }
                else
                {
                    writer.Block("for (int done = 0; done < count;)", $"done += {Scope.Core}AggregateGuards.Received({Bare("", link, plain, "buffer, offset + done, count - done")});");
                }

                writer.Line("return true;");
            });

            // Not a filter, which can corrupt nanoCLR's heap (DF113).
            writer.Block($"catch ({Scope.Core}ConnectionException error)", () =>
            {
                writer.Block($"if (error.Kind != {Kind}AddressNotAcknowledged && error.Kind != {Kind}DataNotAcknowledged)", "throw;");
                writer.Line("return false;");
            });
        }));
    }

    /// <param name="Expression">The call on the connection.</param>
    /// <param name="Returns">Its type.</param>
    /// <param name="Moved">The arguments of AfterTransfer.</param>
    /// <param name="Repeatable">An expression: whether it may be repeated even if it reached the chip.</param>
    private sealed record WatchedCall(string Expression, string Returns, string Moved, string Repeatable)
    {
        /// <summary>Whether a result of false is the chip's refusal.</summary>
        public bool MayBeRefused { get; init; }
    }
}
