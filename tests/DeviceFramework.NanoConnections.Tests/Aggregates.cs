using DeviceFramework.Drivers;

namespace DeviceFramework.NanoConnections.Tests;

[Aggregate(typeof(I2cConnection), typeof(At24c))]
internal sealed partial class Eeprom;

[Aggregate(typeof(I2cConnection), typeof(Bme280))]
internal sealed partial class Barometer;

[Aggregate(typeof(I2cConnection), typeof(Scd4x))]
internal sealed partial class Co2Sensor;

[Aggregate(typeof(SpiConnection), typeof(Bme280))]
internal sealed partial class SpiBarometer;

[Aggregate(typeof(SpiConnection), typeof(Adxl345))]
internal sealed partial class Accelerometer;

[Aggregate(typeof(SerialConnection), typeof(Bno055))]
internal sealed partial class Compass;
