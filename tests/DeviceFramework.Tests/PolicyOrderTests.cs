using System.Reflection;

namespace DeviceFramework.Tests;

/// <summary>The shipped policies do their jobs in whatever order they are listed.</summary>
public class PolicyOrderTests
{
    private const int Gain = 1;

    private readonly Link _link = new();
    private readonly Dictionary<Type, object> _policies = [];
    private object _device;

    public static TheoryData<string> Orders => [.. Aggregates.Select(type => type.Name)];

    private static Type[] Aggregates => typeof(PolicyPairs).GetNestedTypes(BindingFlags.NonPublic);

    [Fact]
    public void Every_ordered_pair_is_tried()
    {
        string[] shipped = [.. typeof(Locking).Assembly.GetExportedTypes().Where(type => !type.IsNested && type.BaseType == typeof(object)).Select(type => type.Name)];

        Assert.Empty(shipped.SelectMany(first => shipped.Where(second => second != first).Select(second => $"{first}Then{second}")).Except(Aggregates.Select(type => type.Name)));
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void After_an_absence_and_a_disconnect_the_device_works_with_its_setting(string order)
    {
        Make(order);
        Call("SetGain", 5);
        foreach (ConnectionErrorKind kind in new[] { ConnectionErrorKind.AddressNotAcknowledged, ConnectionErrorKind.Disconnected })
        {
            _link.Unplug(kind);
            Assert.All(Enumerable.Range(0, 3), _ => Assert.Throws<ConnectionException>(() => Call("Read")));
            _link.IsPluggedIn = true;
            if (!Has<AutoRecovery>())
            {
                _link.Reopen();
                Call("Recover");
            }

            Assert.Equal(5, Call("Read"));
        }

        Assert.Equal(!Has<PowerPin>(), _link.HasPower);
        Assert.Equal(Has<AutoRecovery>() ? 2 : 0, Has<AutoRecovery>() ? ((AutoRecovery)_policies[typeof(AutoRecovery)]).Recoveries : 0);
        Assert.Equal(Has<Locking>(), _link.WasAlwaysLocked);
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void A_chip_that_is_absent_at_first_stops_the_constructor_unless_the_start_is_late(string order)
    {
        _link.Unplug(ConnectionErrorKind.AddressNotAcknowledged);
        Exception failure = Record.Exception(() => Make(order));
        Assert.Equal(Has<StartOnFirstUse>() ? null : typeof(ConnectionException), failure?.GetType());
        if (failure == null)
        {
            Assert.Throws<ConnectionException>(() => Call("Read"));
            _link.IsPluggedIn = true;
            Assert.Equal(1, Call("Read"));
        }

        Assert.Equal(!Has<PowerPin>(), _link.HasPower);
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void After_Dispose_nothing_is_touched(string order)
    {
        Make(order);
        Call("Dispose");
        int touches = _link.Touches;

        Call("Dispose");
        Assert.Throws<ObjectDisposedException>(() => Call("Read"));

        Assert.Equal(touches, _link.Touches);
        Assert.False(Monitor.IsEntered(_link));
    }

    private bool Has<T>() => _policies.ContainsKey(typeof(T));

    private object Call(string method, params object[] arguments) =>
        _device.GetType().GetMethod(method).Invoke(_device, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private void Make(string order)
    {
        ConstructorInfo constructor = Aggregates.Single(type => type.Name == order).GetConstructors().MaxBy(each => each.GetParameters().Length);
        object[] policies = [.. constructor.GetParameters().Skip(1).Select(parameter => _policies[parameter.ParameterType] = MakePolicy(parameter.ParameterType))];
        _link.HasPower = !Has<PowerPin>();
        _device = constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [_link, .. policies], null);
    }

    private object MakePolicy(Type type) => type.Name switch
    {
        nameof(Locking) => new Locking(_link),
        nameof(PowerPin) => new PowerPin(_link),
        nameof(Retry) => new Retry(),
        nameof(Tracing) => new Tracing(_ => _link.Touch()),
        _ => Activator.CreateInstance(type),
    };

    public sealed class Amplifier(Amplifier.IPort port)
    {
        public interface IPort
        {
            int ReadRegister(int address);

            void WriteRegister(int address, int value);
        }

        public void Initialize() => port.WriteRegister(Gain, 1);

        public void SetGain(int gain) => port.WriteRegister(Gain, gain);

        public int Read() => port.ReadRegister(0);

        public static class Traits
        {
            public static class Cached
            {
                public const int Gain = PolicyOrderTests.Gain;
            }
        }
    }

    /// <summary>A connection, the chip on it, and the chip's supply pin. The chip reads as its gain, and loses that with its power.</summary>
    public sealed class Link : IOutputPin
    {
        private int _gain;
        private bool _isBroken;

        public bool IsPluggedIn { get; set; } = true;

        public bool HasPower { get; set; }

        public int Touches { get; private set; }

        public bool WasAlwaysLocked { get; private set; } = true;

        public void Unplug(ConnectionErrorKind kind) => (IsPluggedIn, _isBroken, _gain) = (false, kind == ConnectionErrorKind.Disconnected, 0);

        public void Write(bool high)
        {
            Touch();
            (HasPower, _gain) = (high, high ? _gain : 0);
        }

        public int ReadRegister(int address)
        {
            Reach();
            return _gain;
        }

        public void WriteRegister(int address, int value)
        {
            Reach();
            _gain = value;
        }

        public void Reopen() => _isBroken &= !IsPluggedIn;

        public void Wait(int milliseconds) => Touch();

        public void Dispose() => Touches++;

        public void Touch()
        {
            Touches++;
            WasAlwaysLocked &= Monitor.IsEntered(this);
        }

        private void Reach()
        {
            Touch();
            if (_isBroken || !IsPluggedIn || !HasPower)
            {
                throw new ConnectionException(_isBroken ? ConnectionErrorKind.Disconnected : ConnectionErrorKind.AddressNotAcknowledged, "No chip.") { MayHaveLanded = false };
            }
        }
    }
}
