using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mpu6050WarmStartTests
{
    private readonly Mpu6050Model _chip = new();

    [Fact]
    public void TheFifoIsKeptAndScaledByTheRangeThatWasSet()
    {
        var before = new Device(Connect());
        before.SetAccelerometerRange(Mpu6050.AccelerometerRange.G16);
        _chip.SetAcceleration(5, 0, 1);
        before.EnterFifo();
        _chip.Clock.Wait(500);
        _chip.SetAcceleration(0, 0, 1);

        using var imu = Device.Reattach(Connect());

        Assert.Equal((true, Device.OperatingMode.Fifo), (imu.IsReattached, imu.Mode));
        var readings = new Mpu6050.Reading[Mpu6050.FifoCapacity];
        Assert.InRange(imu.EnterFifo().ReadFifo(readings), 50, 52);
        Assert.All(readings[..50], reading => Assert.Equal(5, reading.AccelerationXG, 0.001));
    }

    [Fact]
    public void AFifoThatOverflowedDuringTheSleepSaysSo()
    {
        new Device(Connect()).EnterFifo();
        _chip.Clock.Wait(2000);

        using var imu = Device.Reattach(Connect());

        Assert.Throws<Mpu6050.FifoOverflowException>(() => imu.Read());
    }

    [Fact]
    public void AFifoThatLostPartOfASampleGivesNoWrongValue()
    {
        new Device(Connect()).EnterFifo();
        _chip.Clock.Wait(100);
        new SimulatedI2cConnection(_chip, 0x68).WriteRead([0x74], 0, 1, new byte[4], 0, 4);

        using var imu = Device.Reattach(Connect());

        Assert.Equal(1, imu.Read().AccelerationZG, 0.001);
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        _ = new Device(Connect());
        _chip.Poke(0x75, 0x12);

        Assert.Contains("got 0x12", Assert.Throws<IOException>(() => Device.Reattach(Connect())).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050))]
    private sealed partial class Device;
}
