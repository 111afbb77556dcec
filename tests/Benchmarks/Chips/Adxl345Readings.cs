using System.Device.Spi;
using System.Numerics;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Adxl345.Adxl345;

namespace DeviceFramework.Benchmarks;

/// <summary>Three axes, over SPI.</summary>
public partial class Adxl345Readings : ChipReadings
{
    private Peer _peer;
    private Connected.MeasuringView _connected;
    private Bare.MeasuringView _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings()
    {
        Vector3 g = _peer.Acceleration;
        return new(g.X, g.Y, g.Z);
    }

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.Read());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.Read());

    protected override void Start()
    {
        _peer = new Peer(Chip(), Iot.Device.Adxl345.GravityRange.Range02);
        _connected = new Connected(new SpiConnection(Chip())).EnterMeasuring();
        _bare = new Bare(Chip()).EnterMeasuring();
    }

    private static SpiRegisterFile Chip() => new(Registers((0, [0xE5]), (0x32, [0x10, 0x00, 0xF0, 0xFF, 0x00, 0x01])));

    private static Values ValuesOf(Adxl345.Reading reading) => new(reading.X, reading.Y, reading.Z);

    [Aggregate(typeof(SpiConnection), typeof(Adxl345))]
    private sealed partial class Connected;

    [Aggregate(typeof(SpiDevice), typeof(Adxl345), ConnectionTraits = typeof(BareSpi))]
    private sealed partial class Bare;
}
