using System;
using DeviceFramework;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

ModesAndRecovery();
SharedBus();
Streams();
BoardConnections();
Console.WriteLine("The station has finished.");

static void ModesAndRecovery()
{
    var chip = new Bme280Model { Celsius = -12.5, Pascals = 98_700 };
    var spi = new SimulatedSpiConnection(chip);
    var counters = new Counters();
    using var barometer = new Barometer(spi, new Locking(), new AutoRecovery(), new Retry(), new Tracing(), counters);

    spi.Faults.Inject(Fault.Refuse);
    Console.WriteLine($"Forced: {barometer.Read().Celsius:F1} C after {counters.Retries} retry");

    barometer.SetFilter(Bme280.Filter.X4);
    barometer.EnterNormal();
    spi.Unplug();
    Report("Unplugged", () => barometer.Read());
    spi.PlugIn();
    Console.WriteLine($"Recovered: {barometer.Read().Pascals / 100:F0} hPa, cycling {chip.IsCycling}");
}

static void SharedBus()
{
    var wires = new SimulatedI2cBus();
    var switchChip = new Tca9548aModel(wires.Clock);
    wires.Attach(switchChip);
    switchChip.Channel(0).Attach(new Sht3xModel(wires.Clock) { HumidityPercent = 35 });
    switchChip.Channel(5).Attach(new Sht3xModel(wires.Clock) { HumidityPercent = 80 });

    using var bus = new SharedI2cBus(address => new SimulatedI2cConnection(wires, address));
    I2cMultiplexer multiplexer = bus.AddMultiplexer(0x70, connection => new Switch(connection));
    using var indoors = new Hygrometer(multiplexer.Channel(0).Connect());
    using var outdoors = new Hygrometer(multiplexer.Channel(5).Connect());
    Console.WriteLine($"Humidity: {indoors.Read().HumidityPercent:F0} % in, {outdoors.EnterPeriodic().Read().HumidityPercent:F0} % out");
}

static void Streams()
{
    using var dust = new DustSensor(new SimulatedSerialConnection(new Pms5003Model { Pm2_5 = 17 }));
    Console.WriteLine($"PM2.5: {dust.Read().Pm2_5} active, {dust.EnterPassive().Read().Pm2_5} passive");

    var server = new ModbusModel();
    server.HoldingRegisters[9] = 54_321;
    using var meter = new Meter(new SimulatedSerialConnection(server));
    Console.WriteLine($"Register 9: {meter.ReadHoldingRegisters(unit: 1, address: 9, count: 1)[0]}");
}

// The virtual device has a clock but no buses: their native methods throw.
static void BoardConnections()
{
    long start = SystemClock.Instance.Milliseconds;
    SystemClock.Instance.Wait(50);
    Console.WriteLine($"The clock has run: {SystemClock.Instance.Milliseconds - start >= 40}");

    Report("I2C", () => new I2cConnection(1, 0x76).Write([1], 0, 1));
    Report("SPI", () => new SpiConnection(1, 5).Write([1], 0, 1));
    Report("Serial", () => new SerialConnection("COM2").Write([1], 0, 1));
    Report("GPIO", () => DigitalPin.Output(2));
}

static void Report(string name, Action action)
{
    try
    {
        action();
    }
    catch (ConnectionException error)
    {
        Console.WriteLine($"{name} failed: {error.Message}");
    }
}

[PolicyBundle(typeof(Locking), typeof(AutoRecovery), typeof(Retry))]
internal static class Unattended;

[Aggregate(typeof(ISpiConnection), typeof(Bme280), typeof(Unattended), typeof(Tracing), typeof(Counters))]
internal sealed partial class Barometer;

[Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
internal sealed partial class Switch : II2cSwitch;

[Aggregate(typeof(II2cConnection), typeof(Sht3x), typeof(Retry))]
internal sealed partial class Hygrometer;

[Aggregate(typeof(ISerialConnection), typeof(Pms5003))]
internal sealed partial class DustSensor;

[Aggregate(typeof(ISerialConnection), typeof(Modbus), typeof(Locking))]
internal sealed partial class Meter;
