using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class FlashCommand : BoardCommand
{
    private readonly Option<string> _target;
    private readonly Option<string> _port;
    private readonly Option<bool> _jtag;
    private readonly Option<bool> _dfu;
    private readonly Option<string> _version;
    private readonly Option<bool> _preview;
    private readonly Option<string> _archive;
    private readonly Option<bool> _massErase;
    private readonly Option<string> _nanoff;

    public FlashCommand()
        : base("flash", "Put nanoFramework's firmware on an ESP32 or an STM32, through nanoff.")
    {
        _target = With(BoardOptions.Word("--target", "NAME", "The firmware's target, such as ESP32_REV0 or ST_STM32F429I_DISCOVERY.", required: true));
        _port = With(BoardOptions.Port("An ESP32's serial port."));
        _jtag = With(new Option<bool>("--jtag") { Description = "Reach an STM32 through its ST-LINK." });
        _dfu = With(new Option<bool>("--dfu") { Description = "Reach an STM32 through USB DFU." });
        _version = With(BoardOptions.Word("--firmware-version", "VERSION", "The default is the latest."));
        _preview = With(new Option<bool>("--preview") { Description = "Take preview firmware." });
        _archive = With(new Option<string>("--archive") { Description = "Take the firmware from this nanoff archive, with no download.", HelpName = "FOLDER" });
        _massErase = With(new Option<bool>("--mass-erase") { Description = "Erase all of an ESP32's flash first. An STM32's is always erased." });
        _nanoff = With(ExternalProgram.Nanoff.CreateOption());
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        var firmware = new FirmwareRequest(
            parsed.GetRequiredValue(_target),
            parsed.GetValue(_port),
            parsed.GetValue(_dfu),
            parsed.GetValue(_version),
            parsed.GetValue(_archive),
            parsed.GetValue(_preview),
            parsed.GetValue(_massErase));
        bool serial = firmware.Port != null;
        if (((bool[])[serial, firmware.Dfu, parsed.GetValue(_jtag)]).Count(given => given) != 1
            || firmware.Target.StartsWith(serial ? "ST_" : "ESP", StringComparison.Ordinal))
        {
            throw new UsageException("Give one route to the board: --port for an ESP32, or --jtag or --dfu for an STM32.");
        }

        if (firmware.Archive != null && !Directory.Exists(firmware.Archive))
        {
            throw new DirectoryNotFoundException($"{firmware.Archive}: no such folder.");
        }

        Nanoff nanoff = await Nanoff.FindAsync(job, parsed.GetValue(_nanoff));
        if (firmware.Platform == FirmwareRequest.Stm32 && !firmware.MassErase)
        {
            job.Terminal.Warn("nanoff erases all of an STM32's flash, so its program and its stored configuration are lost.");
        }

        await nanoff.FlashAsync(firmware);
        if (!job.DryRun)
        {
            job.Print($"Flashed {firmware.Target}.");
        }

        return ExitCode.Success;
    }
}
