namespace DeviceFramework.Tests.Fakes;

/// <summary>A started radio with no policy, and an empty log.</summary>
public abstract class RadioTest
{
    protected RadioTest()
    {
        Device = new PlainRadio(Chip);
        Chip.TakeLog();
    }

    protected RadioChip Chip { get; } = new();

    protected PlainRadio Device { get; }

    protected string Traffic(Action action)
    {
        Chip.TakeLog();
        action();
        return Chip.TakeLog();
    }

    protected void Failing(Action action, int after = 0, bool lands = false)
    {
        Chip.Fail(after, lands);
        Assert.Throws<ConnectionException>(action);
    }
}
