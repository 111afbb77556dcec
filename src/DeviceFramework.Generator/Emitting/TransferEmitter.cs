using DeviceFramework.Generator.Checking;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes calls on the connection or the dialect. With no policy that watches transfers, they are direct.</summary>
internal sealed class TransferEmitter(Scope scope, TimeEmitter time)
{
    private const string Kind = Scope.Core + "ConnectionErrorKind.";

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
        if (link is DialectLink || !Shape.Transfers.Contains(shape) || !Plan.Hooks(Shape.TransferHooks))
        {
            return Bare(at, link, shape, arguments);
        }

        bool retries = Plan.Hooks(Shape.ShouldRetry);
        string helper = scope.Helper(shape == Shape.TimedRead ? "TransferTimedRead" : $"Transfer{shape.Name}", (writer, name) =>
            writer.Block($"private {shape.Returns} {name}({shape.Parameters}{(retries ? ", bool repeatable" : "")})", () =>
            {
                if (retries)
                {
                    writer.Block("for (int attempt = 1; ; attempt++)", () => Watched(writer, shape, retries));
                }
                else
                {
                    Watched(writer, shape, retries);
                }
            }));
        return $"{at}{helper}({arguments}{(retries ? ", " + repeatable : "")})";
    }

    // What AfterTransfer is shown. A register that the connection moves by itself has no bytes.
    private static string Moved(Shape shape) => shape.Name switch
    {
        nameof(Shape.WriteRead) => shape.Arguments,
        nameof(Shape.Read) => "null, 0, 0, buffer, offset, result",
        nameof(Shape.TryRead) or nameof(Shape.ReadRegisters) => "null, 0, 0, buffer, offset, count",
        nameof(Shape.Write) or nameof(Shape.TryWrite) or nameof(Shape.WriteRegisters) => "buffer, offset, count, null, 0, 0",
        _ => "null, 0, 0, null, 0, 0",
    };

    private string Bare(string at, ILink link, Shape shape, string arguments) =>
        !link.Has(shape) ? $"{at}{UnlessRefused(link, shape)}({arguments})"
        : link is ConnectionLink connection ? connection.Call(at + scope.Connection, shape, arguments)
        : $"{at}{scope.Dialect}.{shape.Call(arguments)}";

    private void Watched(CodeWriter writer, Shape shape, bool retries)
    {
        bool returns = shape.Returns != "void";
        var failed = scope.Hook("", Shape.TransferFailed);
        writer.Lines(scope.Hook("", Shape.BeforeTransfer));
        writer.Lines(returns ? [$"{shape.Returns} result;"] : []);
        string transfer = $"{(returns ? "result = " : "")}{Bare("", Plan.Wiring.Connection, shape, shape.Arguments)};";
        if (retries)
        {
            // Not an exception filter: nanoCLR crashes when code under a filter throws, and policies are the user's code.
            writer.Block("try", transfer);
            writer.Block($"catch ({Scope.Exception} error)", () =>
            {
                writer.Lines(failed);
                writer.Block($"if ({WaitToRetry()}(error, attempt, repeatable))", "continue;");
                writer.Line("throw;");
            });
        }
        else
        {
            writer.Try(() => writer.Line(transfer), ($"catch ({Scope.Exception} error)", failed));
        }

        if (shape.Returns == "bool" && Plan.Hooks(Shape.TransferRefused, Shape.AfterTransfer))
        {
            writer.Block("if (!result)", [.. scope.Hook("", Shape.TransferRefused), "return false;"]);
        }

        writer.Lines(scope.Hook("", Shape.AfterTransfer, Moved(shape)));
        writer.Lines(returns ? ["return result;"] : retries ? ["return;"] : []);
    }

    // Policies are asked only about what is safe to repeat, so none can repeat a FIFO read by mistake.
    private string WaitToRetry() => scope.Helper("WaitToRetry", (writer, name) =>
        writer.Block($"private bool {name}({Scope.Exception} error, int attempt, bool repeatable)", () =>
        {
            var asks = Plan.Policies.Where(policy => policy.Has(Shape.ShouldRetry)).Select(policy => scope.Hook("", policy, Shape.ShouldRetry, "error, attempt, out delay"));
            writer.Line($"bool isSafe = repeatable || (error is {Scope.Core}ConnectionException failure && !failure.MayHaveLanded);");
            writer.Line("int delay;");
            writer.Block($"if (!isSafe || !({string.Join(" || ", asks)}))", "return false;");
            writer.Lines([.. scope.Hook("", Shape.BeforeRetry), time.Wait("", "delay") + ";", "return true;"]);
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
}
