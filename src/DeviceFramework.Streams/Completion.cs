using System.Threading;

namespace DeviceFramework;

/// <summary>Says that work on another thread has finished. It holds no handle, so that work may outlive its owner.</summary>
internal sealed class Completion
{
    private readonly object _gate = new();
    private bool _done;

    public void Set()
    {
        lock (_gate)
        {
            _done = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Waits for <see cref="Set"/>, and takes it back for the next time.</summary>
    public bool Take(int timeoutMilliseconds)
    {
        lock (_gate)
        {
            if (!_done)
            {
                Monitor.Wait(_gate, timeoutMilliseconds);
            }

            bool done = _done;
            _done = false;
            return done;
        }
    }
}
