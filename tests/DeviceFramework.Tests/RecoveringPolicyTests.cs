using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

/// <summary>The two policies that call Recover by themselves.</summary>
public partial class RecoveringPolicyTests
{
    private readonly RadioChip _chip = new();

    [Theory]
    [InlineData(ConnectionErrorKind.Disconnected, "reopen w2=11 w2=22 w0=00 r3 r3")]
    [InlineData(ConnectionErrorKind.AddressNotAcknowledged, "w2=11 w2=22 w0=00 r3 r3")]
    [InlineData(ConnectionErrorKind.Timeout, "r3 r3")]
    public void After_the_device_was_gone_the_next_operation_brings_it_back(ConnectionErrorKind kind, string expected)
    {
        var device = new Healing(_chip);
        device.Set(2, 0x22);
        _chip.Fail(kind: kind);
        Assert.Throws<ConnectionException>(() => device.Get(3));
        _chip.TakeLog();

        _ = device.Get(3) + device.Get(3);

        Assert.Equal(expected, _chip.TakeLog());
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void Other_trouble_is_recovered_from_unless_the_operation_has_worked_in_between(bool worksInBetween, int recoveries)
    {
        var recovery = new AutoRecovery();
        var device = new Healing(_chip, new Locking(), recovery);
        for (int round = 0; round < 2; round++)
        {
            _chip.Fail(kind: ConnectionErrorKind.Other);
            Assert.Throws<ConnectionException>(() => device.Get(3));
            device.Set(4, 1);
            if (worksInBetween)
            {
                device.Get(3);
            }
        }

        Assert.Equal(recoveries, recovery.Recoveries);
    }

    [Fact]
    public void A_failed_switch_does_not_leave_the_mode_unknown_for_good()
    {
        var device = new Healing(_chip);
        _chip.Fail(kind: ConnectionErrorKind.Other);
        Assert.Throws<ConnectionException>(device.EnterFsk);
        Assert.Throws<InvalidOperationException>(device.Modem);

        Assert.Equal("Fsk", device.Modem());
    }

    [Fact]
    public void A_switch_that_fails_in_a_recovery_is_still_the_mode_asked_for()
    {
        var device = new Healing(_chip);
        _chip.Fail(kind: ConnectionErrorKind.AddressNotAcknowledged);
        _chip.Fail(kind: ConnectionErrorKind.AddressNotAcknowledged);
        Assert.Throws<ConnectionException>(() => device.Get(3));
        Assert.Throws<ConnectionException>(device.EnterFsk);

        Assert.Equal("Fsk", device.Modem());
    }

    [Fact]
    public void An_apps_own_mistakes_cause_no_recovery()
    {
        var recovery = new AutoRecovery();
        var device = new Healing(_chip, new Locking(), recovery);

        Assert.All(Enumerable.Range(0, 3), _ => Assert.Throws<InvalidOperationException>(device.Modem));

        Assert.Equal(0, recovery.Recoveries);
    }

    [Fact]
    public void A_recovery_that_fails_is_tried_again_and_reopens_if_it_met_a_disconnect()
    {
        var recovery = new AutoRecovery();
        var device = new Healing(_chip, new Locking(), recovery);
        _chip.TakeLog();
        _chip.Fail(kind: ConnectionErrorKind.AddressNotAcknowledged);
        _chip.Fail(kind: ConnectionErrorKind.Disconnected);
        _chip.Fail(kind: ConnectionErrorKind.Other);

        Assert.All(Enumerable.Range(0, 3), _ => Assert.Throws<ConnectionException>(() => device.Get(3)));
        device.Get(3);

        Assert.Equal(("r3! w2=11! reopen! reopen w2=11 w2=11 w0=00 r3", 1), (_chip.TakeLog(), recovery.Recoveries));
    }

    [Fact]
    public void A_policy_with_state_serves_one_aggregate()
    {
        var recovery = new AutoRecovery();
        _ = new Healing(_chip, new Locking(), recovery);

        Assert.Contains("make one for each", Assert.Throws<InvalidOperationException>(() => new Healing(new RadioChip(), new Locking(), recovery)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_power_is_on_only_during_an_operation_which_finds_the_settings_in_place(bool activeHigh)
    {
        var supply = new Supply(_chip, activeHigh);
        var device = new Switched(_chip, new PowerPin(supply, startUpMilliseconds: 4, activeHigh));
        Assert.Equal("wait4 w2=11 w0=00", _chip.TakeLog());
        device.Set(2, 0x22);
        _chip.TakeLog();

        device.GetMany(2, 1);

        Assert.Equal(("wait4 w2=11 w2=22 w0=00 r2", "on off on off on off"), (_chip.TakeLog(), supply.ToString()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void The_power_goes_off_when_start_up_or_the_operation_fails(int after)
    {
        var supply = new Supply(_chip, true);
        var device = new Switched(_chip, new PowerPin(supply));
        _chip.Fail(after);

        Assert.Throws<ConnectionException>(() => device.Get(3));
        Assert.Equal("on off on off", supply.ToString());
    }

    [Fact]
    public void The_power_can_be_kept_on_for_a_run_of_operations()
    {
        var supply = new Supply(_chip, true);
        var power = new PowerPin(supply) { StayOn = true };
        var device = new Switched(_chip, power);
        _chip.TakeLog();

        device.Get(3);
        Assert.Equal(("r3", "on"), (_chip.TakeLog(), supply.ToString()));
        power.StayOn = false;
        Assert.Equal("on off", supply.ToString());
    }

    private sealed class Supply(RadioChip chip, bool activeHigh) : IOutputPin
    {
        private readonly List<string> _levels = [];

        public void Write(bool high)
        {
            _levels.Add(high == activeHigh ? "on" : "off");
            chip.LosePower();
        }

        public override string ToString() => string.Join(" ", _levels);
    }

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Locking), typeof(AutoRecovery))]
    private sealed partial class Healing;

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Locking), typeof(PowerPin))]
    private sealed partial class Switched;
}
