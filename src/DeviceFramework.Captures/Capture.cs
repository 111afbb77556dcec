using System.Text;

namespace DeviceFramework.Captures;

/// <summary>Bus traffic that some other tool saved. It is read as it is used, once, in constant memory.</summary>
public sealed class Capture : IDisposable
{
    /// <summary>The most characters in a line of hex or of an i2cdump table, and the most bytes in one JSON value.</summary>
    public const int MaxLineLength = 1 << 20;

    /// <summary>The deepest nesting of a JSON trace.</summary>
    public const int MaxNesting = 16;

    /// <summary>The most bytes in one I2C or SPI transfer.</summary>
    public const int MaxTransferBytes = 1 << 17;

    private readonly PeekedStream _input;
    private readonly Encoding? _encoding;
    private readonly string? _path;
    private IEnumerable<CapturedTransfer>? _decoded;
    private SigrokProcess? _sigrok;
    private bool _isRead;

    private Capture(Stream input, string name, string? path, CaptureOptions? options)
    {
        Name = name;
        Options = options ?? new CaptureOptions();
        _path = path;
        try
        {
            _input = new PeekedStream(input, FormatDetector.HeadBytes);
            (CaptureFormat detected, _encoding) = FormatDetector.Detect(_input.Head);
            Format = Options.Format ?? detected;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>The format that was asked for, or else detected.</summary>
    public CaptureFormat Format { get; }

    internal CaptureOptions Options { get; }

    /// <summary>Opens a file.</summary>
    /// <exception cref="CaptureException">It cannot be opened.</exception>
    public static Capture Open(string path, CaptureOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            return new Capture(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), path, path, options);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a capture file."
                : failure is FileNotFoundException or DirectoryNotFoundException ? "no such file."
                : $"cannot be read. {failure.Message}";
            throw new CaptureException($"{path}: {cause}", 0, failure);
        }
    }

    /// <summary>Reads a stream, which need not seek, and takes ownership of it.</summary>
    /// <param name="input">The capture, in any format but <see cref="CaptureFormat.SigrokSession"/>.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">What the capture cannot say for itself.</param>
    public static Capture Open(Stream input, string name = "capture", CaptureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new Capture(input, name, null, options);
    }

    /// <summary>Lets a feed read I2C traffic that has been decoded already, such as that of a recording.</summary>
    /// <param name="transfers">The traffic in order. It is enumerated once, as it is used.</param>
    /// <param name="name">What messages call it.</param>
    public static Capture Of(IEnumerable<I2cTransfer> transfers, string name = "capture")
    {
        ArgumentNullException.ThrowIfNull(transfers);
        return new Capture(Stream.Null, name, null, new CaptureOptions { Format = CaptureFormat.Decoded }) { _decoded = transfers };
    }

    /// <summary>The traffic in order. The file is read during the enumeration, which can be done once.</summary>
    /// <exception cref="CaptureException">The enumeration reached something that is malformed, ambiguous or past a limit.</exception>
    public IEnumerable<CapturedTransfer> ReadTransfers()
    {
        if (_isRead)
        {
            throw new InvalidOperationException($"{Name} has been read already. Open it again.");
        }

        _isRead = true;
        if (_decoded != null)
        {
            return _decoded;
        }

        if (_input.Head.IsEmpty)
        {
            throw Error(0, "the file is empty.");
        }

        if (Options.Format == null && _input.Head.StartsWith("devfw-recording "u8))
        {
            throw Error(0, "this is a recording, not a capture. Replay it, as 'devfw read --replay' does.");
        }

        return Format switch
        {
            CaptureFormat.SigrokTrace => TraceReader.Read(this, AsUtf8()),
            CaptureFormat.SigrokSession => (_sigrok = SigrokProcess.Start(this, _path)).Read(),
            CaptureFormat.I2cDump => DumpReader.Read(this, Lines()),
            CaptureFormat.Hex => HexReader.Read(this, Lines()),
            _ => Chunks(Options.Format == CaptureFormat.Raw ? _input : AsUtf8()),
        };
    }

    /// <summary>Closes the file, and stops sigrok-cli if it is decoding it.</summary>
    public void Dispose()
    {
        _sigrok?.Dispose();
        _sigrok = null;
        _input.Dispose();
    }

    internal CaptureException Error(long line, string cause, Exception? inner = null) => new($"{Place(line)}: {cause}", line, inner);

    internal void Warn(long line, string message) => Options.Warn?.Invoke($"{Place(line)}: {message}");

    // sigrok-cli's lines are in no file that the user could open.
    internal string Place(long line) => line > 0 && Format != CaptureFormat.SigrokSession ? $"{Name}, line {line}" : Name;

    /// <summary>A piece of the file, short and plain enough for a message.</summary>
    internal static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 24;
        string shown = string.Concat(text[..Math.Min(Longest, text.Length)].ToArray().Select(c => char.IsControl(c) ? $"\\x{(int)c:X2}" : $"{c}"));
        return text.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    private static IEnumerable<CapturedTransfer> Chunks(Stream input)
    {
        byte[] buffer = new byte[4096];
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            yield return new SerialTransfer(buffer[..count], isTransmitLine: false);
        }
    }

    private IEnumerable<TextLine> Lines() => LineReader.Read(this, new StreamReader(AsUtf8(), Encoding.UTF8));

    private Stream AsUtf8()
    {
        if (_encoding == null)
        {
            return _input;
        }

        if (_input.Head.StartsWith(_encoding.Preamble))
        {
            _input.ReadExactly(new byte[_encoding.Preamble.Length]);
        }

        return _encoding is UTF8Encoding ? _input : Encoding.CreateTranscodingStream(_input, _encoding, Encoding.UTF8);
    }
}
