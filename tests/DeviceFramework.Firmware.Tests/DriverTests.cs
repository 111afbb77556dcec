using DeviceFramework.Models;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Each driver gives its model's value through the real firmware, on each bus that it has.</summary>
public sealed class DriverTests : TourTests
{
    [Fact]
    public Task Ads1115()
    {
        OnI2c(new Ads1115Model(Clock)).SetVolts(2, 1.25);
        return Gives(Stop.Ads1115, 1.25, 0.001);
    }

    [Fact]
    public Task Adxl345_on_I2C() => Gives(Stop.Adxl345OnI2c, OnI2c(new Adxl345Model(Clock)).X = -0.75, 0.005);

    [Fact]
    public Task Adxl345_on_SPI() => Gives(Stop.Adxl345OnSpi, OnSpi(new Adxl345Model(Clock)).X = -0.75, 0.005);

    [Fact]
    public async Task At24c_reads_a_whole_AT24C256_and_writes_across_pages()
    {
        byte[] contents = new byte[32_768];
        new Random(1).NextBytes(contents);
        At24cModel chip = OnI2c(new At24cModel(Clock, kilobits: 256));
        chip.Poke(0, contents);

        Findings found = await Run(Stop.At24c);

        Assert.Equal(Findings.Digest(contents), found.Number("digest"));
        Assert.Equal([.. contents[..1000], .. contents[..300], .. contents[1300..]], chip.Peek(0, contents.Length));
    }

    [Fact]
    public Task Bme280_on_I2C() => Gives(Stop.Bme280OnI2c, OnI2c(new Bme280Model(Clock)).Celsius = -12.5, 0.01);

    [Fact]
    public Task Bme280_on_SPI() => Gives(Stop.Bme280OnSpi, OnSpi(new Bme280Model(Clock)).Celsius = -12.5, 0.01);

    [Fact]
    public Task Bno055_on_I2C() => Gives(Stop.Bno055OnI2c, OnI2c(new Bno055Model(Clock)).HeadingDegrees = 123.5);

    [Fact]
    public Task Bno055_on_its_UART() => Gives(Stop.Bno055OnSerial, OnSerial(new Bno055Model(Clock)).HeadingDegrees = 123.5);

    [Fact]
    public Task Ds3231()
    {
        OnI2c(new Ds3231Model(Clock)).RunFrom(new DateTime(2028, 3, 1, 12, 0, 0));
        return Gives(Stop.Ds3231, 31 + 29 + 1);
    }

    [Fact]
    public Task Ina219() => Gives(Stop.Ina219, OnI2c(new Ina219Model(Clock)).Amperes = 0.625, 0.001);

    [Fact]
    public Task Mcp23017_on_I2C()
    {
        OnI2c(new Mcp23017Model(Clock)).Force(9, true);
        return Gives(Stop.Mcp23017, 1);
    }

    [Fact]
    public Task Mcp23017_on_SPI()
    {
        OnSpi(new Mcp23017Model(Clock)).Force(9, true);
        return Gives(Stop.Mcp23s17, 1);
    }

    [Fact]
    public Task Mhz19b() => Gives(Stop.Mhz19b, OnSerial(new Mhz19bModel(Clock)).Co2Ppm = 1234);

    [Fact]
    public async Task Modbus_with_even_parity_and_a_transmitter_that_stays_on_to_the_last_bit()
    {
        ModbusModel server = OnSerial(new ModbusModel(Clock));
        server.Output.BaudRate = 9600;
        server.HoldingRegisters[9] = 54_321;
        long released = 0;
        Wiring.Watch(Pins.TransmitEnable, pulledUp: false, high => released = high ? long.MaxValue : Clock.Microseconds);

        await Gives(Stop.Modbus, 54_321);

        // A server may answer after three and a half characters: 4,010 µs at 9,600 baud.
        Assert.Equal((8, 'E', 1), (Wiring.Serial.LastFormat.DataBits, Wiring.Serial.LastFormat.Parity, Wiring.Serial.LastFormat.StopBits));
        Assert.InRange(released - Wiring.Serial.LastSentMicroseconds, 0, 4010);
    }

