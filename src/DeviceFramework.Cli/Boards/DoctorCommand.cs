using System.CommandLine;
using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards;

internal sealed class DoctorCommand : BoardCommand
{
    private readonly Option<string> _port;
    private readonly Option<int?> _baud;
    private readonly Dictionary<ExternalProgram, Option<string>> _places;

    public DoctorCommand()
        : base("doctor", "Show which tools and serial ports are there, and how to install what is missing.")
    {
        _port = With(BoardOptions.Port("Also show the firmware and native assemblies of the board on this port."));
        _baud = With(BoardOptions.Baud("The board's baud rate. The default is the one that it answers at."));
        _places = ((ExternalProgram[])[ExternalProgram.Nanoff, ExternalProgram.NanoClr, ExternalProgram.Stm32Flash])
            .ToDictionary(program => program, program => With(program.CreateOption()));
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        if (parsed.GetValue(_port) == null)
        {
            BoardOptions.Refuse(parsed, "needs --port", _baud);
        }

        job.Print("Tools:");
        foreach (ExternalProgram program in _places.Keys.Prepend(ExternalProgram.Dotnet))
        {
            job.Print($"  {program.Name,-10}  {await DescribeAsync(job, program, _places.TryGetValue(program, out Option<string>? place) ? parsed.GetValue(place) : null)}");
        }

        ShowPorts(job);
        if (parsed.GetValue(_port) is { } port)
        {
            ShowBoard(job, port, parsed.GetValue(_baud));
        }

        return ExitCode.Success;
    }

    private static void ShowBoard(Job job, string port, int? baudRate)
    {
        if (job.DryRun)
        {
            job.Print($"# open {port}, ping, ask about the firmware");
            return;
        }

        using BoardLink link = BoardAccess.Connect(job, port, baudRate);
        (DeviceDetails details, DeploymentRegion region) = BoardQueries.Read(link);
        job.Print($"Deployment region: {region.Size} bytes at 0x{region.Address:X8}");
        foreach (string line in details.ToLines())
        {
            job.Print(line);
        }
    }

    private static async Task<string> DescribeAsync(Job job, ExternalProgram program, string? given)
    {
        string install = $"It {program.Purpose}. To install it: {program.Install(job.Workstation.Platform)}";
        try
        {
            if (program.Find(job.Workstation, given) is not { } path)
            {
                return $"missing. {install}";
            }

            if (program == ExternalProgram.Dotnet)
            {
                ProgramResult sdk = await job.RunAsync(new ProgramCall(path, ["--version"]), TimeSpan.FromMinutes(1));
                return sdk is { ExitCode: 0, Lines: [var version, ..] } ? $"{path} (SDK {version})" : $"{path} has no SDK for this folder. {install}";
            }

            return program == ExternalProgram.Nanoff ? $"{path} ({await Nanoff.ReadVersionAsync(job, path)})" : path;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or NotSupportedException or TimeoutException)
        {
            return $"broken. {failure.Message.ReplaceLineEndings(" ")}";
        }
    }

    private static void ShowPorts(Job job)
    {
        IBoardPorts ports = job.Workstation.Ports;
        IReadOnlyList<string> names = ports.List();
        job.Print("Ports:");
        foreach (string name in names)
        {
            job.Print(ports.IsPermitted(name) ? $"  {name}"
                : job.Workstation.Platform == OSPlatform.Linux ? $"  {name}  no permission. Run this, then log in again: sudo usermod -aG dialout $USER"
                : $"  {name}  no permission");
        }

        if (names.Count == 0)
        {
            job.Print("  none. A board needs a USB cable that carries data, and the driver of its USB serial chip.");
        }
    }
}
