using DeviceFramework;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace WeatherStation;

/// <summary>Where the three chips are. Each is a model until a flag puts it on a real bus.</summary>
internal sealed class Wiring
{
    public const string Usage = """
        Usage: WeatherStation [--spi BUS.CS] [--i2c BUS] [--serial PORT]

          --spi 0.0               a BME280 on /dev/spidev0.0
          --i2c 1                 an SHT3x on /dev/i2c-1
          --serial /dev/ttyUSB0   a PMS5003 on that port

        A chip with no flag is simulated.
        """;

    private readonly VirtualClock _clock = new();
    private readonly Bme280Model _bme280;
    private readonly Sht3xModel _sht3x;
    private readonly Pms5003Model _pms5003;

    private Wiring()
    {
        Spi = new SimulatedSpiConnection(_bme280 = new(_clock));
        I2c = new SimulatedI2cConnection(_sht3x = new(_clock));
        Serial = new SimulatedSerialConnection(_pms5003 = new(_clock));
    }

    public ISpiConnection Spi { get; private set; }

    public II2cConnection I2c { get; private set; }

    public ISerialConnection Serial { get; private set; }

    private bool IsAllSimulated => Spi is SimulatedConnection && I2c is SimulatedConnection && Serial is SimulatedConnection;

    /// <summary>Null if the arguments are wrong. A connection opens at its first transfer, so none is open yet.</summary>
    public static Wiring? Parse(string[] args)
    {
        var wiring = new Wiring();
        foreach (string[] flag in args.Chunk(2))
        {
            switch (flag)
            {
                case ["--spi", var place] when place.Split('.') is [var b, var c] && byte.TryParse(b, out byte bus) && byte.TryParse(c, out byte chipSelect):
                    wiring.Spi = new SpiConnection(bus, chipSelect);
                    break;
                case ["--i2c", var number] when byte.TryParse(number, out byte bus):
                    wiring.I2c = new I2cConnection(bus);
                    break;
                case ["--serial", var port] when !string.IsNullOrWhiteSpace(port):
                    wiring.Serial = new SerialConnection(port);
                    break;
                default:
                    return null;
            }
        }

        return wiring;
    }

    /// <summary>Lets a second pass, in which the simulated weather changes. Models alone need no real time.</summary>
    public void WaitASecond()
    {
        _bme280.Pascals -= 12;
        _sht3x.Celsius += 0.1;
        _sht3x.HumidityPercent += 0.4;
        _pms5003.Pm2_5++;
        _clock.Wait(1000);
        Thread.Sleep(IsAllSimulated ? 0 : 1000);
    }

    public override string ToString() =>
        (IsAllSimulated ? "Running on simulated chips; --help tells how to use real ones.\n" : "")
        + $"BME280: {Spi}\nSHT3x: {I2c}\nPMS5003: {Serial}\n";
}
