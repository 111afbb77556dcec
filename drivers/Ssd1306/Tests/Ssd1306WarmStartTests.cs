using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ssd1306WarmStartTests
{
    private readonly Ssd1306Model _chip = new();

    [Fact]
    public void ThePictureStaysUntilTheNextShowReplacesAllOfIt()
    {
        var before = new Device(Connect());
        before.SetPixel(5, 6);
        before.Show();
        before.EnterSleep();

        using var display = Device.Reattach(Connect(), keptPower: true, mode: Device.OperatingMode.Sleep);
        display.EnterNormal();
        display.SetContrast(10);
        Assert.True(_chip.IsLit(5, 6));

        display.SetPixel(70, 40);
        display.Show();
        Assert.Equal((false, true), (_chip.IsLit(5, 6), _chip.IsLit(70, 40)));
    }

    [Fact]
    public void TheSettingsThatTheAppNamesOutlastThatShow()
    {
        using var display = Device.Reattach(Started(), keptPower: true, contrast: 9, inverted: true, upsideDown: true, mode: Device.OperatingMode.Normal);

        display.SetPixel(0, 0);
        display.Show();

        Assert.Equal((9, true, false), (_chip.Contrast, _chip.IsLit(0, 0), _chip.IsLit(127, 63)));

        SimulatedI2cConnection Started()
        {
            _ = new Device(Connect());
            return Connect();
        }
    }

    [Fact]
    public void AnAbsentDisplayIsReported()
    {
        SimulatedI2cConnection connection = Connect();
        connection.Unplug();

        Assert.Throws<ConnectionException>(() => Device.Reattach(connection, keptPower: true));
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Ssd1306))]
    private sealed partial class Device;
}
