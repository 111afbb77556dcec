namespace DeviceFramework.Recording;

/// <summary>Draws a recording as a Value Change Dump, which PulseView, sigrok-cli and GTKWave open.</summary>
/// <remarks>A recording holds bytes, not edges: the waveform is the ideal one for those bytes, at about their time.</remarks>
public static class VcdExport
{
    /// <summary>Reads the rest of a recording and writes its waveform. It closes neither.</summary>
    /// <returns>How many transfers were drawn.</returns>
    /// <exception cref="RecordingFormatException">A line is malformed, an I2C transfer has no address, or the bus is 1-Wire. The output is then incomplete.</exception>
    public static long Write(RecordingReader recording, TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(output);
        Waveform waveform = recording.Bus switch
        {
            RecordedBus.I2c => new I2cWaveform(output, recording.Name),
            RecordedBus.Spi => new SpiWaveform(output),
            RecordedBus.Pulse => throw new RecordingFormatException(recording.Name, 1, "a recording of pulse cannot be drawn, since it does not hold when each train began."),
            RecordedBus.OneWire => throw new RecordingFormatException(recording.Name, 1, "a recording of onewire cannot be drawn, since it does not hold the slots of a search or a selection."),
            _ => new UartWaveform(output),
        };

        long drawn = 0;
        while (recording.Read() is { } e)
        {
            drawn += waveform.Add(e) ? 1 : 0;
        }

        waveform.Finish();
        return drawn;
    }
}
