using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using System.Threading;
using System.Threading.Tasks;

namespace DeviceFramework;

public sealed partial class Sampler
{
    private readonly Lock _reading = new();

    /// <summary>Makes a sampler on the machine's clock that has not started.</summary>
    /// <param name="periodMilliseconds">The time from the start of one sample to the start of the next.</param>
    public Sampler(int periodMilliseconds)
        : this(periodMilliseconds, SystemClock.Instance)
    {
    }

    /// <summary>
    /// In place of <see cref="Start"/>: calls <paramref name="read"/> at each moment and yields what came of it, errors
    /// included. Nothing is queued: moments that pass while the consumer is busy are overruns.
    /// </summary>
    /// <param name="read">Reads the device, on a pool thread.</param>
    /// <param name="cancellationToken">Ends the stream with an OperationCanceledException. Dispose ends it quietly.</param>
    public IAsyncEnumerable<Sample<T>> ReadAllAsync<T>(Func<T> read, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(read);
        return Stream(read, cancellationToken);
    }

    // A sampler that the app forgot must not keep the process alive.
    static partial void Prepare(Thread thread) => (thread.IsBackground, thread.Name) = (true, nameof(Sampler));

    partial void AwaitRead()
    {
        _reading.Enter();
        _reading.Exit();
    }

    private async IAsyncEnumerable<Sample<T>> Stream<T>(Func<T> read, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            Begin();
        }

        while (true)
        {
            // Devices block, and the caller may be on a UI thread.
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            for (int slice = NextWait(); slice > 0 && !_stopped && !cancellationToken.IsCancellationRequested; slice = NextWait())
            {
                if (_clock is SystemClock)
                {
                    await Task.Delay(slice, cancellationToken).ConfigureAwait(false);
                }
                else
                {
                    _clock.Wait(slice);
                }
            }

            cancellationToken.ThrowIfCancellationRequested();
            if (Take(read) is not { } sample)
            {
                yield break;
            }

            yield return sample;
            Schedule();
        }
    }

    private Sample<T>? Take<T>(Func<T> read)
    {
        lock (_reading)
        {
            if (_stopped)
            {
                return null;
            }

            long now = _clock.Milliseconds;
            Add(ref _samples, 1);
            try
            {
                return new Sample<T>(now, read(), null);
            }
            catch (Exception error)
            {
                Report(error);
                return new Sample<T>(now, default!, error);
            }
        }
    }
}
