using System.Collections.Concurrent;

namespace DeviceFramework.Firmware.Tests;

/// <summary>A board that runs real nanoFramework firmware, on a thread of its own.</summary>
internal sealed class EmulatedBoard : Machine.IHost, IDisposable
{
    private readonly Chip _chip;
    private readonly BoardMemory _memory;
    private readonly DebugPort _port;
    private readonly ConcurrentQueue<Action> _errands = [];
    private Task _running = Task.CompletedTask;
    private volatile bool _isOff;

    /// <summary>A board that is off, with the firmware in its flash. Skips the test where the firmware or Unicorn is missing.</summary>
    public EmulatedBoard(Chip chip)
    {
        string folder = FindFirmware(chip);
        _chip = chip;
        _port = new DebugPort();
        _memory = new BoardMemory(chip);
        File.ReadAllBytes(Path.Combine(folder, "nanoBooter.bin")).CopyTo(_memory.Flash);
        File.ReadAllBytes(Path.Combine(folder, "nanoCLR.bin")).CopyTo(_memory.Flash[chip.ClrOffset..]);
    }

    /// <summary>The serial port to give devfw.</summary>
    public string Port => _port.Name;

    /// <summary>Change it only while the board is off, or through <see cref="Do"/>.</summary>
    public Wiring Wiring { get; } = new();

    /// <summary>The deployment region of the flash.</summary>
    public Span<byte> Deployment => _memory.Flash[_chip.DeploymentOffset..];

    /// <summary>Touch it only while the board is off, or on the board's thread.</summary>
    public BoardMemory Memory => _memory;

    /// <summary>Ends only when the board is switched off, or with an exception if it crashes.</summary>
    public Task Running => _running;

    /// <summary>Runs on the board's thread, each millisecond of its time.</summary>
    public Action EachMillisecond { get; set; }

    IUartPeer Machine.IHost.DebugLine => _port;

    bool Machine.IHost.WantsStop => _isOff;

    public static string FindFirmware(Chip chip)
    {
        string root = Environment.GetEnvironmentVariable("DEVFW_FIRMWARE");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "DEVFW_FIRMWARE does not name a folder of nanoFramework's STM32 firmware: see docs/boards.md.");
        Assert.SkipUnless(OperatingSystem.IsLinux() && Unicorn.IsInstalled, $"{Unicorn.Library} is not installed (Debian package libunicorn2).");
        string folder = Path.Combine(root, chip.Target);
        Assert.SkipUnless(Directory.Exists(folder), $"DEVFW_FIRMWARE has no folder {chip.Target}.");
        return folder;
    }

    public void PowerOn()
    {
        _isOff = false;
        _running = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <exception cref="BoardCrashException">The board had crashed.</exception>
    public void PowerOff()
    {
        _isOff = true;
        _running.GetAwaiter().GetResult();
    }

    /// <summary>Has the board's thread do something between two instructions, such as unplug a chip.</summary>
    public void Do(Action errand) => _errands.Enqueue(errand);

    long Machine.IHost.Poll(long nanoseconds)
    {
        while (_errands.TryDequeue(out Action errand))
        {
            errand();
        }

        EachMillisecond?.Invoke();
        return _port.Poll(nanoseconds);
    }

    public void Dispose()
    {
        try
        {
            PowerOff();
        }
        finally
        {
            _port.Dispose();
            _memory.Dispose();
        }
    }

    private void Run()
    {
        while (!_isOff)
        {
            var machine = new Machine(_chip, _memory, Wiring, this);
            using var cpu = new Cpu(machine);
            cpu.Run();
            machine.CatchUpModels();
        }
    }
}
