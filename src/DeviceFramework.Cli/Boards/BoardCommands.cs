using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

/// <summary>The commands for nanoFramework boards.</summary>
internal static class BoardCommands
{
    public static void AddTo(Command root, Terminal terminal, Workstation workstation)
    {
        BoardCommand[] commands =
        [
            new DoctorCommand(),
            new FlashCommand(),
            new DeployCommand(),
            new MonitorCommand(),
            new TestCommand(),
            new InspectCommand(),
            new GenerateCommand(),
        ];
        foreach (BoardCommand command in commands)
        {
            command.SetAction((parsed, cancellation) => command.RunAsync(parsed, new Job(terminal, workstation, command.IsDryRun(parsed), cancellation)));
            root.Add(command);
        }
    }
}

internal abstract class BoardCommand : Command
{
    private readonly Option<bool> _dryRun = BoardOptions.DryRun();

    protected BoardCommand(string name, string description)
        : base(name, description) => Add(_dryRun);

    public bool IsDryRun(ParseResult parsed) => parsed.GetValue(_dryRun);

    /// <summary>Returns the exit code, or throws with a message for the user.</summary>
    public abstract Task<int> RunAsync(ParseResult parsed, Job job);

    protected Option<T> With<T>(Option<T> option)
    {
        Options.Insert(Options.Count - 1, option);
        return option;
    }
}
