using DeviceFramework.Recording;

namespace DeviceFramework.Cli;

/// <summary>A recording that <c>--record</c> made, with the same device, mode and settings.</summary>
internal sealed class ReplaySource(ReplayConnection replay, string path, Action<string>? note) : Source(replay)
{
    private bool _isOlder;

    public static ReplaySource Open(string path, Driver driver, Action<string>? note = null)
    {
        RecordingReader reader = RecordingFile.Open(path);
        (string bus, ReplayConnection replay) = reader.Bus switch
        {
            RecordedBus.I2c => ("I2c", new ReplayI2cConnection(reader)),
            RecordedBus.Spi => ("Spi", new ReplaySpiConnection(reader)),
            RecordedBus.Serial => ("Serial", new ReplaySerialConnection(reader)),
            RecordedBus.Pulse => ("Pulse", new ReplayPulseConnection(reader)),
            RecordedBus.OneWire => ("OneWire", new ReplayOneWireConnection(reader)),
            _ => ("Serial", (ReplayConnection)new ReplayStreamConnection(reader)),
        };
        if (!driver.Has(bus))
        {
            replay.Dispose();
            throw new InvalidDataException($"{path} was recorded on a bus that {driver.Name} does not have: {reader.Bus}.");
        }

        return new ReplaySource(replay, path, note);
    }

    public override IEnumerable<Row> Read(Sensor sensor, CancellationToken cancellation)
    {
        int readings = 0;
        while (Next(sensor) is { } fields)
        {
            cancellation.ThrowIfCancellationRequested();
            if (fields.Length > 0)
            {
                readings++;
                yield return new Row(fields);
            }
        }

        if (_isOlder)
        {
            note?.Invoke($"{path} was made by an earlier release, whose driver made other transfers. Reading it as a capture.");
            foreach (Row row in OlderRecording.Read(path, sensor.Plan, cancellation).Skip(readings))
            {
                yield return row;
            }
        }
        else if (readings == 0)
        {
            throw new InvalidDataException($"{path}: the recording holds no reading: {sensor.Plan.Device.WhyEmpty ?? "it ends before the first"}.");
        }
    }

    // The last transfer may have brought several messages, or half of one, so only asking for one more shows the end.
    private Field[]? Next(Sensor sensor)
    {
        try
        {
            return sensor.Read();
        }
        catch (ReplayMismatchException mismatch) when (sensor.Plan.Device.NewerTransfers.Contains(mismatch.Actual))
        {
            _isOlder = true;
            return null;
        }
        catch (ReplayMismatchException mismatch) when (mismatch.Expected == "the end of the recording")
        {
            return null;
        }
    }
}
