#nullable enable

using System;
using System.Threading;

namespace DeviceFramework;

/// <summary>One connection's turns on a shared wire. The real and the simulated connection both use it.</summary>
internal sealed class OneWireLink(OneWireMaster master, ulong rom)
{
    private int _holdingThread;
    private bool _commandHasFailed;
    private bool _disposed;

    public ulong Rom { get; } = OneWireRom.Checked(rom);

#pragma warning disable CA1840 // nanoFramework has no Environment.CurrentManagedThreadId.
    private static int CurrentThread => System.Threading.Thread.CurrentThread.ManagedThreadId;
#pragma warning restore CA1840

    public static void CheckRange(byte[]? buffer, int offset, int count)
    {
        if (buffer == null || offset < 0 || count < 0 || count > buffer.Length - offset)
        {
            throw new ArgumentOutOfRangeException(nameof(count), "1-Wire: a range is outside its buffer.");
        }
    }

    /// <summary>Runs a transfer in the connection's turn. The methods below that move anything must run inside it.</summary>
    /// <param name="transfer">The work.</param>
    /// <param name="selects">Whether it begins a new command, which ends one that has failed.</param>
    public void Run(Action transfer, bool selects = false)
    {
        lock (master)
        {
            if (_disposed)
            {
                throw new ObjectDisposedException(ToString());
            }

            if (_commandHasFailed && !selects)
            {
                throw new ConnectionException(ConnectionErrorKind.Other, this + ": an earlier transfer of this command failed. Release the wire, and start the command again.");
            }

            if (master.Holder != null && master.Holder != this)
            {
                throw new InvalidOperationException(this + ": this thread holds the wire through another connection. Call its ReleaseWire first.");
            }

            _commandHasFailed = false;
            bool wasHeld = master.Holder == this;
            try
            {
                transfer();
            }
            catch (ConnectionException error)
            {
                Release();
                master.Failed();
                if (!wasHeld)
                {
                    throw;
                }

                // The chip has had the start of the command, so no part of it is safe to repeat.
                _commandHasFailed = true;
                throw new ConnectionException(error.Kind, error.Message, error) { MayHaveLanded = true };
            }
        }
    }

    public bool Probe() => OneWireCommands.Probe(master);

    public ulong[] Search(bool alarmsOnly) => OneWireCommands.Search(master, alarmsOnly);

    public void Hold(ulong chip)
    {
        OneWireCommands.Select(master, chip);
        if (master.Holder != this)
        {
            Monitor.Enter(master);
            _holdingThread = CurrentThread;
            master.Holder = this;
        }
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        if (master.Holder != this)
        {
            OneWireCommands.Select(master, Rom);
        }

        OneWireCommands.Write(master, buffer, offset, count, changesChip: true);
    }

    public void Read(byte[] buffer, int offset, int count) => OneWireCommands.Read(master, buffer, offset, count);

    public bool ReadBit() => master.TouchBit(true);

    public void WriteBit(bool bit) => OneWireCommands.WriteBit(master, bit);

    /// <summary>Throws unless a chip is selected: otherwise another connection may have reset the wire since the command.</summary>
    public void CheckHeld(string member)
    {
        if (master.Holder != this)
        {
            throw new InvalidOperationException(this + ": " + member + " continues a command, so call SelectChip first. For a whole command, use WriteRead.");
        }
    }

    public void Release()
    {
        _commandHasFailed = false;
        if (master.Holder != this)
        {
            return;
        }

        // Waiting for the lock would never end, as after an await inside the command.
        if (_holdingThread != CurrentThread)
        {
            throw new InvalidOperationException(this + ": only the thread that holds the wire can release it.");
        }

        master.Holder = null;
        Monitor.Exit(master);
    }

    public void Reopen()
    {
        lock (master)
        {
            Release();
            Run(master.Close);
        }
    }

    public void Close()
    {
        lock (master)
        {
            _disposed = true;
            Release();
        }
    }

    public override string ToString() => master + (Rom == OneWireRom.All ? "" : ", ROM " + OneWireRom.Text(Rom));
}
