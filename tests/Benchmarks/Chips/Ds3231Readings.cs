using System.Device.I2c;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Rtc.Ds3231;

namespace DeviceFramework.Benchmarks;

/// <summary>The date and time.</summary>
public partial class Ds3231Readings : ChipReadings
{
    private Peer _peer;
    private Connected _connected;
    private Bare _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings() => ValuesOf(_peer.RtcDateTime);

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.ReadTime());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.ReadTime());

    protected override void Start()
    {
        _peer = new Peer(Chip());
        _connected = new Connected(new I2cConnection(Chip()));
        _bare = new Bare(Chip());
    }

    private static I2cRegisterFile Chip() => new(Registers((0, [0x30, 0x15, 0x10, 0x01, 0x23, 0x03, 0x26])));

    // The two count years from different centuries.
    private static Values ValuesOf(DateTime time) => new(time.Ticks % TimeSpan.TicksPerDay, time.Day);

    [Aggregate(typeof(I2cConnection), typeof(Ds3231))]
    private sealed partial class Connected;

    [Aggregate(typeof(I2cDevice), typeof(Ds3231), ConnectionTraits = typeof(BareI2c))]
    private sealed partial class Bare;
}
