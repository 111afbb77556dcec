namespace DeviceFramework.Recording;

/// <summary>Records an I2C connection whose driver selects or changes an address. The file has format version 2.</summary>
/// <param name="connection">What to record.</param>
/// <param name="output">Where the recording goes, such as <c>File.CreateText(path)</c>.</param>
/// <param name="address">The address, if it is not the driver's own. The recording cannot see one given only to the connection.</param>
public sealed class RecordingExtendedI2cConnection(IExtendedI2cConnection connection, TextWriter output, int address = -1)
    : RecordingI2cConnection(connection, output, address, RecordingFormat.Since(RecordedCall.SelectAddress)), IExtendedI2cConnection
{
    private readonly IExtendedI2cConnection _extended = connection;

    /// <inheritdoc/>
    public void SelectAddress(int address)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(address, -1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address, 0x7F);
        Record(new(RecordedCall.SelectAddress) { Settings = new(Address: address) }, () => _extended.SelectAddress(address));
    }

    /// <inheritdoc/>
    public void ChangeAddress(int address)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(address);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address, 0x7F);
        Record(new(RecordedCall.ChangeAddress) { Settings = new(Address: address) }, () => _extended.ChangeAddress(address));
    }
}
