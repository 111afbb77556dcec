using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

public class ModeTests : RadioTest
{
    [Fact]
    public void Start_up_initialises_and_enters_the_first_mode()
    {
        Assert.Equal("w2=11 w0=00", Traffic(() => _ = new PlainRadio(Chip)));
        Assert.Equal(PlainRadio.OperatingMode.Sleep, Device.Mode);
    }

    [Fact]
    public void Entering_the_current_mode_sends_nothing_and_gives_the_same_view()
    {
        var view = Device.EnterLoRa();

        Assert.Equal("", Traffic(() => Assert.Same(view, Device.EnterLoRa())));
    }

    [Fact]
    public void A_switch_exits_and_passes_through_the_mode_that_the_traits_name()
    {
        Assert.Equal("w0=01", Traffic(() => Device.EnterLoRa()));
        Assert.Equal("w9=01 w0=00 w0=02", Traffic(() => Device.EnterFsk()));
    }

    [Fact]
    public void A_shared_operation_goes_to_the_current_mode()
    {
        Device.EnterLoRa();
        Assert.Equal("LoRa", Device.Modem());
        Device.EnterFsk();
        Assert.Equal("Fsk", Device.Modem());
    }

    [Fact]
    public void An_operation_that_the_mode_lacks_names_what_it_needs() =>
        Assert.Equal("Modem needs mode LoRa or Fsk, but the mode is Sleep.", Assert.Throws<InvalidOperationException>(Device.Modem).Message);

    [Fact]
    public void A_stale_view_throws_and_sends_nothing_until_its_mode_is_back()
    {
        var loRa = Device.EnterLoRa();
        Device.EnterFsk();

        Assert.Equal("", Traffic(() => Assert.Equal("Detect needs mode LoRa, but the mode is Fsk.", Assert.Throws<InvalidOperationException>(loRa.Detect).Message)));
        Device.EnterLoRa();
        Assert.Equal("w10=01", Traffic(loRa.Detect));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_switch_that_fails_at_any_step_leaves_Unknown_and_the_next_works(int step)
    {
        Device.EnterLoRa();
        Failing(() => Device.EnterFsk(), after: step);

        Assert.Equal(PlainRadio.OperatingMode.Unknown, Device.Mode);
        Assert.EndsWith("the mode is Unknown.", Assert.Throws<InvalidOperationException>(Device.Modem).Message);
        Assert.Equal("w0=00 w0=01", Traffic(() => Device.EnterLoRa()));
    }

    [Fact]
    public void An_operation_can_switch_modes_for_good()
    {
        Device.EnterFsk();
        Device.PowerDown();
        Device.Recover();

        Assert.Equal(PlainRadio.OperatingMode.Sleep, Device.Mode);
    }

    [Fact]
    public void A_visit_comes_back_and_one_that_fails_is_undone_by_recovery()
    {
        Device.EnterFsk();
        Assert.Equal("w0=00 w3=07 w0=02", Traffic(() => Device.SetAsleep(3, 7)));

        Failing(() => Device.SetAsleep(3, 8), after: 1);
        Assert.Equal(PlainRadio.OperatingMode.Sleep, Device.Mode);
        Device.Recover();
        Assert.Equal((PlainRadio.OperatingMode.Fsk, 2), (Device.Mode, Chip[0]));
    }
}
