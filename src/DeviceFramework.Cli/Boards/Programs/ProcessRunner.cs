using System.ComponentModel;
using CliWrap;

namespace DeviceFramework.Cli.Boards;

internal sealed class ProcessRunner : IProgramRunner
{
    public async Task<int> RunAsync(ProgramCall call, Action<TextLine> onLine, CancellationToken cancellation)
    {
        var turn = new Lock();
        PipeTarget lines = PipeTarget.Create(async (stream, stop) =>
        {
            var splitter = new LineSplitter(line =>
            {
                lock (turn)
                {
                    onLine(line);
                }
            });
            byte[] buffer = new byte[4096];
            try
            {
                while (await stream.ReadAsync(buffer, stop) is > 0 and int count)
                {
                    splitter.Add(buffer.AsSpan(0, count));
                }
            }
            finally
            {
                splitter.Flush();
            }
        });

        try
        {
            CommandResult result = await new Command(call.Program)
                .WithArguments(call.Arguments)
                .WithValidation(CommandResultValidation.None)
                .WithStandardOutputPipe(lines)
                .WithStandardErrorPipe(lines)
                .ExecuteAsync(cancellation);
            return result.ExitCode;
        }
        catch (Win32Exception failure)
        {
            throw new IOException($"Cannot start {call.Program}: {new Win32Exception((failure.InnerException as Win32Exception ?? failure).NativeErrorCode).Message}.", failure);
        }
    }
}
