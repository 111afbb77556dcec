using System.Collections;
using DeviceFramework.NanoConnections.Tests;

// A double of the public shape of nanoFramework.System.Device.Spi 1.3.89, as far as it is used.
namespace System.Device.Spi;

public enum SpiMode { Mode0, Mode1, Mode2, Mode3 }

public sealed class SpiConnectionSettings(int busId, int chipSelectLine = -1)
{
    public int BusId { get; } = busId;

    public int ChipSelectLine { get; } = chipSelectLine;

    public SpiMode Mode { get; set; }

    public int ClockFrequency { get; set; } = 500_000;
}

public sealed class SpiDevice : IDisposable
{
    private static readonly ArrayList LinesInUse = [];

    private readonly string _line;

    public SpiDevice(SpiConnectionSettings settings)
    {
        // The firmware refuses a second device on a line, even on "no line".
        _line = "line " + settings.BusId + "." + settings.ChipSelectLine;
        if (LinesInUse.Contains(_line))
        {
            throw new NotSupportedException();
        }

        BoardDouble.Current.Open();
        LinesInUse.Add(_line);
        ConnectionSettings = settings;
    }

    public SpiConnectionSettings ConnectionSettings { get; }

    public void Read(SpanByte buffer) => TransferFullDuplex(default, buffer);

    public void Write(SpanByte buffer) => TransferFullDuplex(buffer, default);

    public void WriteByte(byte value) => Write(new SpanByte([value], 0, 1));

    public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer) =>
        BoardDouble.Current.Transfer(_line + " mode " + (int)ConnectionSettings.Mode + " " + ConnectionSettings.ClockFrequency, writeBuffer, readBuffer);

    public void Dispose()
    {
        LinesInUse.Remove(_line);
        BoardDouble.Current.OpenObjects--;
    }
}
