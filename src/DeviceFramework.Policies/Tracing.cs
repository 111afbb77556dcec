using System;

namespace DeviceFramework;

/// <summary>Takes one line of a trace.</summary>
public delegate void TraceWriter(string line);

/// <summary>Writes a line for each operation, transfer and mode change, with the names of registers and modes.</summary>
public sealed partial class Tracing
{
    private const string Digits = "0123456789ABCDEF";

    private readonly TraceWriter _write;
    private readonly TraceWriter _warn;
    private string? _device;
    private string _register = "";

    /// <summary>Writes to the console.</summary>
    public Tracing()
        : this(line => Console.WriteLine(line))
    {
    }

    /// <summary>Gives each line to <paramref name="write"/>.</summary>
    public Tracing(TraceWriter write) => _write = _warn = write ?? throw new ArgumentNullException(nameof(write));

    /// <summary>What this policy needs from its aggregate.</summary>
    public interface IHost
    {
        /// <summary>The aggregate's name.</summary>
        string Name { get; }
    }

    /// <summary>Called once, by the aggregate's constructor.</summary>
    public void Attach(IHost host)
    {
        Policy.NotYetAttached(_device, nameof(Tracing));
        _device = host.Name + ": ";
    }

    /// <summary>Traces the operation's name.</summary>
    public void BeforeOperation(string operation)
    {
        _register = "";
        _write(_device + operation);
    }

    /// <summary>Traces why it failed.</summary>
    public void OperationFailed(Exception error) => _warn(_device + "failed: " + error.Message);

    /// <summary>Names the next transfer.</summary>
    public void BeforeRegisterAccess(int address, string? name) =>
        _register = name == null ? "0x" + address.ToString("X2") + " " : name + " (0x" + address.ToString("X2") + ") ";

    /// <summary>Names the next transfer, which is a member of the connection's own.</summary>
    public void BeforeConnectionCall(string member) => _register = member + " ";

    /// <summary>Traces the bytes: <c>W 01 R 60 A0</c>.</summary>
    public void AfterTransfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        // A poll of a stream that brought nothing is not worth a line.
        if (write != null || read == null || readCount > 0)
        {
            _write(Step((_register + Bytes("W", write, writeOffset, writeCount) + Bytes("R", read, readOffset, readCount)).TrimEnd(' ')));
            _register = "";
        }
    }

    /// <summary>Traces a chip's "not now".</summary>
    public void TransferRefused() => _write(Step("not acknowledged"));

    /// <summary>Traces a failed attempt.</summary>
    public void TransferFailed(Exception error) => _warn(Step(_register + "transfer failed: " + error.Message));

    /// <summary>Traces a retry.</summary>
    public void BeforeRetry(int attempt) => _write(Step("retry " + attempt.ToString()));

    /// <summary>Traces garbage.</summary>
    public void BytesDropped(int count) => _warn(Step("dropped " + count.ToString() + (count == 1 ? " byte" : " bytes")));

    /// <summary>Traces a mode change.</summary>
    public void ModeChanged(string from, string to) => _write(Step("mode " + from + " -> " + to));

    private static string Bytes(string direction, byte[]? bytes, int offset, int count)
    {
        if (bytes == null)
        {
            return "";
        }

        var text = new char[3 * count];
        for (int i = 0; i < count; i++)
        {
            text[3 * i] = Digits[bytes[offset + i] >> 4];
            text[(3 * i) + 1] = Digits[bytes[offset + i] & 0xF];
            text[(3 * i) + 2] = ' ';
        }

        return direction + " " + new string(text);
    }

    private string Step(string text) => _device + "  " + text;

    /// <summary>Facts about the policy, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Outside those that recover, so that their transfers come under the operation's name.</summary>
        public const int PolicyRank = 200;
    }
}
