using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class AggregateTests
{
    internal delegate void Counted(int count);

    internal interface ILevel
    {
        int ReadLevel();
    }

    [TestMethod]
    public static void The_connection_gets_its_address_from_the_traits_and_is_closed_with_the_aggregate()
    {
        I2cRadio radio = ModeTests.Open(out SimulatedI2cConnection bus);
        Assert.AreEqual(0x20, bus.Address);
        Assert.IsFalse(bus.IsDisposed);

        radio.Dispose();

        Assert.IsTrue(bus.IsDisposed);
    }

    [TestMethod]
    public static void A_constructor_that_fails_names_the_address_and_closes_the_connection()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile(), address: 0x21);

        var error = (ConnectionException)Expect.Throws(typeof(ConnectionException), () => _ = new I2cRadio(bus));

        Assert.IsTrue(error.Kind == ConnectionErrorKind.AddressNotAcknowledged);
        Assert.Contains("0x21", error.Message);
        Assert.IsTrue(bus.IsDisposed);
    }

    [TestMethod]
    public static void A_block_of_registers_that_names_no_framework_type_is_a_connection()
    {
        var block = new MappedRegisters();
        block.Values[Radio.Level] = 42;

        using var radio = new MappedRadio(block);

        Assert.AreEqual(42, ((ILevel)radio).ReadLevel());
        Assert.AreEqual(1, block.Values[Radio.Gain]);
    }

    [TestMethod]
    public static void External_traits_make_a_connection_of_a_type_with_other_names()
    {
        var wire = new TheirWire();
        using var lamp = new WireLamp(wire);

        lamp.Dim(0x40);

        Assert.AreEqual(0x40, wire.Last);
    }

    [TestMethod]
    public static void Properties_events_and_every_kind_of_parameter_are_forwarded()
    {
        using var counter = new BusCounter(new SimulatedI2cConnection(new RegisterFile()), step: 3);
        int heard = 0;
        int total = 10;
        counter.Changed += count => heard = count;

        counter.Add();
        counter.Add(times: 2);
        counter.Take(ref total, out bool any);

        Assert.AreEqual(9, heard);
        Assert.AreEqual(19, total);
        Assert.IsTrue(any);
        Assert.AreEqual(0, counter.Count);
    }

    [TestMethod]
    public static void A_refusal_is_false_for_TryWrite_and_any_other_failure_is_thrown()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        using var counter = new BusCounter(bus, step: 1);

        bus.Faults.Inject(Fault.Refuse);
        Assert.IsFalse(counter.IsAwake());
        Assert.IsTrue(counter.IsAwake());
        Expect.Failure(Fault.Stall, bus, () => counter.IsAwake());
    }

    [TestMethod]
    public static void TryWrite_is_made_from_Write_for_a_connection_that_lacks_it()
    {
        var wire = new FailingWire();
        using var counter = new WireCounter(wire, step: 1);

        Assert.IsFalse(counter.IsAwake());
        wire.Kind = ConnectionErrorKind.Timeout;
        Expect.Throws(typeof(ConnectionException), () => counter.IsAwake());
    }

    [TestMethod]
    public static void The_logic_waits_on_its_pin_if_it_has_one_and_on_the_connection_s_clock_if_not()
    {
        var bus = new SimulatedI2cConnection(new RegisterFile());
        var ready = new SimulatedPin(bus.Clock);
        using var wired = new BusCounter(bus, 1, ready);
        using var unwired = new BusCounter(bus, 1);
        ready.WriteAfter(7, high: true);

        Assert.AreEqual(7L, wired.MillisecondsUntilReady());
        Assert.AreEqual(60_000L, unwired.MillisecondsUntilReady());
    }

    [TestMethod]
    public static void A_dialect_stands_between_the_logic_and_its_bus()
    {
        var bus = new SimulatedSpiConnection(new RegisterFile());
        var select = new SimulatedPin(bus.Clock);
        using var display = new SpiDisplay(bus, select);

        Expect.Traffic("W 40 AF", bus, display.TurnOn);
        Assert.IsTrue(select.Read());
    }

    internal sealed class MappedRegisters
    {
        public int[] Values { get; } = new int[32];

        public int ReadRegister(int address) => Values[address];

        public void WriteRegister(int address, int value) => Values[address] = value;
    }

    internal sealed class TheirWire
    {
        public int Last { get; private set; }

        public void Put(byte value) => Last = value;
    }

    internal sealed class FailingWire
    {
        public ConnectionErrorKind Kind = ConnectionErrorKind.AddressNotAcknowledged;

        public void Write(byte[] buffer, int offset, int count) => throw new ConnectionException(Kind, "It failed.");
    }

    internal static class TheirWireTraits
    {
        public static void Write(TheirWire connection, byte[] buffer, int offset, int count) => connection.Put(buffer[offset + count - 1]);
    }

    internal sealed class Counter(Counter.IPort port, int step, Counter.IReady? ready = null)
    {
        public event Counted Changed;

        public interface IPort
        {
            long Milliseconds { get; }

            bool TryWrite(byte[] buffer, int offset, int count);

            void Wait(int milliseconds);
        }

        public interface IReady
        {
            bool WaitFor(bool high, int timeoutMilliseconds);
        }

        public int Count { get; private set; }

        public void Add(int times = 1)
        {
            Count += times * step;
            Changed?.Invoke(Count);
        }

        public void Take(ref int total, out bool any)
        {
            any = Count > 0;
            total += Count;
            Count = 0;
        }

        public bool IsAwake() => port.TryWrite([0], 0, 1);

        public long MillisecondsUntilReady()
        {
            long start = port.Milliseconds;
            if (ready == null || !ready.WaitFor(true, 100))
            {
                port.Wait(60_000);
            }

            return port.Milliseconds - start;
        }

        public static class Traits
        {
            public static class I2c
            {
                public const int Address = 0x20;
            }
        }
    }

    internal sealed class Display(Display.IPort port)
    {
        public interface IPort
        {
            void WriteCommand(byte command);
        }

        public void TurnOn() => port.WriteCommand(0xAF);

        public sealed class SpiDialect(SpiDialect.IPort port, SpiDialect.ISelect select)
        {
            public interface IPort
            {
                void Write(byte[] buffer, int offset, int count);
            }

            public interface ISelect
            {
                void Write(bool high);
            }

            public void WriteCommand(byte command)
            {
                select.Write(true);
                port.Write([0x40, command], 0, 2);
            }
        }

        public static class Traits
        {
            public static class Spi;
        }
    }

    [Aggregate(typeof(MappedRegisters), typeof(Radio), Bus = "I2c")]
    internal sealed partial class MappedRadio : ILevel;

    [Aggregate(typeof(TheirWire), typeof(RecoveryTests.Lamp), ConnectionTraits = typeof(TheirWireTraits))]
    internal sealed partial class WireLamp;

    [Aggregate(typeof(II2cConnection), typeof(Counter))]
    internal sealed partial class BusCounter;

    [Aggregate(typeof(FailingWire), typeof(Counter))]
    internal sealed partial class WireCounter;

    [Aggregate(typeof(ISpiConnection), typeof(Display))]
    internal sealed partial class SpiDisplay;
}
