namespace DeviceFramework.Captures;

/// <summary>The kinds of file that a <see cref="Capture"/> reads.</summary>
public enum CaptureFormat
{
    /// <summary>The bytes of a serial line as they are, text or binary.</summary>
    Raw,

    /// <summary>The bytes of a serial line, spelt in hex.</summary>
    Hex,

    /// <summary>The table that <c>i2cdump</c> prints, of bytes or of words.</summary>
    I2cDump,

    /// <summary>What <c>sigrok-cli --protocol-decoder-jsontrace</c> prints for I2C, SPI or UART.</summary>
    SigrokTrace,

    /// <summary>A .sr file of sigrok or PulseView. Reading one runs sigrok-cli.</summary>
    SigrokSession,

    /// <summary>No file: transfers that were given to <see cref="Capture.Of"/>.</summary>
    Decoded,
}

/// <summary>What a capture cannot say for itself.</summary>
public sealed class CaptureOptions
{
    /// <summary>The format, in place of detecting it.</summary>
    public CaptureFormat? Format { get; init; }

    /// <summary>For a .sr file, sigrok-cli's <c>-P</c> argument, such as <c>i2c:scl=D0:sda=D1</c>, in place of one made from the channels' names.</summary>
    public string? Decoder { get; init; }

    /// <summary>For a .sr file, the chip's SPI mode, 0 to 3, if it has SPI.</summary>
    public int? SpiClockMode { get; init; }

    /// <summary>For a .sr file, the chip's baud rate, if it has a serial line.</summary>
    public int? BaudRate { get; init; }

    /// <summary>Is told of what was skipped or assumed.</summary>
    public Action<string>? Warn { get; init; }
}
