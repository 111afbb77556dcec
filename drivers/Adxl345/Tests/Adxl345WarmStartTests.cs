using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Adxl345WarmStartTests
{
    private readonly Adxl345Model _chip = new();

    [Fact]
    public void TheCauseOfTheInterruptAndTheFifoAreKept()
    {
        var before = new Device(Connect());
        before.SetRange(Adxl345.Range.G16, fullResolution: false);
        before.SetFifo(Adxl345.FifoBehavior.Fifo);
        before.SetActivity(0.5);
        before.SetInterrupts(Adxl345.Interrupts.Activity, Adxl345.Interrupts.None);
        before.EnterMeasuring();
        _chip.Clock.Wait(100);
        _chip.X = 6;
        _chip.Clock.Wait(100);
        _chip.X = 0;
        _chip.Clock.Wait(500);
        Assert.True(_chip.Int1.Read());

        using var accelerometer = Device.Reattach(Connect());

        Assert.Equal((true, Device.OperatingMode.Measuring), (accelerometer.IsReattached, accelerometer.Mode));
        Assert.True(accelerometer.ReadInterrupts().HasFlag(Adxl345.Interrupts.Activity));
        var readings = new Adxl345.Reading[Adxl345.FifoCapacity];
        Assert.Equal(32, accelerometer.EnterMeasuring().ReadFifo(readings));
        Assert.Equal(6, readings[15].X, 0.04);
    }

    [Fact]
    public void AChipWithEveryEventOnInt1IsNotTakenForOneThatWasReset()
    {
        new Device(Connect()).SetInterrupts((Adxl345.Interrupts)0xFF, Adxl345.Interrupts.None);

        Assert.True(Device.Reattach(Connect()).IsReattached);
    }

    [Fact]
    public void AnotherChipIsRefused()
    {
        _ = new Device(Connect());
        _chip.Poke(0x00, 0xAD);

        Assert.Contains("got 0xAD", Assert.Throws<IOException>(() => Device.Reattach(Connect())).Message);
    }

    private SimulatedI2cConnection Connect() => new(_chip);

    [Aggregate(typeof(II2cConnection), typeof(Adxl345))]
    private sealed partial class Device;
}
