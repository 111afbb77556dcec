using DeviceFramework.Simulation;

// Each board keeps a core busy, and the boards' programs share their projects' output folders.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace DeviceFramework.Firmware.Tests;

/// <summary>Gives each test an F769 that has the tour in its flash. The test wires chips to it, then runs one stop.</summary>
public abstract class TourTests : IDisposable
{
    // What devfw deploy left in the first board, so that the others need not wait for it again.
    private static byte[] s_deployed;

    private readonly Queue<Action> _cues = [];

    private protected EmulatedBoard Board { get; } = new(new Stm32F769());

    private protected Wiring Wiring => Board.Wiring;

    private protected VirtualClock Clock => Wiring.Clock;

    public void Dispose()
    {
        Board.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected T OnI2c<T>(T chip)
        where T : II2cTarget
    {
        Wiring.I2c.Bus.Attach(chip);
        return chip;
    }

    private protected T OnSpi<T>(T chip, int select = Pins.FirstSelect)
        where T : ISpiTarget
    {
        Wiring.Spi.Attach(select, chip);
        return chip;
    }

    private protected T OnSerial<T>(T chip)
        where T : ISerialTarget
    {
        Wiring.Serial.Chip = chip;
        return chip;
    }

    /// <summary>Says what to do at the program's next cue.</summary>
    private protected void OnCue(Action change) => _cues.Enqueue(change);

    private protected async Task<Findings> Run(Stop stop)
    {
        s_deployed ??= await Deploy();
        s_deployed.CopyTo(Board.Deployment);

        var hasBooted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        WatchCues(() =>
        {
            if (hasBooted.TrySetResult())
            {
                Choose(stop);
            }
            else
            {
                _cues.Dequeue()();
            }
        });
        Board.PowerOn();
        await await Task.WhenAny(hasBooted.Task, Board.Running).WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
        return new Findings(await Finish("monitor", "--restart", "--until-exit", "--duration", "60"));
    }

    /// <summary>Runs a stop through a command that deploys the program itself.</summary>
    private protected Task<string> RunThrough(Stop stop, params string[] command)
    {
        Choose(stop);
        WatchCues(() => _cues.Dequeue()());
        Board.PowerOn();
        return Finish(command);
    }

    private static async Task<byte[]> Deploy()
    {
        string image = await Devfw.Build("Tour");
        using var board = new EmulatedBoard(new Stm32F769());
        board.PowerOn();
        await Devfw.On(board, 0, "deploy", image);
        board.PowerOff();
        return board.Deployment.ToArray();
    }

    private async Task<string> Finish(params string[] command)
    {
        string output = await Devfw.On(Board, 0, command);
        Board.PowerOff();
        Assert.Empty(Wiring.Spi.Misuses);
        return output;
    }

    private void Choose(Stop stop)
    {
        for (int bit = 0; bit < Pins.StopBits; bit++)
        {
            Wiring.Inputs[Pins.FirstStopBit + bit] = new SimulatedPin(Clock, high: (((int)stop >> bit) & 1) == 1);
        }
    }

    // A pin that becomes an output first shows its old level for a few instructions. That is no cue.
    private void WatchCues(Action cued)
    {
        long rose = long.MaxValue;
        Wiring.Watch(Pins.Cue, pulledUp: false, high =>
        {
            if (high)
            {
                rose = Clock.Microseconds;
            }
            else if (Clock.Microseconds - rose > 2)
            {
                cued();
            }
        });
    }
}
