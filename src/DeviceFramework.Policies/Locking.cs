using System;
using System.Threading;

namespace DeviceFramework;

/// <summary>Lets threads share one device: each whole operation (configure, wait, read) runs alone.</summary>
public sealed class Locking
{
    private readonly object _gate;

    /// <summary>Locks on an object of its own.</summary>
    public Locking() => _gate = new object();

    /// <summary>Locks on <paramref name="gate"/>, which the app can lock too, to make one unit of several operations.</summary>
    public Locking(object gate) => _gate = gate ?? throw new ArgumentNullException(nameof(gate));

    /// <summary>Takes the lock.</summary>
    public void BeforeOperation() => Monitor.Enter(_gate);

    /// <summary>Gives it back.</summary>
    public void AfterOperation() => Monitor.Exit(_gate);

    /// <summary>Lets other threads in while an operation waits for an outside event.</summary>
    public void BeforeIdle() => Monitor.Exit(_gate);

    /// <summary>Takes the lock again.</summary>
    public void AfterIdle() => Monitor.Enter(_gate);

    /// <summary>Waits for a running operation.</summary>
    public void BeforeDispose() => Monitor.Enter(_gate);

    /// <summary>Gives the lock back.</summary>
    public void AfterDispose() => Monitor.Exit(_gate);

    /// <summary>Facts about the policy, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Outermost, so that it covers the other policies too.</summary>
        public const int PolicyRank = 100;
    }
}
