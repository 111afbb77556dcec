using System;
using System.Threading;
using DeviceFramework;
using DeviceFramework.Drivers;
#if (esp32)
using nanoFramework.Hardware.Esp32;
#endif

#if (esp32)
// An ESP32's pins get their function before the bus opens.
const int Bus = 1;
Configuration.SetPinFunction(21, DeviceFunction.I2C1_DATA);
Configuration.SetPinFunction(22, DeviceFunction.I2C1_CLOCK);
#else
// The firmware fixes each bus's pins. On an STM32F429I Discovery, I2C 3 is PC9 and PA8.
const int Bus = 3;
#endif

Barometer? barometer = null;
while (true)
{
    try
    {
        // Made in the loop, so that a chip that is missing at power-on is found once it is there.
        barometer ??= new Barometer(new I2cConnection(Bus));

        Bme280.Reading reading = barometer.Read();
        Console.WriteLine($"{reading.Celsius:F1} C, {reading.Pascals / 100:F1} hPa, {reading.HumidityPercent:F0} %");
    }
    catch (Exception error)
    {
        Console.WriteLine(error.Message);
    }

    Thread.Sleep(2000);
}

// Joins a connection, a chip's logic and policies; the generator writes its members.
// Retry repeats a failed transfer, and AutoRecovery restores a chip that lost power.
[Aggregate(typeof(I2cConnection), typeof(Bme280), typeof(AutoRecovery), typeof(Retry))]
internal sealed partial class Barometer;
