using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class DeployCommand : BoardCommand
{
    private const int BootloaderBaudRate = 115200;

    private readonly ImageInput _input;
    private readonly Option<string> _port;
    private readonly Option<string> _nanoff;
    private readonly Option<bool> _monitor;
    private readonly Option<bool> _untilExit;
    private readonly Option<TimeSpan?> _duration;
    private readonly Option<uint?> _address;
    private readonly Option<uint?> _size;
    private readonly Option<string> _details;
    private readonly Option<bool> _skipCheck;
    private readonly Option<int?> _baud;
    private readonly Option<string> _serialMode;
    private readonly Option<string> _stm32Flash;

    public DeployCommand()
        : base("deploy", "Build a program, check it against a board's firmware, and write it to the board.")
    {
        _port = With(BoardOptions.Port("The board's serial port.", required: true));
        _monitor = With(new Option<bool>("--monitor") { Description = "Then show the program's output from its start, until Ctrl+C." });
        _untilExit = With(new Option<bool>("--until-exit") { Description = "With --monitor: stop when the program ends." });
        _duration = With(BoardOptions.Seconds("--duration", "With --monitor: stop after this long."));
        _nanoff = With(BoardOptions.DeployingNanoff());
        _address = With(BoardOptions.Bytes("--address", "ADDRESS", "Make a raw write through an STM32's ROM bootloader, to the deployment region that starts here."));
        _size = With(BoardOptions.Bytes("--size", "BYTES", "Raw write: the size of the region, all of which is erased."));
        _details = With(new Option<string>("--details") { Description = "Raw write: the saved output of 'devfw doctor --port', to compare checksums with.", HelpName = "FILE" });
        _skipCheck = With(new Option<bool>("--skip-checksums") { Description = "Raw write: write without --details." });
        _baud = With(BoardOptions.Baud($"The default is the rate that the board answers at, or {BootloaderBaudRate} for a raw write."));
        _serialMode = With(BoardOptions.Word("--serial-mode", "MODE", "Raw write: bits, parity and stop bits. The default is 8e1."));
        _stm32Flash = With(ExternalProgram.Stm32Flash.CreateOption());
        _input = new ImageInput(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        string port = parsed.GetRequiredValue(_port);
        if (!parsed.GetValue(_monitor))
        {
            BoardOptions.Refuse(parsed, "needs --monitor", _untilExit, _duration);
        }

        Stm32Flash? raw = ReadRawWrite(parsed, job);
        DeviceDetails? details = parsed.GetValue(_details) is { } file ? DeviceDetails.Load(file) : null;
        Nanoff? nanoff = raw == null ? await Nanoff.FindIfNamedAsync(job, parsed.GetValue(_nanoff)) : null;
        if (nanoff != null && !parsed.GetValue(_monitor))
        {
            BoardOptions.Refuse(parsed, "does not go with nanoff, which finds the rate itself", _baud);
        }

        DeploymentImage? image = await _input.LoadAsync(parsed, job);
        image?.CheckRunnable();
        if (raw != null)
        {
            await Deployment.OverBootloaderAsync(job, raw, port, image, details);
        }
        else if (nanoff != null)
        {
            await Deployment.ThroughNanoffAsync(job, nanoff, port, image);
        }
        else if (job.DryRun)
        {
            job.Print(Deployment.DryRunLine(port));
        }

        if (job.DryRun || image == null)
        {
            return ExitCode.Success;
        }

        if (raw != null)
        {
            SayDeployed(job, port, image);
            job.Terminal.Note("Set BOOT0 low and reset the board to start it.");
        }
        else if (parsed.GetValue(_monitor))
        {
            DeployAndMonitor(parsed, job, port, image, isWritten: nanoff != null);
        }
        else
        {
            if (nanoff == null)
            {
                using BoardLink link = BoardAccess.Connect(job, port, parsed.GetValue(_baud));
                Deployment.OverLink(job, link, image);
                link.RestartAndLeave();
            }

            SayDeployed(job, port, image);
            job.Terminal.Note($"To see it run: devfw monitor --port {port} --restart");
        }

        return ExitCode.Success;
    }

    private static void SayDeployed(Job job, string port, DeploymentImage image) =>
        job.Print($"Deployed {image.Assemblies.Count} assemblies, {image.Size} bytes, to {port}.");

    private void DeployAndMonitor(ParseResult parsed, Job job, string port, DeploymentImage image, bool isWritten)
    {
        using BoardLink link = BoardAccess.Connect(job, port, parsed.GetValue(_baud), afterReset: isWritten);
        if (!isWritten)
        {
            Deployment.OverLink(job, link, image);
        }

        // The restart comes first, so that the program starts even if nobody reads our output.
        List<TextLine> early = [];
        link.OnLine = early.Add;
        link.Restart();
        SayDeployed(job, port, image);
        early.ForEach(line => job.Print(line.Text));
        MonitorCommand.Show(job, link, parsed.GetValue(_untilExit), parsed.GetValue(_duration));
    }

    private Stm32Flash? ReadRawWrite(ParseResult parsed, Job job)
    {
        if (parsed.GetValue(_address) is not { } address || parsed.GetValue(_size) is not { } size)
        {
            BoardOptions.Refuse(parsed, "is for a raw write, which needs both --address and --size", _address, _size, _details, _skipCheck, _serialMode, _stm32Flash);
            return null;
        }

        BoardOptions.Refuse(parsed, "does not go with a raw write", _nanoff, _monitor);
        FlashRegion region = FlashRegion.Checked(address, size);
        if (parsed.GetValue(_skipCheck))
        {
            BoardOptions.Refuse(parsed, "does not go with --skip-checksums", _details);
            job.Terminal.Warn("The native checksums are not compared. If one differs from the firmware's, the program will not start.");
        }
        else if (parsed.GetValue(_details) == null)
        {
            throw new UsageException(
                "A ROM bootloader cannot tell the firmware's checksums. While the firmware runs, save them with 'devfw doctor --port PORT > board.txt', "
                + "and give --details board.txt. Or give --skip-checksums.");
        }

        string program = ExternalProgram.Stm32Flash.Require(job, parsed.GetValue(_stm32Flash));
        return new Stm32Flash(program, region, parsed.GetValue(_baud) ?? BootloaderBaudRate, parsed.GetValue(_serialMode) ?? "8e1");
    }
}
