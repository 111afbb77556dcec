using System;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// Lets threads share one device: each whole operation (configure, wait, read) runs alone. List it first, so that it
/// covers the other policies too.
/// </summary>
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
}
