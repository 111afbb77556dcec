using System;
using DeviceFramework;
using DeviceFramework.Drivers;

Bme280.Reading reading = new Barometer(new I2cConnection(bus: 1)).Read();
Console.WriteLine(reading.Celsius.ToString());
Console.WriteLine(reading.Pascals.ToString());
Console.WriteLine(reading.HumidityPercent.ToString());

[Aggregate(typeof(I2cConnection), typeof(Bme280))]
internal sealed partial class Barometer;
