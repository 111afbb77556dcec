using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli.Tests;

/// <summary>A live GNSS receiver, in virtual time.</summary>
public class NoFixTests
{
    private static readonly SensorPlan Plan = SensorPlan.Parse("nmea", null, []);

    [Fact]
    public void It_is_waited_for_each_time_that_it_has_no_fix()
    {
        var clock = new VirtualClock();
        var model = new NmeaModel(clock) { HasFix = false };
        List<string> notes = [];
        using var source = new LiveSource(new SimulatedSerialConnection(model), clock, null, notes.Add) { MayHurry = true };
        using var sensor = Open(source, new Tracing(_ => model.HasFix = clock.Milliseconds / 1000 % 10 == 9));

        // Each fix lasts for one second, which has three sentences with a position.
        IEnumerable<object> times = source.Read(sensor, TestContext.Current.CancellationToken).Take(6).Select(row => row.Fields.Single(field => field.Key == "timeOfDay").Value);
        Assert.Equal(["12:00:10Z", "12:00:20Z"], times.Distinct());
        Assert.Equal(2, notes.Count);
        Assert.All(notes, note => Assert.Contains("no fix. Waiting", note));
    }

    [Fact]
    public void It_is_not_waited_for_when_it_is_silent()
    {
        var line = new SimulatedSerialConnection();
        using var source = new LiveSource(line, line, null, Assert.Fail);
        using var sensor = Open(source, new Tracing(_ => { }));
        Assert.Contains("Check the wiring", Assert.Throws<TimeoutException>(() => source.Read(sensor, TestContext.Current.CancellationToken).First()).Message);
    }

    private static Sensor Open(Source source, Tracing tracing)
    {
        ((ISerialConnection)source.Connection).UseDefaults();
        return new Sensor(Plan, source.Connection, tracing, new GarbageCounter(), new FieldTrace(Plan.Device.Driver, note: null));
    }
}
