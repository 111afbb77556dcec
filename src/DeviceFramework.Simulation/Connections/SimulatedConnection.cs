using System;

namespace DeviceFramework.Simulation;

/// <summary>What all simulated connections have: a virtual clock, counters, a log and faults.</summary>
/// <remarks>For a connection of your own, derive from <see cref="CustomSimulatedConnection"/>.</remarks>
public abstract class SimulatedConnection : IClock, IClockStep, IDisposable
{
    private const int Esp32TickMilliseconds = 10;

    private byte[]? _writtenForLog;
    private TargetProfile _profile;

    private protected SimulatedConnection(VirtualClock clock)
    {
        Clock = clock;
        Faults = new FaultPlan(clock.SyncRoot);
    }

    /// <summary>The time of the connection, its chip and its device.</summary>
    public VirtualClock Clock { get; }

    /// <summary>What is to go wrong.</summary>
    public FaultPlan Faults { get; }

    /// <summary>Whose limits the connection has. Set it before making the aggregate.</summary>
    public TargetProfile Profile
    {
        get => _profile;
        set
        {
            _profile = value is >= TargetProfile.None and <= TargetProfile.Linux ? value : throw new ArgumentOutOfRangeException(nameof(value), "There is no such profile.");
            ProfileChanged();
        }
    }

    /// <summary>The transfers since <see cref="StartLog"/>; null before it.</summary>
    public TransferLog? Log { get; private set; }

    /// <summary>How long a transfer may stall, or a read with no time-out of its own may wait.</summary>
    public int TimeoutMilliseconds { get; set; } = 1000;

    /// <summary>How many transfers were tried.</summary>
    public int Transfers { get; private set; }

    /// <summary>When <see cref="Transfers"/> has passed this, each throws InvalidOperationException: a guard against endless polling.</summary>
    public int TransferLimit { get; set; } = int.MaxValue;

    /// <summary>The bytes written by transfers that succeeded.</summary>
    public long BytesWritten { get; private set; }

    /// <summary>The bytes read by transfers that succeeded.</summary>
    public long BytesRead { get; private set; }

    /// <summary>False between <see cref="Unplug"/> and <see cref="PlugIn"/>.</summary>
    public bool IsPluggedIn { get; private set; } = true;

    /// <summary>Whether its owner has closed it.</summary>
    public bool IsDisposed { get; private set; }

    /// <inheritdoc/>
    public long Milliseconds
    {
        get
        {
            long now = Clock.Milliseconds;
            return _profile == TargetProfile.Esp32 ? now - (now % Esp32TickMilliseconds) : now;
        }
    }

    /// <inheritdoc/>
    /// <remarks>An aggregate cannot tell one board from another, so on each it allows for ESP32's step.</remarks>
    public int ClockStepMilliseconds => _profile switch
    {
        TargetProfile.None => 0,
        TargetProfile.Linux => 1,
        _ => Esp32TickMilliseconds,
    };

    // The name that the log gives the current transfer.
    private protected string LoggedMember { get; set; } = "";

    /// <inheritdoc/>
    public void Wait(int milliseconds)
    {
        if (milliseconds <= 0 || _profile is TargetProfile.None or TargetProfile.Linux)
        {
            Clock.Wait(milliseconds);
            return;
        }

        // A board sleeps until its next tick, and then for whole ticks.
        long tick = _profile == TargetProfile.Esp32 ? Esp32TickMilliseconds : 1;
        long ticks = (Clock.Milliseconds / tick) + 1 + ((milliseconds + tick - 1) / tick);
        Clock.WaitUntil(ticks * tick * 1000);
    }

    /// <summary>Logs transfers from now on, in a new log. Until then a transfer allocates nothing.</summary>
    public TransferLog StartLog() => Log = new TransferLog();

    /// <summary>Stops logging.</summary>
    public void StopLog() => Log = null;

    /// <summary>Sets the three counters to zero.</summary>
    public void ResetCounters()
    {
        lock (Clock.SyncRoot)
        {
            Transfers = 0;
            BytesWritten = 0;
            BytesRead = 0;
        }
    }

    /// <summary>Makes every transfer fail: on I2C as an unacknowledged address, elsewhere as a disconnect.</summary>
    public virtual void Unplug() => IsPluggedIn = false;

    /// <summary>Ends an <see cref="Unplug"/>. The chip had no power meanwhile. A stream must also be reopened.</summary>
    public void PlugIn()
    {
        lock (Clock.SyncRoot)
        {
            if (!IsPluggedIn)
            {
                IsPluggedIn = true;
                ResetChip();
            }
        }
    }

    /// <summary>Takes the chip's power away for a moment. The host is not told.</summary>
    public abstract void ResetChip();

    /// <summary>Closes the connection. The model lives on, and another connection can use it.</summary>
    public void Dispose()
    {
        IsDisposed = true;
        Closing();
        GC.SuppressFinalize(this);
    }

