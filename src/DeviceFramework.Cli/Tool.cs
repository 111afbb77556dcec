using System.CommandLine;
using System.CommandLine.Invocation;
using System.Globalization;
using DeviceFramework.Cli.Boards;

namespace DeviceFramework.Cli;

/// <summary>The whole tool as a function, so that tests run it in process.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation, Workstation? workstation = null)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            ParseResult parsed = Commands(terminal, workstation ?? new Workstation()).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is ParseErrorAction)
            {
                throw UsageException.From(parsed);
            }

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception failure)
        {
            return Failure.Report(failure, terminal);
        }
    }

    private static Command Commands(Terminal terminal, Workstation workstation)
    {
        var root = new Command("devfw", "Read sensors, describe drivers, and flash and test boards.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            new ReadCommand(terminal),
            new ListCommand(terminal),
            new DescribeCommand(terminal),
            new RegistersCommand(terminal),
            new ScanCommand(terminal),
            new VcdCommand(terminal),
        };
        BoardCommands.AddTo(root, terminal, workstation);
        return root;
    }
}
