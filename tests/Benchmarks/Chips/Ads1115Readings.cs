using System.Device.I2c;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Ads1115.Ads1115;

namespace DeviceFramework.Benchmarks;

/// <summary>One voltage, in continuous mode.</summary>
public partial class Ads1115Readings : ChipReadings
{
    private Peer _peer;
    private Connected.ContinuousView _connected;
    private Bare.ContinuousView _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings() => new(_peer.ReadVoltage().Value);

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.Read());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.Read());

    protected override void Start()
    {
        _peer = new Peer(Chip(), measuringRange: Iot.Device.Ads1115.MeasuringRange.FS2048);
        _connected = new Connected(new I2cConnection(Chip())).EnterContinuous();
        _bare = new Bare(Chip()).EnterContinuous();
    }

    private static I2cRegisterFile Chip() => new(Registers((0, [0x30, 0x39])), registerBytes: 2, alwaysSet: (2, 0x80));

    private static Values ValuesOf(Ads1115.Reading reading) => new(reading.Volts);

    [Aggregate(typeof(I2cConnection), typeof(Ads1115))]
    private sealed partial class Connected;

    [Aggregate(typeof(I2cDevice), typeof(Ads1115), ConnectionTraits = typeof(BareI2c))]
    private sealed partial class Bare;
}
