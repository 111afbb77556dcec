using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mpu6050Tests : IDisposable
{
    private readonly Mpu6050Model _chip = new();
    private readonly SimulatedI2cConnection _bus;
    private readonly Imu _imu;

    public Mpu6050Tests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _imu = new Imu(_bus);
    }

    public void Dispose() => _imu.Dispose();

    [Fact]
    public void AResetInSleepDoesNotClipReadingsToTheNarrowestRange()
    {
        _chip.SetAcceleration(5, 0, 0);
        _imu.SetAccelerometerRange(Mpu6050.AccelerometerRange.G16);
        _imu.EnterSleep();
        _chip.PowerCycle();
        _imu.EnterNormal();

        // The datasheet does not say whether the data-ready flag needs INT_ENABLE. With this it rises.
        _chip.Poke(0x38, 0x01);

        Assert.Contains("was reset", Assert.Throws<IOException>(() => _imu.Read()).Message);
        Assert.Throws<IOException>(() => _imu.Read());
        _imu.Recover();
        Assert.Equal(5, _imu.Read().AccelerationXG, 0.001);
    }

    // The sensitivities of 4.17 and 4.19, and the formula of 4.18.
    [Theory]
    [InlineData(0, 16384, 131)]
    [InlineData(1, 8192, 65.5)]
    [InlineData(2, 4096, 32.8)]
    [InlineData(3, 2048, 16.4)]
    public void ScalesEachRangeAndKeepsSigns(int range, double countsPerG, double countsPerDegree)
    {
        _chip.RawData = Hex.Bytes("80 00 FF FF 7F FF F9 5C FF 7D 00 01 80 00");
        _imu.SetAccelerometerRange((Mpu6050.AccelerometerRange)range);
        _imu.SetGyroscopeRange((Mpu6050.GyroscopeRange)range);

        Mpu6050.Reading reading = _imu.Read();

        Assert.Equal((-32768 / countsPerG, -1 / countsPerG, 32767 / countsPerG), (reading.AccelerationXG, reading.AccelerationYG, reading.AccelerationZG));
        Assert.Equal(
            (-131 / countsPerDegree, 1 / countsPerDegree, -32768 / countsPerDegree),
            (reading.RotationXDegreesPerSecond, reading.RotationYDegreesPerSecond, reading.RotationZDegreesPerSecond));
        Assert.Equal(31.53, reading.Celsius, 1e-9);
    }

    // The model takes the 60 ms that Linux allows. At 1 kHz, waiting for the next sample adds next to nothing.
    [Fact]
    public void TheFirstReadingWaitsForTheGyroscopeToStart()
    {
        _imu.SetSampleRateDivider(0);
        _chip.SetRotation(100, 0, 0);
        _imu.EnterSleep();

        Assert.Equal(100, _imu.EnterNormal().Read().RotationXDegreesPerSecond, 0.01);
    }

    [Fact]
    public void GivesNoSampleOfTheRangeBefore()
    {
        _imu.SetSampleRateDivider(255);
        _imu.Read();
        _bus.Wait(260);

        _imu.SetAccelerometerRange(Mpu6050.AccelerometerRange.G16);

        Assert.Equal(1, _imu.Read().AccelerationZG);
    }

    [Theory]
    [InlineData(Mpu6050.Filter.Hertz44, 19, 2000)]
    [InlineData(Mpu6050.Filter.Hertz260, 79, 1000)]
    public void ReadingsComeAtTheSampleRate(Mpu6050.Filter filter, int divider, int milliseconds)
    {
        _imu.SetFilter(filter);
        _imu.SetSampleRateDivider(divider);
        _imu.Read();
        long start = _bus.Milliseconds;

        for (int i = 0; i < 100; i++)
        {
            _imu.Read();
        }

        Assert.InRange(_bus.Milliseconds - start, milliseconds - 6, milliseconds + 6);
    }

    [Theory]
    [InlineData(Mpu6050.WakeRate.Hertz1_25, 800)]
    [InlineData(Mpu6050.WakeRate.Hertz5, 200)]
    [InlineData(Mpu6050.WakeRate.Hertz20, 50)]
    [InlineData(Mpu6050.WakeRate.Hertz40, 25)]
    public void CycleModeGivesOnlyAccelerationAtTheWakeRate(Mpu6050.WakeRate rate, int milliseconds)
    {
        var bus = new SimulatedI2cConnection(_chip);
        using var imu = new Imu(bus, _chip.InterruptPin);
        var cycle = imu.EnterCycle();
        cycle.SetWakeRate(rate);
        cycle.Read();
        long start = bus.Clock.Microseconds;
        bus.ResetCounters();

        Mpu6050.Reading reading = cycle.Read();

        Assert.Equal((1, double.NaN, double.NaN), (reading.AccelerationZG, reading.RotationXDegreesPerSecond, reading.Celsius));
        Assert.Equal((milliseconds * 1000, 1), (bus.Clock.Microseconds - start, bus.Transfers));
        Assert.Equal((0x28, 7), (_chip.Peek(0x6B), _chip.Peek(0x6C) & 0x3F));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AChipThatWasResetTimesOutWhateverItsPinSays(bool stuckHigh)
    {
        using var imu = new Imu(new SimulatedI2cConnection(_chip), new SimulatedPin(_chip.Clock, stuckHigh));
        _chip.PowerCycle();

        Assert.StartsWith("MPU-6050:", Assert.Throws<TimeoutException>(() => imu.Read()).Message);
    }

    [Fact]
    public void ASettingMadeInSleepLeavesTheChipAsleep()
    {
        _imu.EnterSleep();

        _imu.SetFilter(Mpu6050.Filter.Hertz5);

        Assert.Equal((Imu.OperatingMode.Sleep, true, 6), (_imu.Mode, _chip.IsAsleep, _chip.Peek(0x1A)));
        Assert.Throws<InvalidOperationException>(() => _imu.Read());
    }

    // 4.29: cycling wants STBY_XG, STBY_YG and STBY_ZG set, and a sleeping chip would drop that write.
    [Fact]
    public void GoesFromSleepToCyclingWithTheGyroscopeOff()
    {
        _imu.EnterSleep();

        _imu.EnterCycle();

        Assert.Equal((0x28, 0x07), (_chip.Peek(0x6B), _chip.Peek(0x6C)));
    }

    // The ids are those of Linux's inv_mpu_iio.h.
    [Theory]
    [InlineData(0x12, "got 0x12.")]
    [InlineData(0x70, "got 0x70. That is the id of an MPU-6500,")]
    [InlineData(0x98, "got 0x98. That is the id of an ICM-20689,")]
    public void AnotherChipIsNamedAndNotWrittenTo(int id, string message)
    {
        _chip.Poke(0x75, id);
        _bus.ResetCounters();

        Assert.StartsWith("MPU-6050: expected chip id 0x68, " + message, Assert.Throws<IOException>(() => new Imu(_bus)).Message);
        Assert.Equal(1, _bus.Transfers);
    }

    [Fact]
    public void RefusesBadArguments()
    {
        var cycle = _imu.EnterCycle();

        _bus.AssertRefusedUnsent(
            () => _imu.SetAccelerometerRange((Mpu6050.AccelerometerRange)4),
            () => _imu.SetGyroscopeRange((Mpu6050.GyroscopeRange)(-1)),
            () => _imu.SetFilter((Mpu6050.Filter)7),
            () => _imu.SetSampleRateDivider(256),
            () => cycle.SetWakeRate((Mpu6050.WakeRate)4));
    }

    [Fact]
    public void CountsOnTheWire()
    {
        Assert.Equal((9, 23, 1), _bus.TakeCounts());

        _imu.Read();
        _bus.Wait(10);
        _bus.ResetCounters();
        _imu.Read();
        Assert.Equal((1, 1, 15), _bus.TakeCounts());

        _imu.EnterSleep();
        Assert.Equal((2, 4, 0), _bus.TakeCounts());

        var fifo = _imu.EnterFifo();
        _bus.Wait(160);
        _bus.ResetCounters();
        Assert.Equal(16, fifo.ReadFifo(new Mpu6050.Reading[16]));
        Assert.Equal((3, 3, 2 + (16 * 14) + 1), _bus.TakeCounts());
    }

    [Fact]
    public void AllocatesNothing()
    {
        var readings = new Mpu6050.Reading[8];

        Assert.Equal(0, Allocations.Of(() =>
        {
            _imu.EnterNormal().Read();
            _imu.EnterCycle().Read();
            _imu.EnterFifo().Read();
            _bus.Wait(50);
            _imu.EnterFifo().ReadFifo(readings);
            _imu.EnterSleep();
        }));
    }

    [Fact]
    public void IotBindingsAgreeWithTheModelButForTemperature()
    {
        _chip.SetAcceleration(-0.5, 0.25, 3);
        _chip.SetRotation(-100, 50, 400);
        using var peer = new Iot.Device.Imu.Mpu6050(new SimulatedI2cDevice(_chip))
        {
            AccelerometerRange = Iot.Device.Imu.AccelerometerRange.Range04G,
            GyroscopeRange = Iot.Device.Imu.GyroscopeRange.Range0500Dps,
        };
        _chip.Clock.Wait(80);

        Assert.Equal(0, System.Numerics.Vector3.Distance(new(-0.5f, 0.25f, 3), peer.GetAccelerometer() / 9.807f), 1e-4);

        // The binding divides the range by 32,768, which is 0.05% off the 65.5 counts of 4.19.
        Assert.Equal(0, System.Numerics.Vector3.Distance(new(-100, 50, 400), peer.GetGyroscopeReading()), 0.25);

        // It also uses the MPU-6500's formula for temperature. That of 4.18 makes -3,920 counts the 25 °C that was set.
        Assert.Equal(((-3920 - 21) / 333.87) + 21, peer.GetTemperature().DegreesCelsius, 1e-9);
    }

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050))]
    internal sealed partial class Imu;
}
