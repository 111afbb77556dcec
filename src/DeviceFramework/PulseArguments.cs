using System;

namespace DeviceFramework;

/// <summary>Checks the arguments of an <see cref="IPulseConnection"/>, so that every implementation refuses the same ones.</summary>
public static class PulseArguments
{
    private const int ShortestNanoseconds = 100;

    /// <summary>Checks those of <see cref="IPulseConnection.UseDefaults"/>.</summary>
    public static void CheckDefaults(bool idleHigh, int quietMicroseconds, int carrierHertz)
    {
        CheckBetween(quietMicroseconds, 100, 90_000, nameof(quietMicroseconds));
        if (carrierHertz != 0)
        {
            CheckBetween(carrierHertz, 2000, 1_000_000, nameof(carrierHertz));
            if (idleHigh)
            {
                throw new ArgumentOutOfRangeException(nameof(carrierHertz), "A carrier needs a line that rests low.");
            }
        }
    }

    /// <summary>Checks those of <see cref="IPulseConnection.SendPulses"/>.</summary>
    public static void CheckTrain(int[] microseconds, int offset, int count)
    {
        CheckRange(microseconds, offset, count);
        for (int i = offset; i < offset + count; i++)
        {
            if (microseconds[i] is < 1 or > 1_000_000)
            {
                throw new ArgumentOutOfRangeException(nameof(microseconds), "A width is from 1 to 1000000, but the one at " + i + " is " + microseconds[i] + ".");
            }
        }
    }

    /// <summary>Checks those of <see cref="IPulseConnection.SendPulseBits"/>.</summary>
    public static void CheckBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds)
    {
        CheckRange(buffer, offset, count);
        CheckBetween(periodNanoseconds, 2 * ShortestNanoseconds, 500_000, nameof(periodNanoseconds));
        CheckBetween(zeroNanoseconds, ShortestNanoseconds, periodNanoseconds - ShortestNanoseconds, nameof(zeroNanoseconds));
        CheckBetween(oneNanoseconds, ShortestNanoseconds, periodNanoseconds - ShortestNanoseconds, nameof(oneNanoseconds));
    }

    /// <summary>Checks those of <see cref="IPulseConnection.MeasurePulses"/>.</summary>
    public static void CheckMeasurement(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        CheckRange(microseconds, offset, count);
        CheckBetween(count, 1, int.MaxValue, nameof(count));
        CheckBetween(triggerMicroseconds, 0, 100_000, nameof(triggerMicroseconds));
        CheckBetween(timeoutMilliseconds, 0, int.MaxValue, nameof(timeoutMilliseconds));
    }

    private static void CheckRange(Array? array, int offset, int count)
    {
        if (array == null || offset < 0 || count < 0 || count > array.Length - offset)
        {
            throw new ArgumentOutOfRangeException(nameof(count), "The range lies outside the array.");
        }
    }

    private static void CheckBetween(int value, int least, int most, string name)
    {
        if (value < least || value > most)
        {
            throw new ArgumentOutOfRangeException(name, "It is " + value + ", but must be from " + least + " to " + most + ".");
        }
    }
}
