using System;
using DeviceFramework.Models;

Console.WriteLine(new Bme280Model().ToString() + new Sx127xModel());
