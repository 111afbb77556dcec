using DeviceFramework.Captures;

namespace DeviceFramework.Cli;

/// <summary>Each measurement of a capture. One that fails is reported, and the rest are still read.</summary>
internal sealed class CaptureSource(Capture capture, Playback playback, CappedNotes notes) : Source(playback.Connection)
{
    public override IEnumerable<Row> Read(Sensor sensor, CancellationToken cancellation)
    {
        long readings = 0, skipped = 0;
        (string Place, string Why) firstSkipped = default;
        while (playback.Feed.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Decode(sensor) is not { } fields)
            {
                HasFailures = true;
            }
            else if (fields.Any(field => field.Value != null))
            {
                readings++;
                yield return new Row(fields);
            }
            else if (skipped++ == 0)
            {
                firstSkipped = (playback.Feed.Place, playback.WhyEmpty());
            }
        }

        if (skipped > 0 && readings == 0)
        {
            throw new InvalidDataException($"{firstSkipped.Place}: the capture holds no reading: {firstSkipped.Why}.");
        }

        if (skipped > 0 && sensor.Plan.Device.WhyEmpty == null)
        {
            notes.Add($"warning: {firstSkipped.Place}: skipped a measurement{(skipped > 1 ? $" (and {skipped - 1} more)" : "")}: {firstSkipped.Why}.");
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        capture.Dispose();
        notes.Finish();
    }

    private Field[]? Decode(Sensor sensor)
    {
        try
        {
            return playback.Read(sensor);
        }
        catch (Exception failure) when (failure is (IOException and not CaptureException) or TimeoutException)
        {
            notes.Add($"error: {playback.Feed.Place}: {failure.Message}");
            return null;
        }
    }
}
