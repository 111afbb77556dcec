using System;

namespace DeviceFramework.Simulation;

/// <summary>Time that passes only when something waits or a transfer takes time. It starts at zero.</summary>
public sealed class VirtualClock : IClock, IClockStep
{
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
    public void Wait(int milliseconds) => Advance(milliseconds * 1000L);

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

    // One step of a wait. It always moves, so that a model which names a past moment cannot hang its waiter.
    internal void StepTowards(long nextEvent, long deadline)
    {
        long next = nextEvent > Now ? nextEvent : Now + 1;
        Now = next < deadline ? next : deadline;
    }
}
