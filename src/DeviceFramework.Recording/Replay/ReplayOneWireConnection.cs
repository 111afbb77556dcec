namespace DeviceFramework.Recording;

/// <summary>Stands in for the 1-Wire connection that a recording was made on.</summary>
/// <param name="reader">The recording.</param>
public sealed class ReplayOneWireConnection(RecordingReader reader) : ReplayConnection(reader, RecordedBus.OneWire), IOneWireConnection
{
    /// <summary>Replays a file.</summary>
    public ReplayOneWireConnection(string path)
        : this(RecordingReader.Open(path))
    {
    }

    /// <inheritdoc/>
    public ulong Rom => RomBytes.Roms(Match(new(RecordedCall.Rom)).Read)[0];

    /// <inheritdoc/>
    public bool ResetWire() => Play(new(RecordedCall.ResetWire)) >= 0;

    /// <inheritdoc/>
    public void SelectChip() => Play(new(RecordedCall.SelectChip));

    /// <inheritdoc/>
    public void SelectRom(ulong rom) => Play(new(RecordedCall.SelectRom) { Written = RomBytes.Of(rom) });

    /// <inheritdoc/>
    public void ReleaseWire() => PlayRelease();

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        PlayWriteRead(write, writeOffset, writeCount, read, readOffset, readCount);

    /// <inheritdoc/>
    public bool ReadBit() => Match(new(RecordedCall.ReadBit)).Read.Span[0] == 1;

    /// <inheritdoc/>
    public void WriteBit(bool bit) => Play(new(RecordedCall.WriteBit) { Argument = bit ? 1 : 0 });

    /// <inheritdoc/>
    public ulong[] Search(bool alarmsOnly) => RomBytes.Roms(Match(new(alarmsOnly ? RecordedCall.SearchAlarms : RecordedCall.Search)).Read);
}
