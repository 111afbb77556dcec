using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static class PinTests
{
    [TestMethod]
    public static void Edges_come_at_their_moment_during_any_wait_on_the_clock()
    {
        var clock = new VirtualClock();
        var pin = new SimulatedPin(clock);
        var log = new EdgeLog(pin);

        pin.WriteAfter(7, true);
        new SimulatedStreamConnection(clock).Wait(10);
        pin.Write(true);
        pin.WriteAfter(5, false);
        Assert.IsFalse(new SimulatedPin(clock).WaitFor(true, 10));
        pin.Rose -= log.Rose;
        pin.Write(true);

        Assert.AreEqual("rose 7;fell 15;", log.Text);
        Assert.AreEqual(20L, pin.Milliseconds);
    }

    [TestMethod]
    public static void A_debounced_edge_comes_once_the_level_has_held()
    {
        var pin = new SimulatedPin { DebounceMilliseconds = 20 };
        var log = new EdgeLog(pin);

        pin.Write(true);
        pin.Wait(19);
        pin.Write(false);
        pin.Wait(1);
        pin.Write(true);
        pin.WriteAfter(30, false);
        pin.Wait(100);

        Assert.AreEqual("rose 40;fell 70;", log.Text);
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => pin.DebounceMilliseconds = -1);
    }

    [TestMethod]
    public static void A_model_drives_edges_and_volts()
    {
        var model = new Ramp();
        var log = new EdgeLog(new SimulatedPin(model, () => model.Volts >= 3));
        var analog = new SimulatedAnalogPin(model, () => model.Volts);

        analog.Wait(5);

        Assert.AreEqual("rose 3;", log.Text);
        Assert.AreEqual(5, (int)analog.ReadVolts());
        Expect.Throws(typeof(InvalidOperationException), () => analog.SetVolts(1));
    }

    [TestMethod]
    public static void A_pwm_pin_holds_its_wave_and_refuses_one_that_cannot_be()
    {
        var pwm = new SimulatedPwmPin();
        var analog = new SimulatedAnalogPin(pwm.Clock);
        pwm.Written += () => analog.SetVolts(pwm.DutyCycle * 8);

        pwm.WritePwm(500, 0.75);
        pwm.Wait(4);
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => pwm.WritePwm(0, 0.5));
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => pwm.WritePwm(50, 50));
        Expect.Throws(typeof(ArgumentOutOfRangeException), () => pwm.WritePwm(50, double.NaN));

        Assert.AreEqual(1500, (int)pwm.HighMicroseconds);
        Assert.AreEqual(1, pwm.Writes);
        Assert.AreEqual(6, (int)analog.ReadVolts());
        Assert.AreEqual(4L, analog.Milliseconds);
    }

    private sealed class EdgeLog
    {
        private readonly SimulatedPin _pin;

        public EdgeLog(SimulatedPin pin)
        {
            _pin = pin;
            pin.Rose += Rose;
            pin.Fell += () => Text += "fell " + _pin.Milliseconds + ";";
        }

        public string Text { get; private set; } = "";

        public void Rose() => Text += "rose " + _pin.Milliseconds + ";";
    }

    /// <summary>Its output gains a volt each millisecond.</summary>
    private sealed class Ramp() : ChipModel(null)
    {
        public double Volts { get; private set; }

        protected override void Reset() => Volts = 0;

        protected override void Update() => Volts = Now / 1000;
    }
}
