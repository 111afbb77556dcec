using DeviceFramework.Captures;
using DeviceFramework.Simulation;

namespace DeviceFramework.Cli;

/// <summary>The policies of every aggregate in the tool.</summary>
[PolicyBundle(typeof(Tracing), typeof(GarbageCounter), typeof(FieldTrace))]
internal sealed class Bench;

/// <summary>Counts the bytes on a line that belong to no valid message.</summary>
internal sealed class GarbageCounter
{
    private long _bytes;

    public void BytesDropped(int count) => _bytes += count;

    /// <summary>The count since the last call.</summary>
    public long Take() => Interlocked.Exchange(ref _bytes, 0);
}

/// <summary>
/// A sensor that <c>devfw read</c> knows. A subclass in the chip's Bench folder has a nested aggregate for each kind of connection, and
/// says what no driver does: which model is the chip's, and how its captures look. Modes, settings and values come from the driver.
/// </summary>
internal abstract class Device(Type logic, params string[] otherNames)
{
    public static IReadOnlyList<Device> All { get; } = [.. Subclasses.Create<Device>().OrderBy(device => device.Driver.Name, StringComparer.Ordinal)];

    public Driver Driver { get; } = Driver.All.Single(driver => driver.Logic == logic);

    public string[] Names => [Driver.Name, .. otherNames];

    /// <summary>Every address that the chip can be wired to.</summary>
    public virtual IReadOnlyList<int> I2cAddresses => [];

    /// <summary>The register that selects a page of registers, if there is one.</summary>
    public virtual int? PageRegister => null;

    /// <summary>Transfers, as a recording spells them, that the driver makes and an earlier release did not.</summary>
    public virtual IReadOnlyList<string> NewerTransfers => [];

    /// <summary>Why a healthy chip may send messages with no reading for any length of time; null if it never does.</summary>
    public virtual string? WhyEmpty => null;

    /// <summary>Whether a value that one reading lacks may be in the next, about the same moment.</summary>
    public virtual bool SpreadsValuesOverMessages => false;

    public static Device? For(Driver driver) => All.FirstOrDefault(device => device.Driver == driver);

    public bool IsNamed(string name) => Names.Any(own => Words.Match(own, name));

    /// <summary>The chip, healthy and with plausible values.</summary>
    /// <param name="name">Which of <see cref="Names"/> was asked for.</param>
    /// <param name="clock">Its time.</param>
    public abstract IChipModel CreateModel(string name, VirtualClock clock);

    /// <summary>Puts a capture's measurements in place of a model's.</summary>
    public abstract Playback Play(Capture capture, SensorPlan plan, IReadOnlyList<int> addresses);

    /// <summary>Whether the measurements that this mode reads are among those that <see cref="Play"/> replaces.</summary>
    public virtual bool CanPlay(DriverMode mode) => true;

    /// <summary>Whether the chip sends or queues measurements unasked, so that a pause between readings would only make them stale.</summary>
    public virtual bool SetsThePace(DriverMode? mode) => false;

    /// <summary>The values of the next reading; none for a message that <see cref="WhyEmpty"/> explains.</summary>
    public virtual Field[] Read(Sensor sensor) => [.. Field.AllOf(sensor.Call("Read")!)];

    protected IChipModel ModelFor(SensorPlan plan) => CreateModel(plan.Name, new VirtualClock());
}
