using DeviceFramework.Models;
using DeviceFramework.NanoConnections.Tests;
using DeviceFramework.Simulation;

namespace DeviceFramework.Firmware.Tests;

/// <summary>The connections' ways round the STM32 firmware's faults, which docs/targets.md lists.</summary>
public sealed class QuirkTests : TourTests
{
    [Fact]
    public async Task An_I2C_transfer_of_over_255_bytes_is_refused_and_nothing_is_sent()
    {
        OnI2c(new At24cModel(Clock));

        Findings found = await Run(Stop.LongI2c);

        Assert.Contains("an STM32 cannot move 256 bytes", found["read"]);
        Assert.Contains("an STM32 cannot move 300 bytes", found["write"]);
        Assert.Equal(0, Wiring.I2c.Transfers);
    }

    [Fact]
    public async Task SPI_transfers_of_any_length_are_exact_and_overwrite_nothing()
    {
        CountingChip chip = OnSpi(new CountingChip(Clock));
        byte[] sent = Findings.Pattern(40_000);

        Findings found = await Run(Stop.LongSpi);

        Assert.Equal([[.. sent[..3], .. new byte[700]], sent, sent[39_990..], [0, 0]], chip.Frames);
        Assert.Equal(Findings.Digest(Enumerable.Range(3, 700).Select(place => (byte)place)), found.Number("reply"));
        Assert.Equal(found["reply"], found["replyAfterWrites"]);
    }

    [Fact]
    public async Task Devices_that_the_app_opened_are_taken_over_and_outlive_a_collection()
    {
        OnI2c(new Bme280Model(Clock) { Celsius = 31 });
        OnI2c(new Sht3xModel(Clock) { HumidityPercent = 44 });
        OnSpi(new Adxl345Model(Clock) { X = 0.5 });

        Findings found = await Run(Stop.GivenDevices);

        Assert.Equal(31, found.Number("celsius"), 0.01);
        Assert.Equal(44, found.Number("humidity"), 0.01);
        Assert.Equal(0.5, found.Number("x"), 0.005);
    }

    [Fact]
    public async Task A_port_that_is_missing_or_in_use_gives_our_error_and_harms_no_other()
    {
        OnSerial(new Mhz19bModel(Clock) { Co2Ppm = 777 });

        Findings found = await Run(Stop.MissingPort);

        Assert.All(["missing", "missingAtStart"], name => Assert.StartsWith("ConnectionException: Serial port COM9: check its name", found[name]));
        Assert.Contains("that nothing else has it open", found["second"]);
        Assert.Equal(777, found.Number("value"));
    }

    [Fact]
    public async Task A_thread_that_reopens_waits_for_the_transfer_of_another()
    {
        OnI2c(new Bme280Model(Clock));
        OnI2c(new At24cModel(Clock)).Poke(0, Findings.Pattern(240));

        Findings found = await Run(Stop.Threads);

        Assert.All(Enumerable.Range(0, 10), round => Assert.Equal(Findings.Digest(Findings.Pattern(240)), found.Number($"digest{round}")));
    }

    [Fact]
    public async Task A_wait_and_a_pins_time_out_last_as_long_as_asked_by_the_boards_time()
    {
        List<long> cues = [];
        for (int cue = 0; cue < 3; cue++)
        {
            OnCue(() => cues.Add(Clock.Microseconds));
        }

        await Run(Stop.Waits);

        Assert.InRange(cues[1] - cues[0], 10_000, 13_000);
        Assert.InRange(cues[2] - cues[1], 25_000, 32_000);
    }

    [Fact]
    public async Task Edges_are_reported_in_turn_and_debounced()
    {
        var wire = new SimulatedPin(Clock, high: true);
        Wiring.Inputs[Pins.Interrupt] = wire;
        for (int cue = 0; cue < 12; cue++)
        {
            OnCue(() => wire.Write(!wire.Read()));
        }

        Findings found = await Run(Stop.Edges);

        Assert.Equal("FRFRFR", found["edges0"]);
        Assert.Equal("FR", found["edges40"]);
        Assert.Contains("interrupt line", found["sameLine0"], StringComparison.Ordinal);
    }
}
