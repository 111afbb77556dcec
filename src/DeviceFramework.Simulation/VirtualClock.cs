using System;

namespace DeviceFramework.Simulation;

/// <summary>Time that passes only when something waits or a transfer takes time. It starts at zero.</summary>
public sealed class VirtualClock : IClock, IClockStep
{
    // The pins whose edges someone listens to, as a linked list.
    private SimulatedPin? _watched;

    /// <summary>The time since the simulation began.</summary>
    public long Microseconds
    {
        get
        {
            lock (SyncRoot)
            {
                return Now;
            }
        }
    }

    /// <inheritdoc/>
    public long Milliseconds => Microseconds / 1000;

    /// <inheritdoc/>
    public int ClockStepMilliseconds => 0;

    /// <summary>The one lock of everything on this clock. It is held for each transfer, so models need none of their own.</summary>
    public object SyncRoot { get; } = new();

    // For those who hold SyncRoot already: a lock costs nanoCLR ten calls.
    internal long Now { get; set; }

    /// <inheritdoc/>
    /// <remarks>Unlike <see cref="Advance"/>, it raises the edges of the clock's pins, each at its moment.</remarks>
    public void Wait(int milliseconds)
    {
        if (_watched == null || milliseconds < 0)
        {
            Advance(milliseconds * 1000L);
        }
        else
        {
            WaitUntil(Microseconds + (milliseconds * 1000L));
        }
    }

    /// <summary>Lets time pass.</summary>
    public void Advance(long microseconds)
    {
        if (microseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(microseconds), "Time cannot go back.");
        }

        lock (SyncRoot)
        {
            Now += microseconds;
        }
    }

    /// <summary>Lets time pass until a moment, unless that is past.</summary>
    public void AdvanceTo(long microseconds)
    {
        lock (SyncRoot)
        {
            if (microseconds > Now)
            {
                Now = microseconds;
            }
        }
    }

    internal void Watch(SimulatedPin pin)
    {
        pin.NextWatched = _watched;
        _watched = pin;
    }

    internal void WaitUntil(long microseconds)
    {
        lock (SyncRoot)
        {
            do
            {
                StepAndRaiseEdges(microseconds, microseconds);
            }
            while (Now < microseconds);
        }
    }

    // One step of a wait, which ends early where a watched pin may change.
    internal void StepAndRaiseEdges(long nextEvent, long deadline)
    {
        RaiseEdges();
        for (SimulatedPin? pin = _watched; pin != null; pin = pin.NextWatched)
        {
            long next = pin.NextEventMicroseconds;
            nextEvent = next < nextEvent ? next : nextEvent;
        }

        // A handler may have waited itself.
        if (Now < deadline)
        {
            StepTowards(nextEvent, deadline);
            RaiseEdges();
        }
    }

    // One step of a wait. It always moves, so that a model which names a past moment cannot hang its waiter.
    internal void StepTowards(long nextEvent, long deadline)
    {
        long next = nextEvent > Now ? nextEvent : Now + 1;
        Now = next < deadline ? next : deadline;
    }

    private void RaiseEdges()
    {
        for (SimulatedPin? pin = _watched; pin != null; pin = pin.NextWatched)
        {
            pin.Level();
        }
    }
}
