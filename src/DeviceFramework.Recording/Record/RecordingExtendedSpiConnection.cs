namespace DeviceFramework.Recording;

/// <summary>Records an SPI connection whose driver uses full duplex or holds its chip select. The file has format version 2.</summary>
/// <param name="connection">What to record.</param>
/// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
/// <param name="clockMode">The SPI mode, if it is not the driver's own. The recording cannot see one given only to the connection.</param>
/// <param name="hertz">Likewise the speed.</param>
public sealed class RecordingExtendedSpiConnection(IExtendedSpiConnection connection, TextWriter output, int clockMode = -1, int hertz = -1)
    : RecordingSpiConnection(connection, output, clockMode, hertz, RecordingFormat.Since(RecordedCall.FullDuplex)), IExtendedSpiConnection
{
    private readonly IExtendedSpiConnection _extended = connection;

    /// <inheritdoc/>
    public void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count) =>
        Record(Writing(RecordedCall.FullDuplex, write, writeOffset, count), new(read, readOffset, count), () =>
        {
            _extended.TransferFullDuplex(write, writeOffset, read, readOffset, count);
            return count;
        });

    /// <inheritdoc/>
    public void HoldChipSelect() => Record(new(RecordedCall.Hold), _extended.HoldChipSelect);

    /// <inheritdoc/>
    public void ReleaseChipSelect() => RecordRelease(_extended.ReleaseChipSelect);
}
