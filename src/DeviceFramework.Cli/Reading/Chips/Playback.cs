using DeviceFramework.Captures;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

/// <summary>A capture on its way through a driver.</summary>
/// <param name="Feed">Moves through its measurements.</param>
/// <param name="Connection">The aggregate's connection.</param>
/// <param name="Read">Decodes the current measurement, with null for each value that the capture lacks.</param>
internal sealed record Playback(CaptureFeed Feed, IDisposable Connection, Func<Sensor, Field[]> Read)
{
    /// <summary>Why the current measurement has no value at all.</summary>
    public Func<string> WhyEmpty { get; init; } = () => "it has no value";

    public static Field[] Masked(Field[] fields, Func<string, bool> has) => [.. fields.Select(field => has(field.Key) ? field : field with { Value = null })];
}

/// <summary>A chip with registers. Whichever bus a capture was made on, its model is reached over I2C.</summary>
internal abstract class RegisterDevice(Type logic, params string[] otherNames) : Device(logic, otherNames)
{
    public sealed override IReadOnlyList<int> I2cAddresses => Map.I2cAddresses;

    public sealed override int? PageRegister => Map.PageRegister;

    protected abstract RegisterMap Map { get; }

    /// <summary>The registers that a value is worked out from, by its key or the start of its key. The first that fits counts.</summary>
    protected abstract (string Key, int[] Registers)[] Sources { get; }

    public sealed override Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses)
    {
        var feed = new RegisterFeed(capture, Map with { I2cAddresses = addresses });

        // This reads up to the first measurement, so a bad file is not taken for a chip that is slow to start.
        _ = feed.Has(Map.Measurement);
        int?[] status = [.. Map.Status.Select(feed.ValueOf)];
        return new Playback(feed, feed.Over(new SimulatedI2cConnection((II2cTarget)ModelFor(plan))), Read) { WhyEmpty = () => Lacking(feed) };

        Field[] Read(Sensor sensor)
        {
            // A driver reads calibration and scales when it starts, so it must start again.
            int?[] now = [.. Map.Status.Select(feed.ValueOf)];
            if (feed.ConstantsChanged || !status.SequenceEqual(now))
            {
                status = now;
                sensor.Recover();
            }

            return Sources.Any(source => Has(feed, source.Key)) ? Playback.Masked(Decode(feed, sensor), key => Has(feed, key)) : [];
        }
    }

    protected static int[] Range(int first, int last) => RegisterMap.Range(first, last);

    protected static int Word(RegisterFeed feed, int highByte) => ((feed.ValueOf(highByte) << 8) | feed.ValueOf(highByte + 1)) ?? -1;

    /// <summary>Whether the capture has a value. One that <see cref="Sources"/> does not list is a flag, which is taken as it comes.</summary>
    protected virtual bool Has(RegisterFeed feed, string key) =>
        feed.Has(Sources.FirstOrDefault(source => key.StartsWith(source.Key, StringComparison.Ordinal)).Registers ?? []);

    /// <summary>Reads the current measurement. A driver that remembers its range must first be set to the capture's.</summary>
    protected virtual Field[] Decode(RegisterFeed feed, Sensor sensor) => sensor.Read();

    private string Lacking(RegisterFeed feed)
    {
        int[] fewest = Sources.Select(source => source.Registers.Where(address => !feed.Has(address)).Order().ToArray()).MinBy(lacking => lacking.Length)!;
        IEnumerable<string> runs = fewest.Index().GroupBy(item => item.Item - item.Index, item => $"0x{item.Item:X2}")
            .Select(run => run.Count() == 1 ? run.First() : $"{run.First()} to {run.Last()}");
        return fewest.Length == 0 ? "the chip had not measured yet"
            : $"it lacks {(fewest.All(Map.Constants.Contains) ? "the calibration in " : "")}{(fewest.Length == 1 ? "register" : "registers")} {string.Join(", ", runs)}";
    }
}

/// <summary>A chip with commands.</summary>
internal abstract class CommandDevice(Type logic, params string[] otherNames) : Device(logic, otherNames)
{
    public sealed override IReadOnlyList<int> I2cAddresses => Map.I2cAddresses;

    protected abstract CommandMap Map { get; }

    /// <summary>The key of each word of a reply.</summary>
    protected abstract string[] Keys { get; }

    public sealed override Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses)
    {
        var feed = new CommandFeed(capture, Map with { I2cAddresses = addresses });
        return new Playback(feed, feed.Over(new SimulatedI2cConnection((II2cTarget)ModelFor(plan))), sensor => Playback.Masked(sensor.Read(), key => feed.Has(Array.IndexOf(Keys, key))));
    }
}

/// <summary>A chip that sends messages.</summary>
internal abstract class MessageDevice(Type logic) : Device(logic)
{
    protected abstract MessageMap Map { get; }

    public sealed override Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses)
    {
        var feed = new MessageFeed(capture, Map);
        return new Playback(feed, Driver.Writes ? feed.Over(new SimulatedSerialConnection((ISerialTarget)ModelFor(plan))) : feed.Listen(), sensor => sensor.Read());
    }
}
