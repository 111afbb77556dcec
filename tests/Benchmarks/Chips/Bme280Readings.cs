using System.Device.I2c;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Bmxx80.Bme280;

namespace DeviceFramework.Benchmarks;

/// <summary>Temperature, pressure and humidity, in normal mode.</summary>
public partial class Bme280Readings : ChipReadings
{
    private Peer _peer;
    private Connected.NormalView _connected;
    private Bare.NormalView _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings()
    {
        var result = _peer.Read();
        return new(result.Temperature.Value.Value, result.Pressure.Value.Value, result.Humidity.Value.Value);
    }

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.Read());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.Read());

    protected override void Start()
    {
        _peer = new Peer(Chip());
        _peer.SetPowerMode(Iot.Device.Bmxx80.PowerMode.Bmx280PowerMode.Normal);
        _connected = new Connected(new I2cConnection(Chip())).EnterNormal();
        _bare = new Bare(Chip()).EnterNormal();
    }

    private static I2cRegisterFile Chip() => new(MemoryBus.Bme280Registers());

    private static Values ValuesOf(Bme280.Reading reading) => new(reading.Celsius, reading.Pascals, reading.HumidityPercent);

    [Aggregate(typeof(I2cConnection), typeof(Bme280))]
    private sealed partial class Connected;

    [Aggregate(typeof(I2cDevice), typeof(Bme280), ConnectionTraits = typeof(BareI2c))]
    private sealed partial class Bare;
}
