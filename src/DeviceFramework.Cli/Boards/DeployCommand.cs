using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class DeployCommand : BoardCommand
{
    private const int BootloaderBaudRate = 115200;

    private readonly ImageInput _input;
    private readonly Option<string> _port;
    private readonly Option<string> _nanoff;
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
        _nanoff = With(ExternalProgram.Nanoff.CreateOption());
        _address = With(BoardOptions.Bytes("--address", "ADDRESS", "Make a raw write through an STM32's ROM bootloader, to the deployment region that starts here."));
        _size = With(BoardOptions.Bytes("--size", "BYTES", "Raw write: the size of the region, all of which is erased."));
        _details = With(new Option<string>("--details") { Description = "Raw write: the saved output of 'devfw doctor --port', to compare checksums with.", HelpName = "FILE" });
        _skipCheck = With(new Option<bool>("--skip-checksums") { Description = "Raw write: write without --details." });
        _baud = With(BoardOptions.Baud($"Raw write: the baud rate. The default is {BootloaderBaudRate}."));
        _serialMode = With(BoardOptions.Word("--serial-mode", "MODE", "Raw write: bits, parity and stop bits. The default is 8e1."));
        _stm32Flash = With(ExternalProgram.Stm32Flash.CreateOption());
        _input = new ImageInput(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        string port = parsed.GetRequiredValue(_port);
        Stm32Flash? raw = ReadRawWrite(parsed, job);
        DeviceDetails? details = parsed.GetValue(_details) is { } file ? DeviceDetails.Load(file) : null;
        Nanoff? nanoff = raw == null ? await Nanoff.FindAsync(job, parsed.GetValue(_nanoff)) : null;
        DeploymentImage? image = await _input.LoadAsync(parsed, job);
        image?.CheckRunnable();
        await (raw != null ? Deployment.OverBootloaderAsync(job, raw, port, image, details) : Deployment.OverWireProtocolAsync(job, nanoff!, port, image));
        if (!job.DryRun)
        {
            job.Print($"Deployed {image!.Assemblies.Count} assemblies, {image.Size} bytes, to {port}.");
            job.Terminal.Note(raw != null ? "Set BOOT0 low and reset the board to start it." : $"To see it run: devfw monitor --port {port} --restart");
        }

        return ExitCode.Success;
    }

    private Stm32Flash? ReadRawWrite(ParseResult parsed, Job job)
    {
        if (parsed.GetValue(_address) is not { } address || parsed.GetValue(_size) is not { } size)
        {
            BoardOptions.Refuse(parsed, "is for a raw write, which needs both --address and --size", _address, _size, _details, _skipCheck, _baud, _serialMode, _stm32Flash);
            return null;
        }

        BoardOptions.Refuse(parsed, "does not go with a raw write", _nanoff);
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
