using System;
using DeviceFramework;
using DeviceFramework.Drivers;
using DeviceFramework.Firmware.Tests;

var barometer = new Barometer(new I2cConnection(Pins.I2cBus));
var eeprom = new Eeprom(new I2cConnection(Pins.I2cBus), At24c.Variant.At24c256);
byte[] bytes = new byte[512];

Console.WriteLine("celsius=" + barometer.Read().Celsius.ToString("F2"));
eeprom.Read(0, bytes, 0, bytes.Length);
barometer.Dispose();
eeprom.Write(bytes.Length, bytes, 0, bytes.Length);
Console.WriteLine("end=well");

[Aggregate(typeof(I2cConnection), typeof(Bme280))]
internal sealed partial class Barometer;

[Aggregate(typeof(I2cConnection), typeof(At24c))]
internal sealed partial class Eeprom;
