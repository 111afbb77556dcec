using System;

namespace DeviceFramework;

/// <summary>What generated ports share for limits, time-outs and fields.</summary>
public static class PortSupport
{
    /// <summary>A connection's <see cref="ITransferLimit.MaxTransferBytes"/>, or <see cref="int.MaxValue"/> if it has none.</summary>
    public static int LimitOf(object connection) => connection is ITransferLimit limit ? limit.MaxTransferBytes : int.MaxValue;

    /// <summary>The clock of a connection that may be an aggregate; null if time is the system's.</summary>
    public static IClock? ClockUnder(object? connection) => connection as IClock ?? (connection as IClockSource)?.ConnectionClock;

    /// <summary>The step of the clock that a connection's device uses. A clock that does not say is taken to be exact.</summary>
    /// <param name="connection">The connection.</param>
    /// <param name="systemStep">The step to give if the connection is not a clock.</param>
    public static int ClockStepOf(object? connection, int systemStep)
    {
        if (connection is IClockStep clock)
        {
            return clock.ClockStepMilliseconds;
        }

        return connection is IClock ? 0 : systemStep;
    }

    /// <summary>How long a polling loop has surely lasted. It is never less than <paramref name="waited"/>.</summary>
    /// <param name="waited">How long it is known to have lasted; 0 starts the timing.</param>
    /// <param name="start">The clock's reading at the start, which the loop keeps.</param>
    /// <param name="now">The clock's reading.</param>
    /// <param name="clockStep">The clock's <see cref="IClockStep.ClockStepMilliseconds"/>.</param>
    public static int Elapsed(int waited, ref long start, long now, int clockStep)
    {
        if (waited == 0)
        {
            start = now;
        }

        long byClock = now - start - clockStep;
        if (clockStep < 0 || byClock <= waited)
        {
            return waited;
        }

        return byClock < int.MaxValue ? (int)byClock : int.MaxValue;
    }

    /// <summary>The value of a register's field, shifted down.</summary>
    public static int FieldOf(int register, int mask) => (register & mask) >>> ShiftOf(mask);

    /// <summary>A value shifted into its field.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It does not fit.</exception>
    public static int BitsOf(int mask, int value)
    {
        int shift = ShiftOf(mask);
        if ((value & ~(mask >>> shift)) != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(value), "The value " + value.ToString() + " does not fit its field.");
        }

        return value << shift;
    }

    private static int ShiftOf(int mask)
    {
        for (int shift = 0; shift < 32; shift++)
        {
            if (((mask >> shift) & 1) != 0)
            {
                return shift;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(mask));
    }
}
