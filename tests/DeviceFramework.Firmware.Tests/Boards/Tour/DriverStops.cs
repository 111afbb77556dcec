using System.IO.Ports;
using System.Threading;
using DeviceFramework.Drivers;
using static DeviceFramework.Firmware.Tests.Program;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Each driver alone, on each of its buses.</summary>
internal static class DriverStops
{
    public static void Run(Stop stop)
    {
        switch (stop)
        {
            case Stop.Ads1115:
                Print("value", new Ads1115OnI2c(I2c()).Read(Ads1115.Input.Ain2).Volts);
                break;
            case Stop.Adxl345OnI2c:
                Print("value", new Adxl345OnI2c(I2c()).EnterMeasuring().Read().X);
                break;
            case Stop.Adxl345OnSpi:
                Print("value", new Adxl345OnSpi(Spi()).EnterMeasuring().Read().X);
                break;
            case Stop.At24c:
                CopyEeprom();
                break;
            case Stop.Bme280OnI2c:
                Print("value", new Bme280OnI2c(I2c()).Read().Celsius);
                break;
            case Stop.Bme280OnSpi:
                Print("value", new Bme280OnSpi(Spi()).Read().Celsius);
                break;
            case Stop.Bno055OnI2c:
                Print("value", new Bno055OnI2c(I2c()).Read().Orientation.HeadingDegrees);
                break;
            case Stop.Bno055OnSerial:
                Print("value", new Bno055OnSerial(Serial()).Read().Orientation.HeadingDegrees);
                break;
            case Stop.Ds3231:
                Print("value", new Ds3231OnI2c(I2c()).ReadTime().DayOfYear);
                break;
            case Stop.Ina219:
                Print("value", new Ina219OnI2c(I2c(), shuntOhms: 0.1, maxAmperes: 2).Read().Amperes);
                break;
            case Stop.Mcp23017:
                Print("value", new Mcp23017OnI2c(I2c()).ReadPin(9) ? 1 : 0);
                break;
            case Stop.Mcp23s17:
                Print("value", new Mcp23017OnSpi(Spi()).ReadPin(9) ? 1 : 0);
                break;
            case Stop.Mhz19b:
                Print("value", new Mhz19bOnSerial(Serial()).Read().Co2Ppm);
                break;
            case Stop.Modbus:
                var line = new SerialConnection(Pins.SerialPort, 9600, Parity.Even) { TransmitEnable = DigitalPin.Output(Pins.TransmitEnable) };
                Print("value", new ModbusOnSerial(line).ReadHoldingRegisters(unit: 1, address: 9, count: 1)[0]);
                break;
            case Stop.Mpu6050:
                EmptyFifo();
                break;
            case Stop.Nmea:
                ReadBurst();
                break;
            case Stop.Pms5003:
                Print("value", new Pms5003OnSerial(Serial()).Read().Pm2_5);
                break;
            case Stop.Pms5003Listener:
                Print("value", new Pms5003ListenerOnSerial(Serial()).Read().Pm2_5);
                break;
            case Stop.Scd4x:
                Print("value", new Scd4xOnI2c(I2c()).EnterPeriodic().Read().Co2Ppm);
                break;
            case Stop.Sht3x:
                Print("value", new Sht3xOnI2c(I2c()).Read().HumidityPercent);
                break;
            case Stop.Ssd1306OnI2c:
                var onI2c = new Ssd1306OnI2c(I2c());
                onI2c.FillRectangle(0, 3, 128, 20);
                onI2c.SetPixel(127, 63);
                onI2c.Show();
                break;
            case Stop.Ssd1306OnSpi:
                var onSpi = new Ssd1306OnSpi(Spi(), DigitalPin.Output(Pins.DataCommand));
                onSpi.FillRectangle(0, 3, 128, 20);
                onSpi.SetPixel(127, 63);
                onSpi.Show();
                break;
            case Stop.Sx127x:
                SendAndReceive();
                break;
            case Stop.Tca9548a:
                new Tca9548aOnI2c(I2c()).SelectChannel(5);
                Print("value", new Sht3xOnI2c(I2c()).Read().HumidityPercent);
                break;
        }
    }

    private static void CopyEeprom()
    {
        var eeprom = new At24cOnI2c(I2c(), At24c.Variant.At24c256);
        byte[] all = new byte[eeprom.CapacityBytes];
        eeprom.Read(0, all, 0, all.Length);
        Print("digest", Digest(all, all.Length));
        eeprom.Write(1000, all, 0, 300);
    }

    private static void EmptyFifo()
    {
        var imu = new Mpu6050OnI2c(I2c());
        var fifo = imu.EnterFifo();
        var readings = new Mpu6050.Reading[Mpu6050.FifoCapacity];
        Thread.Sleep(400);
        int count = fifo.ReadFifo(readings);
        Print("count", count);
        Print("value", readings[count - 1].AccelerationZG);
    }

    // A second's sentences come while the app is busy with something else.
    private static void ReadBurst()
    {
        var gps = new NmeaOnSerial(Serial());
        while (gps.ReadSentence().Kind != Nmea.SentenceKind.Zda)
        {
        }

        Thread.Sleep(1300);
        string kinds = "";
        for (int i = 0; i < 8; i++)
        {
            kinds += ((int)gps.ReadSentence(100).Kind).ToString() + " ";
        }

        Print("kinds", kinds.Trim());
        Print("value", gps.Read().LatitudeDegrees);
    }

    private static void SendAndReceive()
    {
        var radio = new Sx127xOnSpi(Spi(), 868_100_000, dio0Pin: DigitalPin.Input(Pins.Interrupt));
        radio.EnterLoRa();
        radio.Send(Pattern(Sx127x.MaxPayloadBytes));
        Cue();
        byte[] buffer = new byte[Sx127x.MaxPayloadBytes];
        Print("digest", radio.TryReceive(buffer, 3000, out Sx127x.Packet packet) ? Digest(buffer, packet.Length) : -1);
    }
}
