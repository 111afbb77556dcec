namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for nanoff with a board attached. It takes only its own version's words, as read from the source of 2.5.162 and 3.0.0-preview.1.</summary>
internal sealed class NanoffDouble(string version)
{
    private static readonly string[] Valued = ["target", "platform", "serialport", "image", "fwversion", "archivepath", "verbosity"];
    private static readonly string[] Switches = ["jtag", "dfu", "preview", "masserase", "fromarchive"];
    private static readonly string[] Switches2 = ["update", "nanodevice", "deploy", "devicedetails", "nativedfu"];

    public List<string> NativeAssemblies { get; } = ["mscorlib v100.5.0.24, checksum 0x1549C856", "System.Device.I2c v100.0.0.2, checksum 0xFA806D33"];

    /// <summary>What to do instead of flashing or deploying.</summary>
    public (int ExitCode, string Output)? Misbehaviour { get; set; }

    public bool PortIsBusy { get; set; }

    /// <summary>What its next calls to a running board fail with, or 0 for one that works.</summary>
    public Queue<int> Mishaps { get; } = new();

    public bool InBooter { get; set; }

    public byte[] Deployed { get; private set; }

    public Dictionary<string, string> Flashed { get; private set; }

    public string Details =>
        "HAL build info: nanoCLR running @ ESP32 built with ESP-IDF v5.2.3\r\n  Target:   ESP32_REV0\r\n  Platform: ESP32\r\n\r\n"
        + "Firmware build Info:\r\n  CLR Version: 1.12.4.289\r\n\r\nAssemblies:\r\n  OldApp, 1.0.0.0\r\n\r\nNative Assemblies:\r\n"
        + string.Concat(NativeAssemblies.Select(native => $"  {native}\r\n"));

    private bool HasVerbs => version[0] == '3';

    public int Run(string[] arguments, Action<string> write)
    {
        if (arguments is ["--version"])
        {
            write(HasVerbs ? $".NET nanoFramework Firmware Flasher v{version}+5f3a\n" : $"nanoff {version}+5f3a\n");
            return 0;
        }

        if (Parse(arguments) is not { } given)
        {
            return Fail(9000, "Invalid or missing arguments.");
        }

        write($".NET nanoFramework Firmware Flasher v{version}\n");
        bool terse = given.GetValueOrDefault("verbosity") == "minimal";
        string verb = HasVerbs ? arguments[0] : given.ContainsKey("update") ? "flash" : given.ContainsKey("deploy") ? "deploy" : "details";
        if (PortIsBusy)
        {
            return verb == "flash" ? Fail(4005, "Failed to open specified COM port.", terse) : Fail(6002, "Couldn't access serial device.");
        }

        if (Mishaps.TryDequeue(out int mishap) && mishap != 0)
        {
            return Fail(mishap, "Error with nano device.", terse);
        }

        if (verb == "flash" && !given.ContainsKey("platform") && given["target"][..2] is not ("ES" or "ST" or "SL" or "PI"))
        {
            write("No operation was performed with the options supplied.\n");
        }
        else if (verb == "details")
        {
            write(InBooter ? "nanoBooter running @ ST_NUCLEO64_F091RC\n" : Details);
        }
        else if (Misbehaviour is var (exitCode, output))
        {
            write(output);
            return exitCode;
        }
        else if (verb == "deploy")
        {
            // With a target it writes to an address of its own, inside the firmware, and succeeds.
            Deployed = given.ContainsKey("target") || !(HasVerbs || given.ContainsKey("nanodevice")) ? null : File.ReadAllBytes(given["image"]);
            write("Getting details from nano device...OK\nDeploying managed application...OK\nRebooting...OK\n");
        }
        else if (given.ContainsKey("serialport") && !terse && !HasVerbs && Version.Parse(version).Build >= 110)
        {
            return Fail(4000, "Error executing esptool command. (it moved the cursor of a pipe)");
        }
        else
        {
            Flashed = given;
            write(terse ? "" : given.ContainsKey("serialport") ? "Flashing firmware...OK\n" : "Flashing device... OK\n");
        }

        return 0;

        int Fail(int code, string text, bool codeAlone = false)
        {
            write(codeAlone ? $"E{code}\n" : $"Error E{code}: {text}\n");
            return code & 0xFF;
        }
    }

    private Dictionary<string, string> Parse(string[] arguments)
    {
        if (HasVerbs && arguments[0] is not ("flash" or "deploy" or "details"))
        {
            return null;
        }

        var given = new Dictionary<string, string>();
        for (int index = HasVerbs ? 1 : 0; index < arguments.Length; index++)
        {
            string word = HasVerbs ? arguments[index] : arguments[index].StartsWith("--", StringComparison.Ordinal) ? arguments[index][2..] : "";
            if (!Valued.Contains(word) && !Switches.Contains(word) && (HasVerbs || !Switches2.Contains(word)))
            {
                return null;
            }

            given[word] = Valued.Contains(word) ? arguments[++index] : "";
        }

        return given;
    }
}
