using DeviceFramework.Models;
using DeviceFramework.NanoConnections.Tests;
using DeviceFramework.Portable;

namespace DeviceFramework.Firmware.Tests;

/// <summary>What the connections offer beyond plain reads and writes.</summary>
public sealed class BusTests : TourTests
{
    [Fact]
    public async Task Full_duplex_reads_during_each_byte_that_it_writes()
    {
        CountingChip chip = OnSpi(new CountingChip(Clock));

        Findings found = await Run(Stop.FullDuplex);

        Assert.Equal([Findings.Pattern(701)[1..], [9]], chip.Frames);
        Assert.Equal(Findings.Digest(Enumerable.Range(0, 700).Select(place => (byte)place)), found.Number("reply"));
    }

    [Fact]
    public async Task A_held_chip_select_makes_one_frame_while_other_threads_wait()
    {
        CountingChip chip = OnSpi(new CountingChip(Clock));
        CountingChip neighbour = OnSpi(new CountingChip(Clock), Pins.SecondSelect);
        OnI2c(new At24cModel(Clock));

        Findings found = await Run(Stop.HeldChipSelect);

        Assert.Equal(("nothing", "nothing"), (found["neighbour"], found["memory"]));
        Assert.Equal([[1, 2, 3, 0]], chip.Frames);
        Assert.Equal([[7]], neighbour.Frames);
        Assert.Equal(Findings.Digest([3, 1, 2]), found.Number("reply"));
    }

    [Fact]
    public async Task One_connection_reaches_a_second_address_and_a_changed_one()
    {
        OnI2c(new Bme280Model(Clock));
        OnI2c(new Mpu6050Model(Clock));

        Findings found = await Run(Stop.SecondAddress);

        // Each chip's identity register.
        Assert.Equal(("68", "60", "68"), (found["second"], found["own"], found["changed"]));
    }

    [Fact]
    public async Task OneWire_is_refused_and_on_repaired_firmware_our_search_finds_each_chip()
    {
        var wire = Wiring.OneWire.Bus;
        foreach (ulong rom in new[] { WireThermometer.First, WireThermometer.Second, WireThermometer.Third, WireThermometer.Fourth })
        {
            wire.Attach(new WireThermometer(wire.Clock, rom) { IsParasite = rom == WireThermometer.Fourth });
        }

        OnCue(InitializeOneWireSemaphores);
        OnCue(() => wire.IsHeldLow = true);

        Findings found = await Run(Stop.OneWire);

        Assert.StartsWith("NotSupportedException: 1-Wire", found["refused"]);
        Assert.NotEqual(4, found.Number("firmwareFinds"));
        Assert.Equal(4, found.Number("finds"));
        Assert.Equal($"1-Wire, ROM 0x{WireThermometer.Fourth:X16}", found["last"]);
        Assert.Equal("parasite", found["supply"]);
        Assert.Equal(Findings.Digest([0x50, 0x05, 0x4B, 0x46, 0x7F, 0xFF, 0x0C, 0x10, 0x1C]), found.Number("scratchpad"));
        Assert.Contains("short circuit", found["shorted"]);
    }

    // Does what onewire_lld.c leaves out; without it the first reset never returns. The driver's structure has its
    // UART's speed and three control words, its state, two buffers, and then the semaphores.
    private void InitializeOneWireSemaphores()
    {
        const uint RamStart = 0x2000_0000;
        const uint HalfDuplex = 8;
        Span<uint> ram = Board.Memory.Words(RamStart, 0x4000);
        int speed = ram.IndexOf<uint>([9600, 0, 0, HalfDuplex]);
        Assert.True(speed >= 0, "The 1-Wire driver was not found in RAM.");
        foreach (int semaphore in new[] { speed + 7, speed + 10 })
        {
            // An empty queue points to itself, both ways.
            ram.Slice(semaphore, 2).Fill(RamStart + (4 * (uint)semaphore));
        }
    }
}
