namespace DeviceFramework;

/// <summary>Turns looks at a pin into debounced edges: a new level counts once it has held for the whole time.</summary>
/// <param name="high">The level to start from.</param>
internal sealed class EdgeFilter(bool high)
{
    private const long Never = long.MaxValue;

    /// <summary>The level that the last edge led to.</summary>
    public bool IsHigh { get; private set; } = high;

    /// <summary>When the other level will have held for long enough; <see cref="long.MaxValue"/> unless the pin is at it.</summary>
    public long DueMicroseconds { get; private set; } = Never;

    /// <summary>Notes the level that the pin has now.</summary>
    public void See(bool high, long nowMicroseconds, int debounceMilliseconds)
    {
        if (high == IsHigh)
        {
            DueMicroseconds = Never;
        }
        else if (DueMicroseconds == Never)
        {
            DueMicroseconds = nowMicroseconds + (debounceMilliseconds * 1000L);
        }
    }

    /// <summary>Whether an edge is due. If so, <see cref="IsHigh"/> has changed.</summary>
    public bool TakeEdge(long nowMicroseconds)
    {
        if (nowMicroseconds < DueMicroseconds)
        {
            return false;
        }

        DueMicroseconds = Never;
        IsHigh = !IsHigh;
        return true;
    }
}
