using System;

namespace DeviceFramework;

/// <summary>Makes an expander's inputs into edge pins. Their events come during <see cref="RaiseEvents"/>, on its thread.</summary>
/// <remarks>Make one for each expander. It takes all of the chip's interrupts.</remarks>
/// <param name="expander">The expander, which stays the app's to dispose.</param>
/// <param name="clock">The time for debouncing and waits. By default it is the system's.</param>
public sealed class ExpanderEdges(IEdgeExpander expander, IClock? clock = null)
{
    private const int MaxPins = 31;

    // Reading a pin can clear the chip's interrupt, so the levels are looked at this often even with none.
    private const int RecheckMilliseconds = 50;

    private readonly IEdgeExpander _expander = expander ?? throw new ArgumentNullException(nameof(expander));
    private readonly IClock _clock = clock ?? DefaultClock.Create();
    private ExpanderEdgePin? _first;

    /// <summary>Starts to watch an input. Set its direction and pull-up on the expander first.</summary>
    /// <param name="pin">The expander's number for the pin.</param>
    /// <param name="debounceMilliseconds">How long a new level must hold before it counts. With 0, every edge that is seen counts.</param>
    public IEdgePin Pin(int pin, int debounceMilliseconds = 0)
    {
        if (pin is < 0 or >= MaxPins)
        {
            throw new ArgumentOutOfRangeException(nameof(pin), "A pin's number is from 0 to 30.");
        }

        if (debounceMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(debounceMilliseconds), "A time is not negative.");
        }

        _expander.WatchPin(pin);
        return _first = new ExpanderEdgePin(new ExpanderPin(_expander, pin, _clock), pin, debounceMilliseconds, _first);
    }

    /// <summary>Watches the pins for this long, and raises their events. With 0 it takes one look. Call it in a loop.</summary>
    public void RaiseEvents(int milliseconds)
    {
        if (milliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(milliseconds), "A time is not negative.");
        }

        long end = _clock.Milliseconds + milliseconds;
        int wait = 0;
        while (true)
        {
            // The captured levels show a pulse that is over by now. The present ones show what has changed since.
            int captured = _expander.WaitForPinChange(wait);
            if (captured >= 0)
            {
                Show(captured);
            }

            Show(_expander.ReadPins());

            long now = _clock.Milliseconds;
            if (now >= end)
            {
                return;
            }

            wait = NextWait(now, end);
        }
    }

    private void Show(int levels)
    {
        long now = _clock.Milliseconds;
        for (ExpanderEdgePin? pin = _first; pin != null; pin = pin.Next)
        {
            pin.See(levels, now);
        }
    }

    private int NextWait(long now, long end)
    {
        long until = end < now + RecheckMilliseconds ? end : now + RecheckMilliseconds;
        for (ExpanderEdgePin? pin = _first; pin != null; pin = pin.Next)
        {
            if (pin.DueMilliseconds < until)
            {
                until = pin.DueMilliseconds;
            }
        }

        return until > now ? (int)(until - now) : 0;
    }
}
