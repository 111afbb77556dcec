namespace DeviceFramework.Recording;

/// <summary>The event for each call of a pulse connection. What could not be read back is refused.</summary>
internal static class PulseEvents
{
    public static RecordedEvent Defaults(bool idleHigh, int quietMicroseconds, int carrierHertz)
    {
        PulseArguments.CheckDefaults(idleHigh, quietMicroseconds, carrierHertz);
        return new(RecordedCall.PulseDefaults) { Arguments = new[] { idleHigh ? 1 : 0, quietMicroseconds, carrierHertz } };
    }

    public static RecordedEvent Send(int[] microseconds, int offset, int count)
    {
        PulseArguments.CheckTrain(microseconds, offset, count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, RecordingFormat.MaxWidths);
        return new(RecordedCall.SendPulses) { Arguments = microseconds.AsMemory(offset, count) };
    }

    public static RecordedEvent SendBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds)
    {
        PulseArguments.CheckBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, RecordingFormat.MaxTransferBytes);
        return new(RecordedCall.SendPulseBits)
        {
            Written = buffer.AsMemory(offset, count),
            Arguments = new[] { zeroNanoseconds, oneNanoseconds, periodNanoseconds },
        };
    }

    public static RecordedEvent Measure(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        PulseArguments.CheckMeasurement(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, RecordingFormat.MaxWidths);
        return new(RecordedCall.MeasurePulses) { Arguments = new[] { triggerMicroseconds, count, timeoutMilliseconds } };
    }
}
