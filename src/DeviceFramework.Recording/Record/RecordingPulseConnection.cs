namespace DeviceFramework.Recording;

/// <summary>Records the traffic of a pulse connection. The file has format version 2.</summary>
/// <param name="connection">What to record.</param>
/// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
public sealed class RecordingPulseConnection(IPulseConnection connection, TextWriter output)
    : RecordingConnection(connection, output, RecordedBus.Pulse, RecordedSettings.None, RecordingFormat.Since(RecordedBus.Pulse)), IPulseConnection
{
    private readonly IPulseConnection _connection = connection;

    /// <inheritdoc/>
    public void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0) =>
        Record(PulseEvents.Defaults(idleHigh, quietMicroseconds, carrierHertz), () => _connection.UseDefaults(idleHigh, quietMicroseconds, carrierHertz));

    /// <inheritdoc/>
    public void SendPulses(int[] microseconds, int offset, int count) =>
        Record(PulseEvents.Send(microseconds, offset, count), () => _connection.SendPulses(microseconds, offset, count));

    /// <inheritdoc/>
    public void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds) => Record(
        PulseEvents.SendBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds),
        () => _connection.SendPulseBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds));

    /// <inheritdoc/>
    public int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        RecordedEvent e = PulseEvents.Measure(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);
        Record(e, () =>
        {
            int kept = _connection.MeasurePulses(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);
            e.Widths = microseconds.AsMemory(offset, kept);
        });
        return e.Widths.Length;
    }
}
