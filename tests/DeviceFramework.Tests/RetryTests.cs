using DeviceFramework.Tests.Fakes;

namespace DeviceFramework.Tests;

public partial class RetryTests
{
    private readonly RadioChip _chip = new();
    private readonly Device _device;

    public RetryTests()
    {
        _device = new Device(_chip, new Retry(attempts: 4, firstDelayMilliseconds: 5, maxDelayMilliseconds: 12));
        _device.Set(1, 0);
        _chip.TakeLog();
    }

    [Fact]
    public void It_is_bounded_and_backs_off()
    {
        for (int i = 0; i < 5; i++)
        {
            _chip.Fail();
        }

        Assert.Throws<ConnectionException>(() => _device.Get(3));
        Assert.Equal("r3! wait5 r3! wait10 r3! wait12 r3!", _chip.TakeLog());
    }

    [Theory]
    [InlineData("read", true)]
    [InlineData("burst that ends before a clear-on-read register", true)]
    [InlineData("cached write", true)]
    [InlineData("clear-on-read", false)]
    [InlineData("burst over a clear-on-read register", false)]
    [InlineData("fifo", false)]
    [InlineData("uncached write", false)]
    [InlineData("burst write", false)]
    [InlineData("trigger", false)]
    public void What_may_have_landed_is_repeated_only_where_the_traits_allow(string what, bool isRepeated)
    {
        Action operation = what switch
        {
            "read" => () => _device.Get(9),
            "burst that ends before a clear-on-read register" => () => _device.GetMany(6, 2),
            "cached write" => () => _device.Set(2, 1),
            "clear-on-read" => () => _device.Get(8),
            "burst over a clear-on-read register" => () => _device.GetMany(6, 3),
            "fifo" => () => _device.GetMany(12, 2),
            "uncached write" => () => _device.Set(3, 1),
            "burst write" => () => _device.SetMany(12, 1, 2),
            _ => _device.Trigger,
        };

        _chip.Fail(lands: true);
        Assert.Equal(isRepeated, Record.Exception(operation) == null);
        Assert.Equal(isRepeated ? 3 : 1, _chip.TakeLog().Split(' ').Length);

        // What never reached the chip is always safe.
        _chip.Fail(kind: ConnectionErrorKind.AddressNotAcknowledged);
        operation();
        Assert.Contains("! wait5 ", _chip.TakeLog());
    }

    [Fact]
    public void A_driver_that_declares_nothing_has_nothing_repeated_that_may_have_landed()
    {
        var device = new Undeclared(_chip);
        _chip.Fail();

        Assert.Throws<ConnectionException>(() => device.SetLevel(1));
    }

    [Fact]
    public void A_disconnect_is_not_retried()
    {
        _chip.Fail(kind: ConnectionErrorKind.Disconnected);

        Assert.Throws<ConnectionException>(() => _device.Get(3));
    }

    [Fact]
    public void The_delay_does_not_overflow()
    {
        Assert.True(new Retry(int.MaxValue, int.MaxValue, 7).ShouldRetry(new IOException(), 66, out int delay));
        Assert.Equal(7, delay);
    }

    [Fact]
    public void No_attempt_at_all_is_refused() => Assert.Equal("attempts", Assert.Throws<ArgumentOutOfRangeException>(() => new Retry(0)).ParamName);

    [Aggregate(typeof(RadioChip), typeof(Radio), typeof(Retry))]
    private sealed partial class Device;

    [Aggregate(typeof(RadioChip), typeof(RecoveryTests.Commanded), typeof(Retry))]
    private sealed partial class Undeclared;
}
