using System.Diagnostics.Metrics;
using DeviceFramework.Tests.Fakes;
using Microsoft.Extensions.Logging;

namespace DeviceFramework.Tests;

public partial class ObservingPolicyTests
{
    private readonly RadioChip _chip = new();

    [Fact]
    public void A_trace_names_operations_registers_and_modes()
    {
        List<string> lines = [];
        var device = new Traced(_chip, new Tracing(lines.Add), new Retry());
        device.EnterFsk();
        _chip.Fail();
        device.Get(5);

        Assert.Equal(
            [
                "Traced: Initialize",
                "Traced:   Gain (0x02) W 02 11",
                "Traced:   0x00 W 00 00",
                "Traced:   mode Unknown -> Sleep",
                "Traced: EnterFsk",
                "Traced:   0x00 W 00 02",
                "Traced:   mode Sleep -> Fsk",
                "Traced: Get",
                "Traced:   Deviation (0x05) transfer failed: Timeout",
                "Traced:   retry 1",
                "Traced:   Deviation (0x05) W 05 R 00",
            ],
            lines);
    }

    [Fact]
    public void A_logger_gets_traffic_as_debug_and_failures_as_warnings()
    {
        var logger = new Logger();
        var device = new Traced(_chip, new Tracing(logger), new Retry(attempts: 1));
        logger.Lines.Clear();
        _chip.Fail();

        Assert.Throws<ConnectionException>(() => device.Get(8));
        Assert.Equal(["Debug Traced: Get", "Warning Traced:   Flags (0x08) transfer failed: Timeout", "Warning Traced: failed: Timeout"], logger.Lines);
    }

    [Fact]
    public void Counts_reach_the_properties_and_the_meter()
    {
        Dictionary<string, long> measured = [];
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((instrument, amount, tags, _) =>
        {
            if (instrument.Meter.Name == "DeviceFramework" && tags is [{ Key: "device", Value: nameof(Counted) }])
            {
                measured[instrument.Name] = measured.GetValueOrDefault(instrument.Name) + amount;
            }
        });
        listener.Start();
        var counters = new Counters();
        var device = new Counted(_chip, counters, new Retry(attempts: 2));
        device.GetMany(2, 4);
        _chip.Fail();
        _chip.Fail();
        Assert.Throws<ConnectionException>(() => device.Get(3));

        Assert.Equal([3, 5, 4, 1, 2], [counters.Transfers, counters.BytesWritten, counters.BytesRead, counters.Retries, counters.Errors]);
        Assert.Equal(
            new Dictionary<string, long>
            {
                ["deviceframework.transfers"] = 3,
                ["deviceframework.bytes.written"] = 5,
                ["deviceframework.bytes.read"] = 4,
                ["deviceframework.retries"] = 1,
                ["deviceframework.errors"] = 2,
            },
            measured);
    }

    private sealed class Logger : ILogger
    {
        public List<string> Lines { get; } = [];

        public IDisposable BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Lines.Add($"{logLevel} {formatter(state, exception)}");
    }

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Tracing), typeof(Retry))]
    private sealed partial class Traced;

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Counters), typeof(Retry))]
    private sealed partial class Counted;
}
