using static System.FormattableString;

namespace DeviceFramework.Recording;

/// <summary>Writes the VCD of some wires, and of a further one that pulses when a transfer fails.</summary>
internal abstract class Waveform(TextWriter output, params string[] wires)
{
    private const int GapTicks = 10;

    private readonly string[] _wires = [.. wires, "error"];
    private readonly bool[] _levels = new bool[wires.Length + 1];
    private RecordedSettings _given = RecordedSettings.None;
    private RecordedSettings _defaults = RecordedSettings.None;
    private bool _started;
    private long _stamped;

    /// <summary>The time being drawn, in ticks.</summary>
    protected long Now { get; set; }

    /// <summary>1 or 100. Viewers make a sample of each tick, so it is no finer than it must be.</summary>
    protected int TicksPerMicrosecond { get; private set; } = 1;

    protected RecordedSettings Settings => _given.Or(_defaults);

    protected int Block { get; private set; }

    protected virtual bool NeedsFineTicks => false;

    /// <summary>Takes the next event, and tells whether it was drawn.</summary>
    public bool Add(RecordedEvent e)
    {
        _given = e.Call == RecordedCall.Given ? e.Settings : _given;
        _defaults = e.Call == RecordedCall.Defaults ? e.Settings : _defaults;
        Block = e.Call == RecordedCall.Block ? e.Argument : Block;
        Note(e);
        if (!e.Writes && !e.Reads)
        {
            return false;
        }

        Start();
        long ticks = Duration(e);
        if (ticks == 0 && e.Error == null)
        {
            return false;
        }

        // A line's time is that of its end. A transfer that would overlap the one before is drawn after it.
        Now = Math.Max(Now + GapTicks, (e.Microseconds * TicksPerMicrosecond) - ticks);
        if (ticks > 0)
        {
            Draw(e);
        }

        if (e.Error != null)
        {
            Set(_wires.Length - 1, true, GapTicks);
            Set(_wires.Length - 1, false);
        }

        return true;
    }

    public void Finish()
    {
        Start();
        output.Write(Invariant($"#{Now + (GapTicks * 10)}\n"));
        output.Flush();
    }

    /// <summary>Sees each event before it is drawn, those that move no bytes included.</summary>
    protected virtual void Note(RecordedEvent e)
    {
    }

    protected abstract bool IdleLevel(int wire);

    /// <summary>How many ticks the transfer takes; 0 if nothing is known to have been on the wires.</summary>
    protected abstract long Duration(RecordedEvent e);

    protected abstract void Draw(RecordedEvent e);

    /// <summary>Sets a wire now, then lets some ticks pass.</summary>
    protected void Set(int wire, bool high, long thenTicks = 0)
    {
        if (_levels[wire] != high)
        {
            if (_stamped != Now)
            {
                _stamped = Now;
                output.Write(Invariant($"#{Now}\n"));
            }

            WriteLevel(wire, high);
        }

        Now += thenTicks;
    }

    private void WriteLevel(int wire, bool high)
    {
        _levels[wire] = high;
        output.Write([high ? '1' : '0', (char)('a' + wire), '\n']);
    }

    // The header waits for the first transfer, because the time scale and the idle levels depend on the settings.
    private void Start()
    {
        if (_started)
        {
            return;
        }

        _started = true;
        TicksPerMicrosecond = NeedsFineTicks ? 100 : 1;
        output.Write($"$version DeviceFramework $end\n$timescale {(NeedsFineTicks ? "10 ns" : "1 us")} $end\n$scope module bus $end\n");
        for (int wire = 0; wire < _wires.Length; wire++)
        {
            output.Write($"$var wire 1 {(char)('a' + wire)} {_wires[wire]} $end\n");
        }

        output.Write("$upscope $end\n$enddefinitions $end\n#0\n");
        for (int wire = 0; wire < _wires.Length; wire++)
        {
            WriteLevel(wire, wire < _wires.Length - 1 && IdleLevel(wire));
        }
    }
}
