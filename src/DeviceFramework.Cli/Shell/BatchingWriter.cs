using System.Text;

namespace DeviceFramework.Cli;

/// <summary>Gathers many small writes into one, since each write to standard output is a system call. It leaves the target open.</summary>
internal sealed class BatchingWriter(TextWriter target) : TextWriter
{
    private readonly char[] _batch = new char[1 << 14];
    private int _count;

    public override Encoding Encoding => target.Encoding;

    public override void Write(char value)
    {
        _batch[_count++] = value;
        if (_count == _batch.Length)
        {
            Flush();
        }
    }

    public override void Flush() => target.Write(_batch, 0, Interlocked.Exchange(ref _count, 0));

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }
}
