using System.Collections.Generic;
using System.Diagnostics.Metrics;

namespace DeviceFramework;

public sealed partial class Counters
{
    private static readonly Meter Meter = new("DeviceFramework");

    // In the order of Count.
    private static readonly Counter<long>[] Instruments =
    [
        Meter.CreateCounter<long>("deviceframework.transfers", "{transfer}", "Transfers that succeeded."),
        Meter.CreateCounter<long>("deviceframework.bytes.written", "By", "Bytes written to devices."),
        Meter.CreateCounter<long>("deviceframework.bytes.read", "By", "Bytes read from devices."),
        Meter.CreateCounter<long>("deviceframework.retries", "{transfer}", "Transfers that were tried again."),
        Meter.CreateCounter<long>("deviceframework.errors", "{transfer}", "Attempts at a transfer that failed."),
        Meter.CreateCounter<long>("deviceframework.bytes.dropped", "By", "Bytes that belonged to no valid message."),
    ];

    partial void Publish(Count count, int amount)
    {
        if (amount > 0)
        {
            Instruments[(int)count].Add(amount, new KeyValuePair<string, object?>("device", _device));
        }
    }
}
