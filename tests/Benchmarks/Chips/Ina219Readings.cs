using System.Device.I2c;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Adc.Ina219;

namespace DeviceFramework.Benchmarks;

/// <summary>Bus and shunt voltage, in continuous mode. The bindings wait out a conversion before each.</summary>
public partial class Ina219Readings : ChipReadings
{
    private Peer _peer;
    private Connected.ContinuousView _connected;
    private Bare.ContinuousView _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings() => new(_peer.ReadBusVoltage().Value, _peer.ReadShuntVoltage().Value);

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.Read());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.Read());

    protected override void Start()
    {
        _peer = new Peer(Chip());
        _connected = new Connected(new I2cConnection(Chip())).EnterContinuous();
        _bare = new Bare(Chip()).EnterContinuous();
    }

    private static I2cRegisterFile Chip() => new(Registers((2, [0x07, 0xD0, 0x5D, 0x9A])), registerBytes: 2);

    private static Values ValuesOf(Ina219.Reading reading) => new(reading.BusVolts, reading.ShuntVolts);

    [Aggregate(typeof(I2cConnection), typeof(Ina219))]
    private sealed partial class Connected;

    [Aggregate(typeof(I2cDevice), typeof(Ina219), ConnectionTraits = typeof(BareI2c))]
    private sealed partial class Bare;
}
