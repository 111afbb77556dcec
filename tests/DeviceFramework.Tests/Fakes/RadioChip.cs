namespace DeviceFramework.Tests.Fakes;

/// <summary>
/// An invented chip that is its own connection. Register 0 picks the mode; in mode 1 and mode 2, register 5 is a
/// different register. Bit 7 of register 1 clears itself.
/// </summary>
public sealed class RadioChip : IDisposable
{
    private readonly int[] _registers = new int[16];
    private readonly int[] _paged = new int[4];
    private readonly List<string> _log = [];
    private readonly Queue<(ConnectionException Error, bool Lands)> _faults = [];

    public long Milliseconds { get; private set; }

    public bool IsDisposed { get; private set; }

    public int this[int address] => At(address);

    public int Paged(int mode) => _paged[mode];

    public void Poke(int address, int value) => At(address) = value;

    /// <summary>The traffic since the last call.</summary>
    public string TakeLog()
    {
        string log = string.Join(" ", _log);
        _log.Clear();
        return log;
    }

    /// <summary>Lets some more transfers pass, then fails one.</summary>
    public void Fail(int after = 0, bool lands = false, ConnectionErrorKind kind = ConnectionErrorKind.Timeout)
    {
        for (int i = 0; i < after; i++)
        {
            _faults.Enqueue((null, true));
        }

        _faults.Enqueue((new ConnectionException(kind, kind.ToString()), lands));
    }

    public void ClearFaults() => _faults.Clear();

    public void LosePower()
    {
        Array.Clear(_registers);
        Array.Clear(_paged);
    }

    public void Write(byte[] buffer, int offset, int count) => Transfer($"w{buffer[offset]}={Convert.ToHexString(buffer, offset + 1, count - 1)}", () =>
    {
        int first = buffer[offset];
        for (int i = 1; i < count; i++)
        {
            int address = first == Radio.Traits.Fifo.Data ? first : first + i - 1;
            At(address) = buffer[offset + i] & (address == 1 ? 0x7F : 0xFF);
        }
    });

    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) => Transfer($"r{write[writeOffset]}", () =>
    {
        for (int i = 0; i < readCount; i++)
        {
            read[readOffset + i] = (byte)At(write[writeOffset] + i);
        }
    });

    public void Wait(int milliseconds)
    {
        Milliseconds += milliseconds;
        _log.Add($"wait{milliseconds}");
    }

    public void Reopen() => Transfer("reopen", () => { });

    public void Dispose() => IsDisposed = true;

    private ref int At(int address) => ref address == 5 ? ref _paged[_registers[0]] : ref _registers[address];

    private void Transfer(string what, Action effect)
    {
        (ConnectionException error, bool lands) = _faults.Count > 0 ? _faults.Dequeue() : (null, true);
        _log.Add(error == null ? what : what + "!");
        if (lands)
        {
            effect();
        }

        if (error != null)
        {
            throw error;
        }
    }
}
