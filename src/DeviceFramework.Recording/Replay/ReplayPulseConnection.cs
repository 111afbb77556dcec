namespace DeviceFramework.Recording;

/// <summary>Stands in for the pulse connection that a recording was made on.</summary>
/// <param name="reader">The recording.</param>
public sealed class ReplayPulseConnection(RecordingReader reader) : ReplayConnection(reader, RecordedBus.Pulse), IPulseConnection
{
    /// <summary>Replays a file.</summary>
    public ReplayPulseConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <inheritdoc/>
    public void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0) =>
        Play(PulseEvents.Defaults(idleHigh, quietMicroseconds, carrierHertz));

    /// <inheritdoc/>
    public void SendPulses(int[] microseconds, int offset, int count) => Play(PulseEvents.Send(microseconds, offset, count));

    /// <inheritdoc/>
    public void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds) =>
        Play(PulseEvents.SendBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds));

    /// <inheritdoc/>
    public int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        ReadOnlyMemory<int> widths = Match(PulseEvents.Measure(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds)).Widths;
        widths.CopyTo(microseconds.AsMemory(offset, count));
        return widths.Length;
    }
}
