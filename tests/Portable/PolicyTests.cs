using System;
using System.Threading;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class PolicyTests
{
    [TestMethod]
    public static void Hooks_run_in_the_order_listed_and_back_again_also_when_the_operation_throws()
    {
        var story = new Story();
        using var radio = new Wrapped(Bus(), new Outer(story), new Inner(story));
        story.Text = "";

        radio.ReadLevel();
        Expect.Throws(typeof(InvalidOperationException), () => radio.Measure());

        Assert.AreEqual("([ReadLevel])([Measure])", story.Text);
    }

    [TestMethod]
    public static void Retry_repeats_a_transfer_with_a_growing_wait_and_then_gives_up()
    {
        SimulatedI2cConnection bus = Bus();
        using var radio = new Retrying(bus, new Retry(attempts: 3, firstDelayMilliseconds: 100), new Counters());
        bus.Faults.Inject(Fault.FailAfterLanding);

        Expect.Traffic("W 04 failed; W 04 R 00", bus, () => radio.ReadLevel());
        Assert.AreEqual(100L, bus.Milliseconds);

        bus.Unplug();
        Expect.Traffic("W 04 failed; W 04 failed; W 04 failed", bus, () => Expect.Throws(typeof(ConnectionException), () => radio.ReadLevel()));
        Assert.AreEqual(400L, bus.Milliseconds);
    }

    [TestMethod]
    public static void Retry_leaves_alone_a_write_that_may_have_landed_and_is_not_a_setting()
    {
        SimulatedI2cConnection bus = Bus();
        using var radio = new Retrying(bus);

        Expect.Traffic("W 01 01 failed", bus, () => Expect.Failure(Fault.FailAfterLanding, bus, () => radio.EnterReceive()));
    }

    [TestMethod]
    public static void Counters_count_transfers_bytes_errors_and_retries()
    {
        SimulatedI2cConnection bus = Bus();
        var counters = new Counters();
        using var radio = new Retrying(bus, new Retry(), counters);
        bus.Faults.Inject(Fault.Refuse);

        radio.ReadLevel();

        Assert.AreEqual("3 5 1 1 1", $"{counters.Transfers} {counters.BytesWritten} {counters.BytesRead} {counters.Errors} {counters.Retries}");
    }

    [TestMethod]
    public static void A_trace_has_names_for_operations_registers_and_modes()
    {
        string trace = "";
        using var radio = new Traced(Bus(), new Tracing(line => trace += line + "\n"));

        radio.SetGain(0x0A);
        radio.EnterReceive();

        Assert.Contains("Traced: SetGain\nTraced:   Gain (0x02) W 02 0A\n", trace);
        Assert.Contains("mode Idle -> Receive", trace);
    }

    [TestMethod]
    public static void AutoRecovery_reports_the_fault_and_restores_the_chip_before_the_next_operation()
    {
        SimulatedI2cConnection bus = Bus();
        using var radio = new SelfHealing(bus);
        radio.SetGain(5);

        Expect.Failure(Fault.Unplug, bus, () => radio.ReadLevel());
        bus.PlugIn();

        Expect.Traffic("W 02 01; W 02 05; W 01 00; W 04 R 00", bus, () => radio.ReadLevel());
    }

    [TestMethod]
    public static void PowerPin_powers_and_restores_the_chip_for_each_operation()
    {
        SimulatedI2cConnection bus = Bus();
        var power = new SimulatedPin(bus.Clock);
        using var radio = new Switched(bus, new PowerPin(power));
        radio.SetGain(5);
        string levels = "";
        power.Changed += high => levels += high ? "on " : "off";

        Expect.Traffic("W 02 01; W 02 05; W 01 00; W 04 R 00", bus, () => radio.ReadLevel());
        Assert.AreEqual("on off", levels);
    }

    [TestMethod]
    public static void Locking_holds_an_operation_back_while_another_thread_has_the_gate_and_frees_it_after_a_failure()
    {
        SimulatedI2cConnection bus = Bus();
        object gate = new();
        using var radio = new Locked(bus, new Locking(gate));
        Expect.Failure(Fault.Refuse, bus, () => radio.ReadLevel());
        TransferLog log = bus.StartLog();
        var other = new Thread(() => radio.SetGain(6));

        lock (gate)
        {
            other.Start();
            Assert.IsFalse(other.Join(50));
            radio.SetGain(5);
        }

        Assert.IsTrue(other.Join(60_000));
        Assert.AreEqual("W 02 05; W 02 06", log.ToString());
    }

    // Transfers take no time, so the clock shows only what a policy waited.
    private static SimulatedI2cConnection Bus()
    {
        var connection = new SimulatedI2cConnection(new RegisterFile());
        connection.Bus.Hertz = 0;
        return connection;
    }

    internal sealed class Story
    {
        public string Text = "";
    }

    internal sealed class Outer(Story story)
    {
        public void BeforeOperation() => story.Text += "(";

        public void AfterOperation() => story.Text += ")";
    }

    internal sealed class Inner(Story story)
    {
        public void BeforeOperation(string operation) => story.Text += "[" + operation;

        public void AfterOperation() => story.Text += "]";
    }

    [PolicyBundle(typeof(Retry), typeof(Counters))]
    internal static class Patient;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(Outer), typeof(Inner))]
    internal sealed partial class Wrapped;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(Patient))]
    internal sealed partial class Retrying;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(Tracing))]
    internal sealed partial class Traced;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(AutoRecovery))]
    internal sealed partial class SelfHealing;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(PowerPin))]
    internal sealed partial class Switched;

    [Aggregate(typeof(II2cConnection), typeof(Radio), typeof(Locking))]
    internal sealed partial class Locked;
}
