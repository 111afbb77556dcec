using System;
using DeviceFramework;
using DeviceFramework.Drivers;
using nanoFramework.Hardware.Esp32;

// Waking from deep sleep is a restart: the program begins here again, and its pins have lost their functions.
Configuration.SetPinFunction(21, DeviceFunction.I2C1_DATA);
Configuration.SetPinFunction(22, DeviceFunction.I2C1_CLOCK);

try
{
    WatchForMotion();

    // The board wakes on a level and not on an edge, so motion before it is asleep is not lost.
    Sleep.EnableWakeupByPin(Sleep.WakeupGpioPin.Pin33, level: 1);
    Sleep.EnableWakeupByTimer(TimeSpan.FromHours(1));
}
catch (Exception error)
{
    // INT1 may be stuck high, and would wake the board again at once. So only the timer does.
    Console.WriteLine(error.Message);
    Sleep.EnableWakeupByTimer(TimeSpan.FromMinutes(1));
}

Sleep.StartDeepSleep();

static void WatchForMotion()
{
    // The constructor would turn the chip's interrupts off, and clear the event that woke the board.
    using var accelerometer = Accelerometer.Reattach(new I2cConnection(bus: 1));
    if (!accelerometer.IsReattached || accelerometer.Mode != Accelerometer.OperatingMode.Measuring)
    {
        Console.WriteLine("Setting the chip up.");
        accelerometer.SetRate(Adxl345.Rate.Hertz25, lowPower: true);
        accelerometer.SetActivity(thresholdG: 0.25);
        accelerometer.SetInterrupts(int1: Adxl345.Interrupts.Activity, int2: Adxl345.Interrupts.None);
    }

    // This sends nothing to a chip that is measuring already.
    Adxl345.Reading reading = accelerometer.EnterMeasuring().Read();

    // Reading the events lets INT1 fall.
    bool hasMoved = (accelerometer.ReadInterrupts() & Adxl345.Interrupts.Activity) != 0;
    Console.WriteLine($"{(hasMoved ? "Moved" : "At rest")}: {reading.X:F2} g, {reading.Y:F2} g, {reading.Z:F2} g");
}

[Aggregate(typeof(I2cConnection), typeof(Adxl345), typeof(Retry))]
internal sealed partial class Accelerometer;
