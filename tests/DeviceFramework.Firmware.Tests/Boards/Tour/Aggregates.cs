using DeviceFramework.Drivers;

namespace DeviceFramework.Firmware.Tests;

[Aggregate(typeof(II2cConnection), typeof(Ads1115))]
internal sealed partial class Ads1115OnI2c;

[Aggregate(typeof(II2cConnection), typeof(Adxl345))]
internal sealed partial class Adxl345OnI2c;

[Aggregate(typeof(SpiConnection), typeof(Adxl345))]
internal sealed partial class Adxl345OnSpi;

[Aggregate(typeof(II2cConnection), typeof(At24c))]
internal sealed partial class At24cOnI2c;

[Aggregate(typeof(II2cConnection), typeof(Bme280))]
internal sealed partial class Bme280OnI2c;

[Aggregate(typeof(SpiConnection), typeof(Bme280))]
internal sealed partial class Bme280OnSpi;

[Aggregate(typeof(II2cConnection), typeof(Bno055))]
internal sealed partial class Bno055OnI2c;

[Aggregate(typeof(SerialConnection), typeof(Bno055))]
internal sealed partial class Bno055OnSerial;

[Aggregate(typeof(II2cConnection), typeof(Ds3231))]
internal sealed partial class Ds3231OnI2c;

[Aggregate(typeof(II2cConnection), typeof(Ina219))]
internal sealed partial class Ina219OnI2c;

[Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
internal sealed partial class Mcp23017OnI2c;

[Aggregate(typeof(SpiConnection), typeof(Mcp23017))]
internal sealed partial class Mcp23017OnSpi;

[Aggregate(typeof(SerialConnection), typeof(Mhz19b))]
internal sealed partial class Mhz19bOnSerial;

[Aggregate(typeof(SerialConnection), typeof(Modbus))]
internal sealed partial class ModbusOnSerial;

[Aggregate(typeof(II2cConnection), typeof(Mpu6050))]
internal sealed partial class Mpu6050OnI2c;

[Aggregate(typeof(SerialConnection), typeof(Nmea))]
internal sealed partial class NmeaOnSerial;

[Aggregate(typeof(SerialConnection), typeof(Pms5003))]
internal sealed partial class Pms5003OnSerial;

[Aggregate(typeof(SerialConnection), typeof(Pms5003Listener))]
internal sealed partial class Pms5003ListenerOnSerial;

[Aggregate(typeof(II2cConnection), typeof(Scd4x))]
internal sealed partial class Scd4xOnI2c;

[Aggregate(typeof(II2cConnection), typeof(Sht3x))]
internal sealed partial class Sht3xOnI2c;

[Aggregate(typeof(II2cConnection), typeof(Ssd1306))]
internal sealed partial class Ssd1306OnI2c;

[Aggregate(typeof(SpiConnection), typeof(Ssd1306))]
internal sealed partial class Ssd1306OnSpi;

[Aggregate(typeof(SpiConnection), typeof(Sx127x))]
internal sealed partial class Sx127xOnSpi;

[Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
internal sealed partial class Tca9548aOnI2c : II2cSwitch;

[Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(Locking), typeof(AutoRecovery), typeof(Retry))]
internal sealed partial class RecoveringBarometer;
