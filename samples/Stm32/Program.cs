using System;
using System.Threading;
using DeviceFramework;
using DeviceFramework.Drivers;

// An STM32 pin's number is 16 times its port, from A, plus its place in the port.
const int RedLed = (('G' - 'A') * 16) + 14;
const double DampPercent = 70;

using var led = DigitalPin.Output(RedLed);
using var hygrometer = new Hygrometer(new I2cConnection(bus: 3));

while (true)
{
    try
    {
        // In dry air the chip idles between readings. In damp air it measures each second.
        double percent = hygrometer.EnterSingleShot().Read().HumidityPercent;
        Console.WriteLine($"{percent:F1} %");
        while (percent > DampPercent)
        {
            led.Write(high: true);
            percent = hygrometer.EnterPeriodic().Read().HumidityPercent;
            Console.WriteLine($"{percent:F1} %, damp");
        }

        hygrometer.EnterSingleShot();
        led.Write(high: false);
    }
    catch (Exception error)
    {
        Console.WriteLine(error.Message);
    }

    Thread.Sleep(5000);
}

[Aggregate(typeof(I2cConnection), typeof(Sht3x), typeof(AutoRecovery), typeof(Retry))]
internal sealed partial class Hygrometer;
