using DeviceFramework.Captures;
using DeviceFramework.Recording;

namespace DeviceFramework.Cli;

/// <summary>Reads an I2C recording as a capture, since the driver has come to make a transfer that the recording lacks.</summary>
internal static class OlderRecording
{
    /// <summary>The recording's measurements, decoded by a driver that has the plan's settings and talks to the chip's model.</summary>
    public static IEnumerable<Row> Read(string path, SensorPlan plan, CancellationToken cancellation)
    {
        using RecordingReader reader = RecordingFile.Open(path);
        using var capture = Capture.Of(Transfers(reader), path);
        Playback playback = plan.Device.Play(capture, plan, addresses: []);
        using var sensor = new Sensor(plan, playback.Connection, new Tracing(_ => { }), new GarbageCounter(), new FieldTrace(plan.Device.Driver, note: null));
        while (playback.Feed.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new Row(sensor.Read());
        }
    }

    // A recording is of one chip, so the address does not matter.
    private static IEnumerable<I2cTransfer> Transfers(RecordingReader reader)
    {
        while (reader.Read() is { } call)
        {
            bool isAcknowledged = call is { Refused: false, Error: null };
            if (!call.Written.IsEmpty)
            {
                yield return new I2cTransfer(address: 0, isRead: false, call.Written.ToArray(), isAcknowledged);
            }

            if (!call.Read.IsEmpty)
            {
                yield return new I2cTransfer(address: 0, isRead: true, call.Read.ToArray(), isAcknowledged);
            }
        }
    }
}
