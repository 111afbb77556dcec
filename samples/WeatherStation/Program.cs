using DeviceFramework;
using DeviceFramework.Drivers;
using WeatherStation;

if (Wiring.Parse(args) is not { } wiring)
{
    bool wantsHelp = args is ["--help" or "-h"];
    (wantsHelp ? Console.Out : Console.Error).WriteLine(Wiring.Usage);
    return wantsHelp ? 0 : 2;
}

try
{
    Console.WriteLine(wiring);
    using var barometer = new Barometer(wiring.Spi);
    using var hygrometer = new Hygrometer(wiring.I2c);
    using var dustSensor = new DustSensor(wiring.Serial);
    dustSensor.EnterPassive();

    for (int round = 0; round < 6; round++)
    {
        if (round == 3)
        {
            // From now on the chip converts by itself, and smooths out gusts and slamming doors.
            barometer.SetFilter(Bme280.Filter.X4);
            barometer.EnterNormal();
        }

        Sht3x.Reading air = hygrometer.Read();
        Console.WriteLine(
            $"{air.Celsius,5:F1} °C {air.HumidityPercent,5:F1} %RH   PM2.5 {dustSensor.Read().Pm2_5,3} µg/m³ " +
            $"{barometer.Read().Pascals / 100,9:F2} hPa ({barometer.Mode} mode)");
        wiring.WaitASecond();
    }

    return 0;
}
catch (Exception error) when (error is IOException or TimeoutException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

// Each joins a connection, a chip's logic and any policies. The generator writes the rest.
[Aggregate(typeof(ISpiConnection), typeof(Bme280))]
internal sealed partial class Barometer;

[Aggregate(typeof(II2cConnection), typeof(Sht3x), typeof(Retry))]
internal sealed partial class Hygrometer;

[Aggregate(typeof(ISerialConnection), typeof(Pms5003))]
internal sealed partial class DustSensor;
