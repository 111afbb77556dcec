using System.Device.I2c;
using System.Numerics;
using BenchmarkDotNet.Attributes;
using DeviceFramework.Drivers;
using Peer = Iot.Device.Imu.Mpu6050;

namespace DeviceFramework.Benchmarks;

/// <summary>Acceleration, rotation and temperature. The bindings use another chip's formula for the last, so it is not compared.</summary>
public partial class Mpu6050Readings : ChipReadings
{
    private Peer _peer;
    private Connected.NormalView _connected;
    private Bare.NormalView _bare;

    [Benchmark(Baseline = true)]
    public override Values Bindings()
    {
        Vector3 acceleration = _peer.GetAccelerometer(), rotation = _peer.GetGyroscopeReading();
        _peer.GetTemperature();

        // Their g is 9.807 m/s², and their °/s 131.072 counts where the datasheet says 131.
        return new(acceleration.X * (1 / 9.807), acceleration.Z * (1 / 9.807), rotation.Y * (131.072 / 131));
    }

    [Benchmark]
    public override Values Connection() => ValuesOf(_connected.Read());

    [Benchmark]
    public override Values BareDevice() => ValuesOf(_bare.Read());

    protected override void Start()
    {
        _peer = new Peer(Chip());
        _connected = new Connected(new I2cConnection(Chip())).EnterNormal();
        _bare = new Bare(Chip()).EnterNormal();
    }

    private static I2cRegisterFile Chip() => new(
        Registers((0x3A, [1, 0x01, 0x00, 0xFE, 0x00, 0x40, 0x00, 0xF0, 0x00, 0x00, 0x83, 0x01, 0x06, 0xFF, 0x7D]), (0x75, [0x68])));

    private static Values ValuesOf(Mpu6050.Reading reading) => new(reading.AccelerationXG, reading.AccelerationZG, reading.RotationYDegreesPerSecond);

    [Aggregate(typeof(I2cConnection), typeof(Mpu6050))]
    private sealed partial class Connected;

    [Aggregate(typeof(I2cDevice), typeof(Mpu6050), ConnectionTraits = typeof(BareI2c))]
    private sealed partial class Bare;
}