    [Fact]
    public async Task Mpu6050_empties_a_FIFO_of_more_than_255_bytes()
    {
        OnI2c(new Mpu6050Model(Clock)).SetAcceleration(0, 0, -1.5);

        Findings found = await Run(Stop.Mpu6050);

        Assert.True(14 * found.Number("count") > 255, $"Only {found["count"]} samples came.");
        Assert.Equal(-1.5, found.Number("value"), 0.001);
    }

    [Fact]
    public async Task Nmea_keeps_a_whole_burst_while_the_app_is_busy()
    {
        OnSerial(new NmeaModel(Clock)).LatitudeDegrees = -33.8568;

        Findings found = await Run(Stop.Nmea);

        // RMC, VTG, GGA, GSA, two GSV, GLL and ZDA, as Nmea.SentenceKind numbers them.
        Assert.Equal("2 6 1 4 5 5 3 7", found["kinds"]);
        Assert.Equal(-33.8568, found.Number("value"), 0.0001);
    }

    [Theory]
    [InlineData(Stop.Pms5003)]
    [InlineData(Stop.Pms5003Listener)]
    public Task Pms5003(Stop stop) => Gives(stop, OnSerial(new Pms5003Model(Clock)).Pm2_5 = 17);

    [Fact]
    public Task Scd4x() => Gives(Stop.Scd4x, OnI2c(new Scd4xModel(Clock)).Co2Ppm = 876);

    [Fact]
    public Task Sht3x() => Gives(Stop.Sht3x, OnI2c(new Sht3xModel(Clock)).HumidityPercent = 63.5, 0.01);

    [Theory]
    [InlineData(Stop.Ssd1306OnI2c)]
    [InlineData(Stop.Ssd1306OnSpi)]
    public async Task Ssd1306_shows_the_picture(Stop stop)
    {
        var panel = new Ssd1306Model(Clock);
        _ = stop == Stop.Ssd1306OnI2c ? OnI2c(panel) : OnSpi(panel);
        Wiring.Watch(Pins.DataCommand, pulledUp: false, panel.DataCommandPin.Write);

        await Run(stop);

        (int X, int Y)[] pixels = [.. Enumerable.Range(0, 128 * 64).Select(i => (i % 128, i / 128))];
        Assert.Equal(pixels.Where(pixel => pixel.Y is >= 3 and < 23 || pixel == (127, 63)), pixels.Where(pixel => panel.IsLit(pixel.X, pixel.Y)));
    }

    [Fact]
    public async Task Sx127x_sends_and_receives_the_longest_packet_by_its_interrupt_pin()
    {
        Sx127xModel radio = OnSpi(new Sx127xModel(new Sx127xAir(Clock)));
        Wiring.Inputs[Pins.Interrupt] = radio.Dio0;
        byte[] heard = [.. Findings.Pattern(255).Reverse()];
        OnCue(() =>
        {
            long due = Clock.Milliseconds + 200;
            Board.EachMillisecond = () =>
            {
                if (Clock.Milliseconds >= due)
                {
                    radio.Hear(heard);
                    Board.EachMillisecond = null;
                }
            };
        });

        Findings found = await Run(Stop.Sx127x);

        Assert.Equal(Findings.Pattern(255), radio.LastSent);
        Assert.Equal(Findings.Digest(heard), found.Number("digest"));
    }

    [Fact]
    public Task Tca9548a()
    {
        Tca9548aModel multiplexer = OnI2c(new Tca9548aModel(Clock));
        multiplexer.Channel(4).Attach(new Sht3xModel(Clock) { HumidityPercent = 20 });
        multiplexer.Channel(5).Attach(new Sht3xModel(Clock) { HumidityPercent = 80 });
        return Gives(Stop.Tca9548a, 80, 0.01);
    }

    private async Task Gives(Stop stop, double expected, double tolerance = 0) => Assert.Equal(expected, (await Run(stop)).Number("value"), tolerance);
}
