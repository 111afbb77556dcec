using System.CommandLine;
using DeviceFramework.Captures;
using DeviceFramework.Recording;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

/// <summary>The options of <c>devfw read</c> that say where readings come from.</summary>
internal sealed class SourceOptions
{
    private static readonly Dictionary<string, CaptureFormat> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        ["raw"] = CaptureFormat.Raw,
        ["hex"] = CaptureFormat.Hex,
        ["i2cdump"] = CaptureFormat.I2cDump,
        ["json"] = CaptureFormat.SigrokTrace,
        ["sr"] = CaptureFormat.SigrokSession,
    };

    private readonly Option<bool> _sim = new("--sim") { Description = "Read the chip's model." };
    private readonly Option<string> _capture = Text("--capture", "FILE", "Read a sigrok trace or .sr file, an i2cdump table, or raw or hex bytes; - is standard input.");
    private readonly Option<string> _replay = Text("--replay", "FILE", "Read a recording that --record made with the same mode and settings.");
    private readonly Option<string> _i2c = Text("--i2c", "BUS[:ADDRESS]", "Read over I2C: 1 or 1:0x77.");
    private readonly Option<string> _spi = Text("--spi", "BUS.CS", "Read over SPI: 0.0.");
    private readonly Option<string> _serial = Text("--serial", "PORT", "Read from a serial port: /dev/ttyUSB0 or COM3.");
    private readonly Option<string> _tcp = Text("--tcp", "HOST:PORT", "Read from a TCP server.");
    private readonly Option<string> _udp = Text("--udp", "HOST:PORT", "Read over UDP. For a device that only sends, this is the local address to listen on.");
    private readonly Option<string> _interval = Text("--interval", "TIME", "The time between readings: 100ms, 2s, 5min. By default 1s, or the pace of a chip that sends unasked.");
    private readonly Option<string> _record = Text("--record", "FILE", "Save the bus traffic, for --replay, 'devfw vcd' or a test.");
    private readonly Option<int?> _baud = new("--baud") { HelpName = "RATE", Description = "The baud rate of --serial or of a .sr file, if it is not the chip's usual one." };
    private readonly Option<string> _address = Text("--address", "ADDRESS", "The chip's I2C address in a capture, such as 0x77.");
    private readonly Option<string> _decoder = Text("--decoder", "DECODER", "sigrok-cli's decoder for a .sr file, such as i2c:scl=D0:sda=D1.");
    private readonly Option<string> _format = Text("--capture-format", string.Join('|', Formats.Keys), "The format of a capture, in place of detecting it.");

    public IEnumerable<Option> Sources => [_sim, _capture, _replay, _i2c, _spi, _serial, _tcp, _udp];

    public IEnumerable<Option> Details => [_interval, _record, _baud, _address, _decoder, _format];

    public static Option<string> Text(string name, string helpName, string description) => new(name) { HelpName = helpName, Description = description };

    /// <summary>Which of these options was given. Refuses none, and several.</summary>
    public static Option OneOf(ParseResult parsed, IEnumerable<Option> options) => options.Where(option => IsGiven(parsed, option)).ToArray() is [var given]
        ? given
        : throw new UsageException($"Give exactly one of {string.Join(", ", options.Select(option => option.Name))}.");

    /// <summary>Opens the file of <c>--capture</c>, where - is standard input.</summary>
    public static Capture OpenCapture(string path, Terminal terminal, CaptureOptions? options = null) =>
        path == "-" ? Capture.Open(terminal.OpenInput(), "standard input", options) : Capture.Open(path, options);

    /// <summary>Whether the readings come from a file, and so have an end.</summary>
    public bool IsFile(ParseResult parsed) => IsGiven(parsed, _capture) || IsGiven(parsed, _replay);

    public string? RecordingPath(ParseResult parsed) => parsed.GetValue(_record);

    public IEnumerable<string> Files(ParseResult parsed) => new[] { _capture, _replay, _record }.Select(parsed.GetValue).OfType<string>();

    /// <summary>Checks the options, and gives the way to open the source. Opening is what may block or fail.</summary>
    public Func<Source> Parse(ParseResult parsed, SensorPlan plan, bool hasCount, Terminal terminal, Action<string> note)
    {
        Option source = OnlySource(parsed);
        Driver driver = plan.Device.Driver;
        string value = source == _sim ? "" : parsed.GetValue((Option<string>)source)!;
        int? baudRate = parsed.GetValue(_baud) is <= 0 ? throw new UsageException("--baud must be above 0.") : parsed.GetValue(_baud) ?? driver.BusTrait("Serial", "BaudRate");

        // A file has no pace, but one command line may serve for a chip and for its capture.
        TimeSpan? interval = parsed.GetValue(_interval) is { } time ? OptionValues.Interval(time) : null;
        if (source == _capture)
        {
            return ParseCapture(parsed, plan, value, baudRate, terminal, note);
        }

        if (source == _replay)
        {
            return () => WithBaudRate(ReplaySource.Open(value, driver, note), baudRate);
        }

        if (source != _sim && !driver.Has(source == _i2c ? "I2c" : source == _spi ? "Spi" : "Serial"))
        {
            throw new UsageException($"{plan.Name} cannot be read with {source.Name}. It has {driver.BusList}.");
        }

        VirtualClock? clock = source == _sim ? new VirtualClock() : null;
        IDisposable connection = clock == null ? Connect(source, value, driver) : Simulate(plan.Device.CreateModel(plan.Name, clock));
        return () =>
        {
            if (clock != null)
            {
                note($"Reading a simulated {plan.Name}.");
            }

            if (parsed.GetValue(_record) is { } path)
            {
                connection = Recorded(connection, new RecordingFile(path, note), (source == _i2c ? OptionValues.I2c(value).Address : null) ?? -1);
            }

            return WithBaudRate(new LiveSource(connection, clock, interval, note) { MayHurry = hasCount && interval == null }, baudRate);
        };
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    // One aggregate serves every stream, and it knows of no baud rate.
    private static Source WithBaudRate(Source source, int? baudRate)
    {
        (source.Connection as ISerialConnection)?.UseDefaults(baudRate!.Value);
        return source;
    }

    private static IDisposable Simulate(IChipModel model) =>
        model is II2cTarget i2c ? new SimulatedI2cConnection(i2c) : new SimulatedSerialConnection((ISerialTarget)model);

    private static IDisposable Recorded(IDisposable connection, TextWriter file, int address) => connection switch
    {
        II2cConnection i2c => new RecordingI2cConnection(i2c, file, address),
        ISpiConnection spi => new RecordingSpiConnection(spi, file),
        ISerialConnection serial => new RecordingSerialConnection(serial, file),
        _ => new RecordingStreamConnection((IStreamConnection)connection, file),
    };

    private Option OnlySource(ParseResult parsed)
    {
        Option source = OneOf(parsed, Sources);
        Option[] fitting = source == _capture ? [_interval, _baud, _address, _decoder, _format] : source == _replay ? [_interval, _baud] : source == _serial ? [_interval, _record, _baud] : [_interval, _record];
        if (Details.Except(fitting).FirstOrDefault(option => IsGiven(parsed, option)) is { } misfit)
        {
            throw new UsageException($"{misfit.Name} does not go with {source.Name}.");
        }

        return Sources.Concat(Details).OfType<Option<string>>().FirstOrDefault(option => parsed.GetValue(option) is "") is { } empty
            ? throw new UsageException($"{empty.Name} needs {empty.HelpName}.")
            : source;
    }

    private IDisposable Connect(Option source, string value, Driver driver)
    {
        if (source == _i2c)
        {
            (int bus, int? address) = OptionValues.I2c(value);
            return new I2cConnection(bus, address ?? -1);
        }

        if (source == _spi)
        {
            (int bus, int chipSelect) = OptionValues.Spi(value);
            return new SpiConnection(bus, chipSelect);
        }

        if (source == _serial)
        {
            return new SerialConnection(value);
        }

        (string host, int port) = OptionValues.Network(source.Name, value);
        return source == _tcp ? new TcpConnection(host, port) : driver.Writes ? new UdpConnection(host, port) : new UdpConnection(OptionValues.Listener(host, port));
    }

    private Func<Source> ParseCapture(ParseResult parsed, SensorPlan plan, string path, int? baudRate, Terminal terminal, Action<string> note)
    {
        Device device = plan.Device;
        if (plan.Mode != null && !device.CanPlay(plan.Mode))
        {
            throw new UsageException($"A capture cannot be read in mode {plan.Mode.TypedName}. Leave --mode out.");
        }

        var notes = new CappedNotes(note);
        IReadOnlyList<int> addresses = parsed.GetValue(_address) is { } address ? [OptionValues.Address(address)] : device.I2cAddresses;
        var options = new CaptureOptions
        {
            Format = parsed.GetValue(_format) is not { } name ? null : Formats.TryGetValue(name, out CaptureFormat format) ? format : throw UsageException.Unknown("capture format", name, Formats.Keys),
            Decoder = parsed.GetValue(_decoder),
            BaudRate = baudRate,
            SpiClockMode = device.Driver.Has("Spi") ? device.Driver.BusTrait("Spi", "ClockMode") ?? 0 : null,
            Warn = warning => notes.Add($"warning: {warning}"),
        };
        return () =>
        {
            Capture capture = OpenCapture(path, terminal, options);
            try
            {
                foreach (Option option in (Option[])[_baud, _decoder, _address])
                {
                    if (IsGiven(parsed, option) && capture.Format != CaptureFormat.SigrokSession && (option != _address || capture.Format != CaptureFormat.SigrokTrace))
                    {
                        note($"warning: {option.Name} has no effect on a capture in the format {Formats.First(known => known.Value == capture.Format).Key}.");
                    }
                }

                Playback playback = device.Play(capture, plan, addresses);
                return WithBaudRate(new CaptureSource(capture, playback, notes), device.Driver.BusTrait("Serial", "BaudRate"));
            }
            catch
            {
                capture.Dispose();
                throw;
            }
        };
    }
}