    private protected static void CheckRange(byte[]? buffer, int offset, int count)
    {
        if (offset < 0 || count < 0 || count > (buffer == null ? 0 : buffer.Length) - offset)
        {
            throw new ArgumentOutOfRangeException(nameof(count), "The range lies outside the buffer.");
        }
    }

    // A failed read leaves nothing of use. Spoiling it shows up a driver that uses it all the same.
    private protected static void Spoil(byte[]? read, int offset, int count)
    {
        for (int i = 0; i < count; i++)
        {
            read![offset + i] = 0xA5;
        }
    }

    private protected virtual void ProfileChanged()
    {
    }

    private protected virtual void Closing()
    {
    }

    /// <summary>Refuses a transfer that the profile's target cannot make. It is not counted, since nothing is sent.</summary>
    private protected void CheckLength(int bytes, int limit, string advice = "")
    {
        if (bytes > limit)
        {
            ThrowIfDisposed();
            string what = ": the target moves at most " + limit + " bytes in one transfer, not " + bytes + ". Nothing was sent.";
            throw new ConnectionException(ConnectionErrorKind.Other, ToString() + what + advice) { MayHaveLanded = false };
        }
    }

    /// <summary>Counts a transfer and draws its fault. It deals with those that are the same on every bus.</summary>
    private protected Fault Begin(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        ThrowIfDisposed();
        CheckRange(write, writeOffset, writeCount);
        CheckRange(read, readOffset, readCount);
        if (++Transfers > TransferLimit)
        {
            throw new InvalidOperationException(ToString() + ": more than the limit of " + TransferLimit + " transfers.");
        }

        // Copied now, because the read may overwrite it.
        _writtenForLog = Log == null ? null : LoggedTransfer.Copy(write, writeOffset, writeCount);
        Fault fault = IsPluggedIn ? Faults.Next(writeCount > 0, readCount > 0) : Fault.Unplug;
        if (fault == Fault.Unplug)
        {
            Unplug();
        }
        else if (fault == Fault.ResetChip)
        {
            ResetChip();
        }

        return fault;
    }

    private protected void ThrowIfDisposed()
    {
        if (IsDisposed)
        {
            throw new ObjectDisposedException(ToString());
        }
    }

    /// <summary>What to XOR the written byte at <paramref name="index"/> with.</summary>
    private protected int WriteNoise(Fault fault, int index, int count) =>
        fault == Fault.FlipWrittenBit && Faults.Position / 8 % count == index ? 1 << (Faults.Position % 8) : 0;

    /// <summary>How many of a transfer's bytes move.</summary>
    private protected int BytesToMove(Fault fault, int count) =>
        fault == Fault.CutFrame && count > 0 ? Faults.Position % count : count;

    private protected void Succeed(Fault fault, int address, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        if (fault == Fault.FlipBit)
        {
            read![readOffset + (Faults.Position / 8 % readCount)] ^= (byte)(1 << (Faults.Position % 8));
        }

        BytesWritten += writeCount;
        BytesRead += readCount;
        if (_writtenForLog != null)
        {
            Log?.Add(new LoggedTransfer(Transfers, Clock.Now, address, _writtenForLog, LoggedTransfer.Copy(read, readOffset, readCount), failed: false, LoggedMember));
        }
    }

    private protected void LogFailure(int address)
    {
        if (_writtenForLog != null)
        {
            Log?.Add(new LoggedTransfer(Transfers, Clock.Now, address, _writtenForLog, new byte[0], failed: true, LoggedMember));
        }
    }

    /// <summary>Logs a failure and makes its exception.</summary>
    private protected ConnectionException Fail(ConnectionErrorKind kind, string what, bool mayHaveLanded, int address = -1)
    {
        LogFailure(address);
        return new ConnectionException(kind, ToString() + ": " + what) { MayHaveLanded = mayHaveLanded };
    }

    /// <summary>Throws for the faults that stop a transfer before it starts.</summary>
    private protected void FailBefore(Fault fault, int address = -1)
    {
        switch (fault)
        {
            case Fault.Unplug:
                throw Fail(ConnectionErrorKind.Disconnected, "it is unplugged.", false, address);
            case Fault.Refuse:
                throw Fail(ConnectionErrorKind.Other, "the transfer was refused (an injected fault).", false, address);
            case Fault.Stall:
                Clock.Now += TimeoutMilliseconds * 1000L;
                throw Fail(ConnectionErrorKind.Timeout, "the transfer stalled for " + TimeoutMilliseconds + " ms (an injected fault).", true, address);
        }
    }

    /// <summary>Throws for the faults that let bytes move first.</summary>
    private protected void FailAfter(Fault fault, byte[]? read, int readOffset, int readCount, int address = -1)
    {
        if (fault is Fault.FailAfterLanding or Fault.CutFrame)
        {
            Spoil(read, readOffset, readCount);
            string what = fault == Fault.CutFrame ? "was cut short" : "failed at its end";
            throw Fail(ConnectionErrorKind.Other, "the transfer " + what + " (an injected fault).", true, address);
        }
    }
}
