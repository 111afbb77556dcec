using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

/// <summary>When an aggregate calls a user's own policies.</summary>
public partial class HookOrderTests
{
    private readonly List<string> _calls = [];
    private readonly RadioChip _chip = new();
    private readonly Inner _inner;
    private readonly Device _device;

    public HookOrderTests()
    {
        _inner = new Inner(_calls);
        _device = new Device(_chip, new Outer(_calls), _inner);
    }

    [Fact]
    public void Start_up_is_one_operation() => Assert.Equal(["outer(Initialize", "inner(", "inner)", "outer)"], _calls);

    [Fact]
    public void A_switch_inside_an_operation_is_not_another() => Assert.Equal("outer(SetAsleep inner( inner) outer)", Calls(() => _device.SetAsleep(3, 1)));

    [Fact]
    public void A_views_guard_runs_inside_the_hooks()
    {
        var view = _device.EnterLoRa();
        _device.EnterSleep();

        Assert.Equal("outer(Detect inner( failed:InvalidOperationException inner) outer)", Calls(() => Assert.Throws<InvalidOperationException>(view.Detect)));
    }

    [Fact]
    public void A_policy_that_fails_to_begin_stops_the_operation_and_those_before_it_are_ended()
    {
        _inner.FailsIn = "inner(";
        _chip.TakeLog();

        Assert.Equal("outer(Set inner( failed:IOException outer)", Calls(() => Assert.Throws<IOException>(() => _device.Set(3, 1))));
        Assert.Equal("", _chip.TakeLog());
    }

    [Fact]
    public void A_policy_that_fails_to_end_does_not_keep_the_others_from_it()
    {
        _inner.FailsIn = "inner)";

        Assert.Equal("outer(Set inner( inner) outer)", Calls(() => Assert.Throws<IOException>(() => _device.Set(3, 1))));
    }

    [Fact]
    public void A_missing_policy_is_refused_and_the_connection_closed()
    {
        Assert.Equal("inner", Assert.Throws<ArgumentNullException>(() => new Device(_chip, new Outer([]), null)).ParamName);
        Assert.True(_chip.IsDisposed);
    }

    private string Calls(Action action)
    {
        _calls.Clear();
        action();
        return string.Join(" ", _calls);
    }

    private sealed class Outer(List<string> calls)
    {
        public void BeforeOperation(string operation) => calls.Add("outer(" + operation);

        public void OperationFailed(Exception error) => calls.Add("failed:" + error.GetType().Name);

        public void AfterOperation() => calls.Add("outer)");
    }

    private sealed class Inner(List<string> calls)
    {
        public string FailsIn { get; set; }

        public void BeforeOperation() => Note("inner(");

        public void AfterOperation() => Note("inner)");

        private void Note(string call)
        {
            calls.Add(call);
            if (call == FailsIn)
            {
                throw new IOException();
            }
        }
    }

    [PolicyBundle(typeof(Outer), typeof(Inner), typeof(Both))]
    private static class Both;

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Both), typeof(Outer))]
    private sealed partial class Device;
}
