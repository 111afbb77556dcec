using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class OpenPortTests
{
    [TestMethod]
    public static void A_connection_and_a_logic_share_members_of_their_own_and_policies_see_the_calls()
    {
        var counters = new Counters();
        string trace = "";
        using var gauge = new PneumaticGauge(new AirLine { Failures = 1 }, new Retry(), counters, new Tracing(line => trace += line + "\n"));

        Assert.AreEqual(47, gauge.Measure());

        Assert.AreEqual("2 1 1", $"{counters.Transfers} {counters.Errors} {counters.Retries}");
        Assert.Contains("PneumaticGauge:   Puff\nPneumaticGauge:   TrySniff\n", trace);
    }

    [TestMethod]
    public static void Such_a_call_is_not_repeated_if_it_may_have_landed()
    {
        var line = new AirLine { Failures = 1, FailuresLand = true };
        using var gauge = new PneumaticGauge(line, new Retry(), new Counters(), new Tracing(_ => { }));

        Expect.Throws(typeof(ConnectionException), () => gauge.Measure());

        Assert.AreEqual(1, line.Puffs);
    }

    [TestMethod]
    public static void Drivers_over_a_driver_keep_to_its_virtual_clock_and_leave_a_lent_one_open()
    {
        var chip = new RegisterFile();
        chip.Poke(Radio.Level, 7);
        var bus = new SimulatedI2cConnection(chip);
        using var radio = new I2cRadio(bus);
        var first = new LentSquelch(radio);
        var second = new LentSquelch(radio);

        Assert.AreEqual("7 after 60000 ms", first.Listen(60_000));
        first.Dispose();

        Assert.AreEqual("7 after 5 ms", second.Listen(5));
        Assert.AreEqual(60_005L, bus.Milliseconds);
    }

    [TestMethod]
    public static void Time_passes_through_three_layers_and_the_top_one_closes_them_all()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        var top = new SquelchOverSquelch(new OwningSquelch(new I2cRadio(bus)));

        Assert.AreEqual("0 after 60000 ms", top.Listen(60_000));
        top.Dispose();

        Assert.IsTrue(bus.IsDisposed);
    }

    [TestMethod]
    public static void Each_block_has_its_own_copy_and_gets_its_own_settings_back()
    {
        var bus = new SimulatedI2cBus();
        RegisterFile accelerometer = new(bus.Clock, 0x19), magnetometer = new(bus.Clock, 0x1E);
        bus.Attach(accelerometer);
        bus.Attach(magnetometer);
        using var compass = new Compass(new SimulatedI2cConnection(bus, 0x19));
        compass.Set(0, 0x20, 0x57);
        compass.Set(5, 0x01, 0x10);
        Assert.AreEqual(0, compass.Get(5, 0x20));
        accelerometer.PowerCycle();
        magnetometer.PowerCycle();

        compass.Recover();

        Assert.AreEqual("87 0 0 16", $"{accelerometer.Peek(0x20)} {accelerometer.Peek(0x01)} {magnetometer.Peek(0x20)} {magnetometer.Peek(0x01)}");
        Assert.AreEqual(0x57, compass.Get(0, 0x20));
    }

    [TestMethod]
    public static void A_chip_with_only_pins_needs_no_connection()
    {
        var pins = new LampPins();
        using var lamp = new DimmedLamp(pins, pins, pins);

        pins.Press();

        Assert.AreEqual("1000 Hz 50%", pins.Wave);
        Assert.AreEqual(60_000L, pins.Milliseconds);
    }

    [Aggregate(typeof(AirLine), typeof(Gauge), typeof(Retry), typeof(Counters), typeof(Tracing))]
    private sealed partial class PneumaticGauge;

    [Aggregate(typeof(I2cRadio), typeof(Squelch), LeaveOpen = true)]
    private sealed partial class LentSquelch;

    [Aggregate(typeof(I2cRadio), typeof(Squelch))]
    private sealed partial class OwningSquelch;

    [Aggregate(typeof(OwningSquelch), typeof(Squelch))]
    private sealed partial class SquelchOverSquelch;

    [Aggregate(typeof(II2cConnection), typeof(TwoInOne))]
    private sealed partial class Compass;

    [Aggregate(typeof(NoConnection), typeof(Lamp))]
    private sealed partial class DimmedLamp;

    private sealed class AirLine
    {
        public int Failures;
        public bool FailuresLand;
        public int Puffs;

        public int Offset { get; } = 5;

        public void Puff(int millibars)
        {
            Puffs += millibars / 42;
            if (Failures-- > 0)
            {
                throw new ConnectionException(ConnectionErrorKind.Other, "The valve stuck.") { MayHaveLanded = FailuresLand };
            }
        }

        public bool TrySniff(out int millibars)
        {
            millibars = 42;
            return Puffs > 0;
        }
    }

    private sealed class Gauge(Gauge.IPort port)
    {
        public interface IPort
        {
            int Offset { get; }

            void Puff(int millibars);

            bool TrySniff(out int millibars);
        }

        public int Measure()
        {
            port.Puff(42);
            return port.TrySniff(out int millibars) ? millibars + port.Offset : -1;
        }
    }

    private sealed class Squelch(Squelch.IPort port)
    {
        public interface IPort
        {
            long Milliseconds { get; }

            int ReadLevel();

            void Wait(int milliseconds);
        }

        public int ReadLevel() => port.ReadLevel();

        public string Listen(int milliseconds)
        {
            long start = port.Milliseconds;
            port.Wait(milliseconds);
            long waited = port.Milliseconds - start;
            return $"{port.ReadLevel()} after {waited} ms";
        }
    }

    private sealed class TwoInOne(TwoInOne.IPort port)
    {
        public interface IPort
        {
            void SelectBlock(int block);

            int ReadRegister(int address);

            void WriteRegister(int address, int value);
        }

        public void Set(int block, int address, int value)
        {
            port.SelectBlock(block);
            port.WriteRegister(address, value);
        }

        public int Get(int block, int address)
        {
            port.SelectBlock(block);
            return port.ReadRegister(address);
        }

        public static class Traits
        {
            public static class Cached
            {
                public const int Control = 0x20;
                public const int Gain = 0x01;
            }
        }
    }

    /// <summary>A minute after its button is pressed, it follows its knob.</summary>
    private sealed class Lamp
    {
        public Lamp(IPort port, IButtonPin button, IKnobPin knob, ILightPin light) => button.Fell += () =>
        {
            port.Wait(60_000);
            light.WritePwm(1000, knob.ReadVolts() / 3);
        };

        public interface IPort
        {
            void Wait(int milliseconds);
        }

        public interface IButtonPin
        {
            event Action Fell;
        }

        public interface IKnobPin
        {
            double ReadVolts();
        }

        public interface ILightPin
        {
            void WritePwm(double hertz, double dutyCycle);
        }
    }

    private sealed class LampPins : IEdgePin, IAnalogPin, IPwmPin, IClock
    {
        public string Wave = "";

        public event Action Rose;

        public event Action Fell;

        public long Milliseconds { get; private set; }

        public void Press()
        {
            Fell?.Invoke();
            Rose?.Invoke();
        }

        public bool Read() => true;

        public bool WaitFor(bool high, int timeoutMilliseconds) => high;

        public double ReadVolts() => 1.5;

        public void WritePwm(double hertz, double dutyCycle) => Wave = $"{(int)hertz} Hz {(int)(dutyCycle * 100)}%";

        public void Wait(int milliseconds) => Milliseconds += milliseconds;
    }
}
