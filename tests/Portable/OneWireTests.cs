using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static class OneWireTests
{
    [TestMethod]
    public static void A_ROM_code_has_the_CRC_of_the_makers_example()
    {
        Assert.IsTrue(OneWireChipModel.MakeRom(0x02, 0x01B81C) == 0xA200000001B81C02);
        Exception error = Expect.Throws(typeof(ArgumentException), () => _ = new SimulatedOneWireConnection(new SimulatedOneWireBus(), 0x021CB801000000A2));
        Assert.Contains("0x021CB801000000A2", error.Message);
    }

    [TestMethod]
    public static void The_only_chip_on_a_wire_needs_no_ROM_code()
    {
        using var wire = new SimulatedOneWireConnection(new WireThermometer());

        Assert.IsTrue(wire.ResetWire());
        Expect.Traffic("W BE R 50 05 4B 46 7F FF 0C 10 1C", wire, () => wire.WriteRead([WireThermometer.ReadScratchpad], 0, 1, new byte[9], 0, 9));
    }

    [TestMethod]
    public static void A_search_finds_each_chip_once_or_only_those_with_an_alarm()
    {
        var bus = new SimulatedOneWireBus();
        using var wire = new SimulatedOneWireConnection(bus);
        Assert.AreEqual(0, wire.Search(alarmsOnly: false).Length);
        bus.Attach(new WireThermometer(bus.Clock, WireThermometer.Fourth));
        bus.Attach(new WireThermometer(bus.Clock, WireThermometer.First));
        Assert.AreEqual(0, wire.Search(alarmsOnly: true).Length);
        bus.Attach(new WireThermometer(bus.Clock, WireThermometer.Third) { IsAlarming = true });

        ulong[] all = wire.Search(alarmsOnly: false);
        ulong[] alarming = wire.Search(alarmsOnly: true);

        Assert.IsTrue(all.Length == 3 && all[0] == WireThermometer.First && all[1] == WireThermometer.Third && all[2] == WireThermometer.Fourth);
        Assert.IsTrue(alarming.Length == 1 && alarming[0] == WireThermometer.Third);
    }

    [TestMethod]
    public static void A_command_reaches_only_the_connections_chip_and_a_bit_tells_when_it_is_done()
    {
        var bus = new SimulatedOneWireBus();
        using SimulatedOneWireConnection first = Add(bus, WireThermometer.First), second = Add(bus, WireThermometer.Second);

        second.SelectChip();
        second.Write([WireThermometer.Convert], 0, 1);
        Assert.IsFalse(second.ReadBit());
        Expect.Throws(typeof(InvalidOperationException), first.SelectChip);
        second.Wait(750);
        Assert.IsTrue(second.ReadBit());
        second.ReleaseWire();

        Assert.AreEqual(0x0550, Temperature(first));
        Assert.AreEqual(0x0191, Temperature(second));
        Assert.Contains("SelectChip", Expect.Throws(typeof(InvalidOperationException), () => second.ReadBit()).Message);
    }

    [TestMethod]
    public static void An_empty_wire_and_a_short_circuit_are_told_apart()
    {
        var bus = new SimulatedOneWireBus();
        using var wire = new SimulatedOneWireConnection(bus);
        Assert.IsFalse(wire.ResetWire());
        var absent = (ConnectionException)Expect.Throws(typeof(ConnectionException), () => Temperature(wire));
        Assert.IsTrue(absent.Kind == ConnectionErrorKind.AddressNotAcknowledged && !absent.MayHaveLanded);

        bus.IsHeldLow = true;

        Assert.Contains("short circuit", Expect.Throws(typeof(ConnectionException), () => wire.ResetWire()).Message);
        Assert.Contains("short circuit", Expect.Throws(typeof(ConnectionException), () => Temperature(wire)).Message);
        Assert.Contains("short circuit", Expect.Throws(typeof(ConnectionException), () => wire.Search(false)).Message);
    }

    [TestMethod]
    public static void A_failure_frees_a_held_wire_and_no_part_of_the_command_can_be_repeated()
    {
        var bus = new SimulatedOneWireBus();
        using SimulatedOneWireConnection first = Add(bus, WireThermometer.First), second = Add(bus, WireThermometer.Second);
        first.SelectChip();

        Assert.IsTrue(Expect.Failure(Fault.Refuse, first, () => first.Write([WireThermometer.Convert], 0, 1)).MayHaveLanded);

        Assert.AreEqual(0x0550, Temperature(second));
        Assert.Contains("this command failed", Expect.Throws(typeof(ConnectionException), () => Temperature(first)).Message);
        first.ReleaseWire();
        Assert.AreEqual(0x0550, Temperature(first));
    }

    [TestMethod]
    public static void Faults_flip_a_bit_and_cut_a_command()
    {
        using var wire = new SimulatedOneWireConnection(new WireThermometer());
        wire.SelectChip();
        wire.Faults.Inject(Fault.FlipBit);
        Assert.IsFalse(wire.ReadBit());
        wire.ReleaseWire();

        wire.Faults.Inject(Fault.CutFrame, position: 2);
        Expect.Throws(typeof(ConnectionException), () => wire.Write([WireThermometer.WriteScratchpad, 0x11, 0x22, 0x1F], 0, 4));

        Expect.Traffic("W BE R 50 05 11 46", wire, () => wire.WriteRead([WireThermometer.ReadScratchpad], 0, 1, new byte[4], 0, 4));
    }

    private static SimulatedOneWireConnection Add(SimulatedOneWireBus bus, ulong rom)
    {
        bus.Attach(new WireThermometer(bus.Clock, rom));
        return new SimulatedOneWireConnection(bus, rom);
    }

    private static int Temperature(SimulatedOneWireConnection wire)
    {
        byte[] bytes = [WireThermometer.ReadScratchpad, 0];
        wire.WriteRead(bytes, 0, 1, bytes, 0, 2);
        return (bytes[1] << 8) | bytes[0];
    }
}
