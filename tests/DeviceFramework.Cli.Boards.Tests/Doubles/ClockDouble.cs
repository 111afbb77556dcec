namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Time that passes only when a double says so.</summary>
internal sealed class ClockDouble : TimeProvider
{
    public long Milliseconds;

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => Milliseconds;
}
