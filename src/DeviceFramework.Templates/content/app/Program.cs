using Company.SensorApp;
using DeviceFramework;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

const string Usage = """
    Reads a BME280 five times. With no option, the chip is simulated.

      --i2c BUS [ADDRESS]   on /dev/i2c-BUS, at 0x76 (the default) or 0x77
      --spi BUS CS          on /dev/spidevBUS.CS
    """;

try
{
    switch (args)
    {
        case []:
            Console.WriteLine("Running on a simulated BME280; --help tells how to use a real one.");
            var chip = new Bme280Model { Celsius = 21.5, Pascals = 101_320, HumidityPercent = 45 };
            return Report(new I2cBarometer(new SimulatedI2cConnection(chip)), chip.Clock);

        case ["--i2c", var b] when byte.TryParse(b, out byte bus):
            return Report(new I2cBarometer(new I2cConnection(bus)), SystemClock.Instance);

        case ["--i2c", var b, var a and ("0x76" or "0x77")] when byte.TryParse(b, out byte bus):
            return Report(new I2cBarometer(new I2cConnection(bus, Convert.ToInt32(a, 16))), SystemClock.Instance);

        case ["--spi", var b, var c] when byte.TryParse(b, out byte bus) && byte.TryParse(c, out byte chipSelect):
            return Report(new SpiBarometer(new SpiConnection(bus, chipSelect)), SystemClock.Instance);

        case ["--help" or "-h"]:
            Console.WriteLine(Usage);
            return 0;

        default:
            Console.Error.WriteLine(Usage);
            return 2;
    }
}
catch (Exception error) when (error is IOException or TimeoutException)
{
    // The message names the bus or the chip, and what went wrong.
    Console.Error.WriteLine(error.Message);
    return 1;
}

// Nothing here knows the bus, or whether the chip is real. A model's clock is virtual, so its seconds take no time.
static int Report(IBarometer barometer, IClock clock)
{
    using (barometer)
    {
        for (int i = 0; i < 5; i++)
        {
            Bme280.Reading reading = barometer.Read();
            Console.WriteLine($"{reading.Celsius:F1} °C   {reading.Pascals / 100:F1} hPa   {reading.HumidityPercent:F0} %RH");
            clock.Wait(1000);
        }
    }

    return 0;
}
