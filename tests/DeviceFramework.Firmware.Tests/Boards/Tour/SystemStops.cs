using System;
using System.Device.I2c;
using System.Device.Spi;
using System.Threading;
using static DeviceFramework.Firmware.Tests.Program;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Several chips together, and the firmware's limits.</summary>
internal static class SystemStops
{
    public static void Run(Stop stop)
    {
        switch (stop)
        {
            case Stop.Station:
                RunStation();
                break;
            case Stop.LongI2c:
                PrintFailure("read", () => I2c(0x50).WriteRead(new byte[2], 0, 2, new byte[256], 0, 256));
                PrintFailure("write", () => I2c(0x50).Write(new byte[300], 0, 300));
                break;
            case Stop.LongSpi:
                MoveMuchOverSpi();
                break;
            case Stop.GivenDevices:
                TakeOverDevices();
                break;
            case Stop.MissingPort:
                PrintFailure("missing", () => new NmeaOnSerial(new SerialConnection("COM9")).Read());
                PrintFailure("missingAtStart", () => _ = new Bno055OnSerial(new SerialConnection("COM9")));
                OpenPortTwice();
                break;
            case Stop.Threads:
                ShareBusBetweenThreads();
                break;
            case Stop.Edges:
                ReportEdges();
                break;
            case Stop.Waits:
                Cue();
                SystemClock.Instance.Wait(10);
                Cue();
                DigitalPin.Input(Pins.Interrupt).WaitFor(true, 25);
                Cue();
                break;
        }
    }

    private static void RunStation()
    {
        var bus = new SharedI2cBus(address => I2c(address));
        var multiplexer = bus.AddMultiplexer(0x70, connection => new Tca9548aOnI2c(connection));
        var barometer = new RecoveringBarometer(bus.Connect());
        var meter = new Ina219OnI2c(bus.Connect(), shuntOhms: 0.1, maxAmperes: 2);
        var hygrometer = new Sht3xOnI2c(multiplexer.Channel(2).Connect());
        var thermometer = new Bme280OnSpi(Spi(Pins.FirstSelect));
        var accelerometer = new Adxl345OnSpi(Spi(Pins.SecondSelect)).EnterMeasuring();

        void ReadOthers(string when)
        {
            Print(when + ".amperes", meter.Read().Amperes);
            Print(when + ".humidity", hygrometer.Read().HumidityPercent);
            Print(when + ".x", accelerometer.Read().X);
        }

        Print("first.pascals", barometer.Read().Pascals);
        Print("first.celsius", thermometer.Read().Celsius);
        ReadOthers("first");

        Cue();
        PrintFailure("unplugged", () => barometer.Read());
        Print("unplugged.celsius", thermometer.Read().Celsius);
        ReadOthers("unplugged");

        Cue();
        Thread.Sleep(10);
        Print("replugged.pascals", barometer.Read().Pascals);

        barometer.Dispose();
        thermometer.Dispose();
        ReadOthers("disposed");
    }

    // At each cue the test turns the pin over. Only every third level holds for long.
    private static void ReportEdges()
    {
        for (int debounce = 0; debounce <= 40; debounce += 40)
        {
            string edges = "";
            using var pin = EdgePin.Input(Pins.Interrupt, debounceMilliseconds: debounce);
            pin.Rose += () => edges += "R";
            pin.Fell += () => edges += "F";
            PrintFailure("sameLine" + debounce, () => EdgePin.Input(Pins.Interrupt - 16));
            for (int change = 1; change <= 6; change++)
            {
                Cue();
                Thread.Sleep(change % 3 == 0 ? 100 : 10);
            }

            Print("edges" + debounce, edges);
        }
    }

    private static void MoveMuchOverSpi()
    {
        SpiConnection chip = Spi();
        byte[] bytes = Pattern(40_000);
        byte[] reply = new byte[700];
        chip.WriteRead(bytes, 0, 3, reply, 0, reply.Length);
        int before = Digest(reply, reply.Length);
        chip.Write(bytes, 0, bytes.Length);
        chip.Write(bytes, 39_990, 10);
        Print("reply", before);
        Print("replyAfterWrites", Digest(reply, reply.Length));
        chip.Read(reply, 0, 2);
    }

    private static void TakeOverDevices()
    {
        var device = new SpiDevice(new SpiConnectionSettings(Pins.SpiBus, Pins.FirstSelect) { Mode = SpiMode.Mode3 });
        var accelerometer = new Adxl345OnSpi(new SpiConnection(device)).EnterMeasuring();
        var barometer = new Bme280OnI2c(I2c());
        var hygrometer = new Sht3xOnI2c(new I2cConnection(new I2cDevice(new I2cConnectionSettings(Pins.I2cBus, 0x44))));
        for (int round = 0; round < 2; round++)
        {
            nanoFramework.Runtime.Native.GC.Run(true);
            GC.WaitForPendingFinalizers();
            Print("celsius", barometer.Read().Celsius);
            Print("humidity", hygrometer.Read().HumidityPercent);
            Print("x", accelerometer.Read().X);
            new System.Device.Gpio.GpioController().Dispose();
        }
    }

    private static void OpenPortTwice()
    {
        var first = new Mhz19bOnSerial(Serial());
        first.Read();
        PrintFailure("second", () => new Mhz19bOnSerial(Serial()).Read());
        nanoFramework.Runtime.Native.GC.Run(true);
        GC.WaitForPendingFinalizers();
        Print("value", first.Read().Co2Ppm);
    }

    // At 100 kHz these reads are long enough for the firmware to let other threads run meanwhile.
    private static void ShareBusBetweenThreads()
    {
        var memory = new I2cConnection(Pins.I2cBus, 0x50, I2cBusSpeed.StandardMode);
        var barometer = new Bme280OnI2c(I2c());
        bool isDone = false;
        var other = new Thread(() =>
        {
            while (!isDone)
            {
                memory.Reopen();
                barometer.Read();
            }
        });
        other.Start();

        byte[] bytes = new byte[240];
        for (int round = 0; round < 10; round++)
        {
            memory.WriteRead(new byte[2], 0, 2, bytes, 0, bytes.Length);
            Print("digest" + round, Digest(bytes, bytes.Length));
        }

        isDone = true;
        other.Join();
    }
}
