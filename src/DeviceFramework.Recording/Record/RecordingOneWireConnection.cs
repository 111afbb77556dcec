namespace DeviceFramework.Recording;

/// <summary>Records the traffic of a 1-Wire connection. The file has format version 2.</summary>
/// <param name="connection">What to record.</param>
/// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
public sealed class RecordingOneWireConnection(IOneWireConnection connection, TextWriter output)
    : RecordingConnection(connection, output, RecordedBus.OneWire, RecordedSettings.None, RecordingFormat.Since(RecordedBus.OneWire)), IOneWireConnection
{
    private readonly IOneWireConnection _connection = connection;

    /// <inheritdoc/>
    public ulong Rom => RomBytes.Roms(RecordAnswer(RecordedCall.Rom, () => RomBytes.Of(_connection.Rom)))[0];

    /// <inheritdoc/>
    public bool ResetWire() => Record(new(RecordedCall.ResetWire), default, () => _connection.ResetWire() ? 0 : -1) >= 0;

    /// <inheritdoc/>
    public void SelectChip() => Record(new(RecordedCall.SelectChip), _connection.SelectChip);

    /// <inheritdoc/>
    public void SelectRom(ulong rom) => Record(new(RecordedCall.SelectRom) { Written = RomBytes.Of(rom) }, () => _connection.SelectRom(rom));

    /// <inheritdoc/>
    public void ReleaseWire() => RecordRelease(_connection.ReleaseWire);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        RecordWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);

    /// <inheritdoc/>
    public bool ReadBit() => RecordAnswer(RecordedCall.ReadBit, () => [_connection.ReadBit() ? (byte)1 : (byte)0])[0] == 1;

    /// <inheritdoc/>
    public void WriteBit(bool bit) => Record(new(RecordedCall.WriteBit) { Argument = bit ? 1 : 0 }, () => _connection.WriteBit(bit));

    /// <inheritdoc/>
    public ulong[] Search(bool alarmsOnly) =>
        RomBytes.Roms(RecordAnswer(alarmsOnly ? RecordedCall.SearchAlarms : RecordedCall.Search, () => RomBytes.Of(_connection.Search(alarmsOnly))));
}
