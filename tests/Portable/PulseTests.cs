using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class PulseTests
{
    [TestMethod]
    public static void A_driver_reaches_the_line_through_its_port_and_its_policies()
    {
        // 0x028C is 652.
        var line = new SimulatedPulseConnection(new PulseChip { Answer = PulseChip.Dht22([0x02, 0x8C, 0x01, 0x5F, 0xEE]) }) { MissedPulses = 1 };
        using var hygrometer = new Hygrometer(line);
        line.Faults.Inject(Fault.Refuse);

        Assert.AreEqual(652, hygrometer.ReadPermille());

        Assert.IsTrue(line.IdleHigh);
        Assert.AreEqual(200, line.QuietMicroseconds);
        Assert.AreEqual(2, line.Transfers);
    }

    [TestMethod]
    public static void A_trigger_is_answered_in_the_time_of_its_widths()
    {
        var chip = new PulseChip { Answer = [80, 90, 50], DelayMicroseconds = 30 };
        var line = new SimulatedPulseConnection(chip);
        line.UseDefaults(idleHigh: true, quietMicroseconds: 200);
        int[] widths = new int[5];

        Assert.AreEqual(3, line.MeasurePulses(1000, widths, 1, 4, 10));

        Assert.AreEqual("0 80 90 50 0 ", Text(widths));
        Assert.AreEqual(1000, (int)chip.Last[0]);
        Assert.AreEqual(1450L, chip.Clock.Microseconds);
    }

    [TestMethod]
    public static void A_train_ends_at_a_quiet_level_or_at_the_count_and_may_miss_its_start()
    {
        var line = new SimulatedPulseConnection(new PulseChip { Answer = [1, 2, 3, 4, 5, 10_000, 7] });
        int[] widths = new int[7];
        Assert.AreEqual(5, line.MeasurePulses(0, widths, 0, 7, 10));
        Assert.AreEqual(2, line.MeasurePulses(0, widths, 0, 2, 10));

        line.MissedPulses = 1;
        Assert.AreEqual(3, line.MeasurePulses(10, widths, 0, 7, 10));
        Assert.AreEqual(3, widths[0]);
    }

    [TestMethod]
    public static void Silence_and_a_late_train_give_no_widths()
    {
        var chip = new PulseChip();
        var line = new SimulatedPulseConnection(chip);
        Assert.AreEqual(0, line.MeasurePulses(0, new int[1], 0, 1, 5));
        chip.Answer = [5000];
        Assert.AreEqual(0, line.MeasurePulses(0, new int[1], 0, 1, 5));
        Assert.AreEqual(10L, line.Milliseconds);
        Assert.AreEqual(0, chip.Received.Count);
    }

    [TestMethod]
    public static void Trains_and_bits_reach_the_chip()
    {
        var chip = new PulseChip();
        var line = new SimulatedPulseConnection(chip);

        line.SendPulses([7, 9000, 4500, 560], 1, 3);
        Assert.AreEqual(4500, (int)chip.Last[1]);
        line.SendPulseBits([0xFF, 0x40], 1, 1, 250, 750, 1250);

        Assert.AreEqual(16, chip.Last.Length);
        Assert.AreEqual("250 1000 750 500 ", Text([(int)(chip.Last[0] * 1000), (int)(chip.Last[1] * 1000), (int)(chip.Last[2] * 1000), (int)(chip.Last[3] * 1000)]));
        Assert.AreEqual(14_070L, chip.Clock.Microseconds);
    }

    [TestMethod]
    public static void Faults_stop_cut_or_spoil_a_train()
    {
        var chip = new PulseChip { Answer = [70] };
        var line = new SimulatedPulseConnection(chip);
        int[] widths = new int[1];

        Assert.IsFalse(Expect.Failure(Fault.Refuse, line, () => line.SendPulses([10], 0, 1)).MayHaveLanded);
        Assert.AreEqual(0, chip.Received.Count);
        Assert.IsTrue(Expect.Failure(Fault.FailAfterLanding, line, () => line.MeasurePulses(10, widths, 0, 1, 5)).MayHaveLanded);
        Assert.AreEqual(1, chip.Received.Count);
        Assert.AreEqual(0, widths[0]);

        line.Faults.Inject(Fault.CutFrame, 0, 2);
        Expect.Throws(typeof(ConnectionException), () => line.SendPulses([10, 20, 30], 0, 3));
        Assert.AreEqual(2, chip.Last.Length);

        line.Faults.Inject(Fault.FlipWrittenBit);
        line.SendPulses([600], 0, 1);
        Assert.IsTrue(chip.Last[0] < 300);

        line.Faults.Inject(Fault.FlipBit);
        Assert.AreEqual(1, line.MeasurePulses(10, widths, 0, 1, 5));
        Assert.IsTrue(widths[0] < 35);
    }

    [TestMethod]
    public static void A_profile_refuses_what_its_target_cannot_do()
    {
        var line = new SimulatedPulseConnection(new PulseChip()) { Profile = TargetProfile.Stm32 };
        Assert.Contains("STM32", Expect.Throws(typeof(NotSupportedException), () => line.UseDefaults()).Message);

        line.Profile = TargetProfile.Linux;
        Assert.Contains("Linux", Expect.Throws(typeof(NotSupportedException), () => line.UseDefaults(carrierHertz: 38_000)).Message);
        Expect.Throws(typeof(NotSupportedException), () => line.SendPulseBits([1], 0, 1, 400, 800, 1250));
    }

    [TestMethod]
    public static void Bad_arguments_are_refused_before_anything_is_sent()
    {
        var line = new SimulatedPulseConnection(new PulseChip());
        Action[] misuses =
        [
            () => line.UseDefaults(quietMicroseconds: 90_001),
            () => line.UseDefaults(carrierHertz: 38),
            () => line.UseDefaults(idleHigh: true, carrierHertz: 38_000),
            () => line.SendPulses(null, 0, 0),
            () => line.SendPulses([10, 0], 0, 2),
            () => line.SendPulses([10], 1, 1),
            () => line.SendPulseBits([1], 0, 1, 400, 1250, 1250),
            () => line.MeasurePulses(-1, new int[1], 0, 1, 5),
            () => line.MeasurePulses(10, new int[1], 0, 0, 5),
            () => line.MeasurePulses(10, new int[1], 0, 1, -1),
        ];

        foreach (Action misuse in misuses)
        {
            Expect.Throws(typeof(ArgumentOutOfRangeException), misuse);
        }

        Assert.AreEqual(0, line.Transfers);
    }

    private static string Text(int[] widths)
    {
        string text = "";
        foreach (int width in widths)
        {
            text += width + " ";
        }

        return text;
    }

    [Aggregate(typeof(IPulseConnection), typeof(Dht22), typeof(Retry))]
    private sealed partial class Hygrometer;
}
