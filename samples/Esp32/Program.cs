using System;
using System.Device.Gpio;
using DeviceFramework;
using DeviceFramework.Drivers;
using nanoFramework.Hardware.Esp32;

// An ESP32's pins get their function before the bus opens.
Configuration.SetPinFunction(21, DeviceFunction.I2C1_DATA);
Configuration.SetPinFunction(22, DeviceFunction.I2C1_CLOCK);

using var button = DigitalPin.Input(0, PinMode.InputPullUp);
using var barometer = new Barometer(new I2cConnection(bus: 1));
Console.WriteLine("Press BOOT to switch between forced and normal mode.");

while (true)
{
    bool pressed = button.WaitFor(high: false, timeoutMilliseconds: 2000);
    try
    {
        if (pressed)
        {
            button.WaitFor(high: true, timeoutMilliseconds: 5000);
            SwitchMode(barometer);
        }

        // Both modes have Read(), so it goes to the current one.
        Bme280.Reading reading = barometer.Read();
        Console.WriteLine($"{reading.Celsius:F2} C, {reading.Pascals / 100:F1} hPa, {reading.HumidityPercent:F0} %");
    }
    catch (Exception error)
    {
        // A failed switch leaves no mode to read in, until the next press.
        Console.WriteLine(error.Message);
    }
}

static void SwitchMode(Barometer barometer)
{
    if (barometer.Mode == Barometer.OperatingMode.Forced)
    {
        barometer.EnterNormal();
        Console.WriteLine("Normal mode: the chip converts all the time.");
    }
    else
    {
        barometer.EnterForced();
        Console.WriteLine("Forced mode: the chip sleeps between readings.");
    }
}

[Aggregate(typeof(I2cConnection), typeof(Bme280), typeof(AutoRecovery), typeof(Retry))]
internal sealed partial class Barometer;
