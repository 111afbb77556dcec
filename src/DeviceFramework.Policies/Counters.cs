using System;

namespace DeviceFramework;

/// <summary>
/// Counts one device's traffic and trouble. On .NET the counts also reach System.Diagnostics.Metrics, under the
/// meter <c>DeviceFramework</c>.
/// </summary>
public sealed partial class Counters
{
    private readonly long[] _counts = new long[(int)Count.DroppedBytes + 1];
    private string? _device;

    /// <summary>What this policy needs from its aggregate.</summary>
    public interface IHost
    {
        /// <summary>The aggregate's name.</summary>
        string Name { get; }
    }

    private enum Count
    {
        Transfers,
        BytesWritten,
        BytesRead,
        Retries,
        Errors,
        DroppedBytes,
    }

    /// <summary>Transfers that succeeded.</summary>
    public long Transfers => _counts[(int)Count.Transfers];

    /// <summary>The bytes that they wrote.</summary>
    public long BytesWritten => _counts[(int)Count.BytesWritten];

    /// <summary>The bytes that they read.</summary>
    public long BytesRead => _counts[(int)Count.BytesRead];

    /// <summary>Transfers that were tried again.</summary>
    public long Retries => _counts[(int)Count.Retries];

    /// <summary>Attempts at a transfer that failed, whether or not a retry mended them.</summary>
    public long Errors => _counts[(int)Count.Errors];

    /// <summary>Bytes that belonged to no valid message.</summary>
    public long DroppedBytes => _counts[(int)Count.DroppedBytes];

    /// <summary>Called once, by the aggregate's constructor.</summary>
    public void Attach(IHost host)
    {
        Policy.NotYetAttached(_device, nameof(Counters));
        _device = host.Name;
    }

    /// <summary>Counts a transfer, unless it was a poll of a stream that brought nothing.</summary>
    public void AfterTransfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        if (write != null || read == null || readCount > 0)
        {
            // Not through Add: on a board, where Publish is compiled away, three calls would double the policy's cost.
            _counts[(int)Count.Transfers]++;
            _counts[(int)Count.BytesWritten] += writeCount;
            _counts[(int)Count.BytesRead] += readCount;
            Publish(Count.Transfers, 1);
            Publish(Count.BytesWritten, writeCount);
            Publish(Count.BytesRead, readCount);
        }
    }

    /// <summary>Counts an error.</summary>
    public void TransferFailed(Exception error) => Add(Count.Errors, 1);

    /// <summary>Counts a retry.</summary>
    public void BeforeRetry(int attempt) => Add(Count.Retries, 1);

    /// <summary>Counts garbage.</summary>
    public void BytesDropped(int count) => Add(Count.DroppedBytes, count);

    private void Add(Count count, int amount)
    {
        _counts[(int)count] += amount;
        Publish(count, amount);
    }

    partial void Publish(Count count, int amount);
}
