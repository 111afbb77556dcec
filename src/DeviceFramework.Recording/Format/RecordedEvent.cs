namespace DeviceFramework.Recording;

/// <summary>The kind of connection that a recording was made on.</summary>
public enum RecordedBus
{
    /// <summary>An <see cref="II2cConnection"/>.</summary>
    I2c,

    /// <summary>An <see cref="ISpiConnection"/>.</summary>
    Spi,

    /// <summary>An <see cref="ISerialConnection"/>.</summary>
    Serial,

    /// <summary>An <see cref="IStreamConnection"/> that names no bus.</summary>
    Stream,

    /// <summary>An <see cref="IOneWireConnection"/>.</summary>
    OneWire,

    /// <summary>An <see cref="IPulseConnection"/>.</summary>
    Pulse,
}

/// <summary>What a line of a recording says was called.</summary>
public enum RecordedCall
{
    /// <summary><c>Write</c>.</summary>
    Write,

    /// <summary><c>Read</c>.</summary>
    Read,

    /// <summary><c>WriteRead</c>.</summary>
    WriteRead,

    /// <summary><c>TryWrite</c>.</summary>
    TryWrite,

    /// <summary><c>TryRead</c>.</summary>
    TryRead,

    /// <summary><c>Read</c> with a time-out.</summary>
    ReadWithin,

    /// <summary><c>Reopen</c>.</summary>
    Reopen,

    /// <summary><c>SelectBlock</c>.</summary>
    Block,

    /// <summary><c>UseDefaults</c>: the driver's bus settings.</summary>
    Defaults,

    /// <summary>Not a call: the bus settings that the app gave, which override the driver's.</summary>
    Given,

    /// <summary><c>Wait</c>.</summary>
    Wait,

    /// <summary><c>Milliseconds</c>.</summary>
    Clock,

    /// <summary><c>TransferFullDuplex</c>.</summary>
    FullDuplex,

    /// <summary><c>HoldChipSelect</c>.</summary>
    Hold,

    /// <summary><c>ReleaseChipSelect</c> or <c>ReleaseWire</c>.</summary>
    Release,

    /// <summary><c>SelectAddress</c>.</summary>
    SelectAddress,

    /// <summary><c>ChangeAddress</c>.</summary>
    ChangeAddress,

    /// <summary><c>ResetWire</c>.</summary>
    ResetWire,

    /// <summary><c>SelectChip</c>.</summary>
    SelectChip,

    /// <summary><c>SelectRom</c>. The ROM code is what it writes.</summary>
    SelectRom,

    /// <summary><c>ReadBit</c>. It reads one byte, 0 or 1.</summary>
    ReadBit,

    /// <summary><c>WriteBit</c>.</summary>
    WriteBit,

    /// <summary><c>Search</c>. It reads eight bytes for each chip.</summary>
    Search,

    /// <summary><c>Search</c> for alarms only.</summary>
    SearchAlarms,

    /// <summary><c>Rom</c>. It reads eight bytes.</summary>
    Rom,

    /// <summary>A pulse connection's <c>UseDefaults</c>. Its arguments are 1 for a line that rests high, the quiet time and the carrier.</summary>
    PulseDefaults,

    /// <summary><c>SendPulses</c>. Its arguments are the widths.</summary>
    SendPulses,

    /// <summary><c>SendPulseBits</c>. It writes the bytes, and its arguments are the three times.</summary>
    SendPulseBits,

    /// <summary><c>MeasurePulses</c>. Its arguments are the trigger, the most widths to keep and the time-out.</summary>
    MeasurePulses,
}

/// <summary>How a recorded call failed: the parts of its <see cref="ConnectionException"/>.</summary>
/// <param name="Kind">Why.</param>
/// <param name="MayHaveLanded">Whether the chip may have changed.</param>
/// <param name="Message">The message, on one line.</param>
public sealed record RecordedError(ConnectionErrorKind Kind, bool MayHaveLanded, string Message);

/// <summary>Bus settings. Each is -1 where it was not named.</summary>
/// <param name="Address">The 7-bit I2C address.</param>
/// <param name="ClockMode">The SPI mode.</param>
/// <param name="Hertz">The SPI speed.</param>
/// <param name="BaudRate">The serial line's speed.</param>
public sealed record RecordedSettings(int Address = -1, int ClockMode = -1, int Hertz = -1, int BaudRate = -1)
{
    internal static RecordedSettings None { get; } = new();

    internal RecordedSettings Or(RecordedSettings other) => new(
        Address >= 0 ? Address : other.Address,
        ClockMode >= 0 ? ClockMode : other.ClockMode,
        Hertz > 0 ? Hertz : other.Hertz,
        BaudRate > 0 ? BaudRate : other.BaudRate);
}

/// <summary>One line of a recording.</summary>
public sealed class RecordedEvent
{
    internal RecordedEvent(RecordedCall call) => Call = call;

    /// <summary>What was called.</summary>
    public RecordedCall Call { get; }

    /// <summary>Its line in the file, from 1.</summary>
    public long LineNumber { get; internal set; }

    /// <summary>When the call returned, from the start of the recording.</summary>
    public long Microseconds { get; internal set; }

    /// <summary>What the host wrote, or tried to.</summary>
    public ReadOnlyMemory<byte> Written { get; internal set; }

    /// <summary>How many bytes the host asked for.</summary>
    public int ReadCount { get; internal set; }

    /// <summary>What it got.</summary>
    public ReadOnlyMemory<byte> Read { get; internal set; }

    /// <summary>The milliseconds of a wait or a time-out, the number of a block, or a bit that was written.</summary>
    public int Argument { get; internal set; }

    /// <summary>The numbers that a call of a pulse connection was given.</summary>
    public ReadOnlyMemory<int> Arguments { get; internal set; }

    /// <summary>The widths that <see cref="RecordedCall.MeasurePulses"/> got, in microseconds.</summary>
    public ReadOnlyMemory<int> Widths { get; internal set; }

    /// <summary>The settings of <see cref="RecordedCall.Defaults"/> and <see cref="RecordedCall.Given"/>, or the address that is selected or changed to.</summary>
    public RecordedSettings Settings { get; internal set; } = RecordedSettings.None;

    /// <summary>Whether <c>TryWrite</c>, <c>TryRead</c> or <c>ResetWire</c> returned false.</summary>
    public bool Refused { get; internal set; }

    /// <summary>What it threw, if anything.</summary>
    public RecordedError? Error { get; internal set; }

    internal bool Writes => Call is RecordedCall.Write or RecordedCall.WriteRead or RecordedCall.TryWrite or RecordedCall.FullDuplex or RecordedCall.SelectRom
        or RecordedCall.SendPulseBits;

    internal bool IsPulseCall => Call is >= RecordedCall.PulseDefaults and <= RecordedCall.MeasurePulses;

    internal bool Reads => Call is RecordedCall.Read or RecordedCall.WriteRead or RecordedCall.TryRead or RecordedCall.ReadWithin or RecordedCall.FullDuplex;

    /// <summary>Whether it returns bytes without being told how many.</summary>
    internal bool Answers => Call is RecordedCall.ReadBit or RecordedCall.Search or RecordedCall.SearchAlarms or RecordedCall.Rom;

    /// <summary>The line as a recording holds it.</summary>
    public override string ToString() => RecordingFormat.Line(this);
}
