using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bno055WarmStartTests
{
    private readonly Bno055Model _chip = new();

    [Fact]
    public void EachFusionModeIsLearnt()
    {
        var before = new Device(Connect());

        before.EnterImu();
        Assert.Equal(Device.OperatingMode.Imu, Device.Reattach(Connect()).Mode);
        before.EnterCompass();
        Assert.Equal(Device.OperatingMode.Compass, Device.Reattach(Connect()).Mode);
        before.EnterM4g();
        Assert.Equal(Device.OperatingMode.M4g, Device.Reattach(Connect()).Mode);
        before.EnterNdofFmcOff();
        Assert.Equal(Device.OperatingMode.NdofFmcOff, Device.Reattach(Connect()).Mode);
    }

    [Fact]
    public void TheRangeIsLearntForRecovery()
    {
        new Device(Connect()).EnterAmg().SetAccelerometerRange(Bno055.AccelerometerRange.G16);
        using var imu = Device.Reattach(Connect());

        _chip.PowerCycle();
        imu.Recover();

        Assert.Equal(3, _chip.Peek(0x80 + 0x08) & 3);
    }

    [Fact]
    public void AProfileOfTheWrongLengthIsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>("calibration", () => Device.Reattach(Connect(), calibration: new byte[6]));

    [Fact]
    public void AnotherChipIsRefused()
    {
        _ = new Device(Connect());
        _chip.Poke(0x00, 0x1F);

        Assert.Contains("got 0x1F", Assert.Throws<IOException>(() => Device.Reattach(Connect())).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Bno055))]
    private sealed partial class Device;
}
