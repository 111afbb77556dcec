using System;

namespace DeviceFramework.Simulation;

/// <summary>A simulated stream that names no bus, as TCP does. Bytes come from a model, from <see cref="Feed"/>, or both.</summary>
/// <remarks>A read waits on the virtual clock for the first byte, then takes those that follow it without a gap.</remarks>
public class SimulatedStreamConnection : SimulatedConnection, IStreamConnection
{
    private byte[]? _endless;
    private bool _needsReopen;
    private bool _inputEnds;

    /// <summary>Connects to a model.</summary>
    public SimulatedStreamConnection(ISerialTarget model)
        : base(model.Clock)
    {
        Model = model;
        Input = model.Output;
        Input.HostBufferBytes = SerialOutput.DefaultHostBufferBytes;

        // What a chip sent before the port was opened is gone.
        DropArrived();
    }

    /// <summary>Makes a line with no chip on it: it is silent until it is fed, and what is written goes only to the log.</summary>
    public SimulatedStreamConnection(VirtualClock? clock = null)
        : base(clock ?? new VirtualClock()) => Input = new SerialOutput(Clock);

    /// <summary>The most that one read returns. At 1, every message is split at every byte.</summary>
    public int MaxReadBytes { get; set; } = int.MaxValue;

    /// <summary>How many times it was reopened.</summary>
    public int Reopens { get; private set; }

    /// <summary>The chip; null on a line that has none.</summary>
    public ISerialTarget? Model { get; }

    private protected SerialOutput Input { get; }

    private protected virtual bool IsGarbled => false;

    /// <summary>Sends bytes to the host, after all that is on its way. A waiting read ends between one chunk and the next.</summary>
    public void Feed(byte[] chunk, int delayMilliseconds = 0)
    {
        lock (Clock.SyncRoot)
        {
            Model?.CatchUp();
            Input.SendApart(Clock.Now + (delayMilliseconds * 1000L), chunk);
        }
    }

    /// <summary>Sends these bytes again whenever a read finds the line idle: endless garbage. Null stops it.</summary>
    public void FeedForever(byte[]? pattern) => _endless = pattern;

    /// <summary>Ends the input after the bytes that are on their way, until <see cref="Reopen"/>.</summary>
    public void EndInput() => _inputEnds = true;

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        lock (Clock.SyncRoot)
        {
            if (count == 0 || (_inputEnds && Input.Count == 0))
            {
                return 0;
            }

            int read = Read(buffer, offset, count, TimeoutMilliseconds);
            return read > 0 ? read : throw Fail(ConnectionErrorKind.Timeout, "nothing came for " + TimeoutMilliseconds + " ms.", false);
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds), "A time-out cannot be negative.");
        }

        lock (Clock.SyncRoot)
        {
            Fault fault = Begin(null, 0, 0, buffer, offset, count);
            long deadline = Clock.Now + (timeoutMilliseconds * 1000L);
            if (fault == Fault.Stall && timeoutMilliseconds == 0)
            {
                // A stall holds bytes up on their way. It cannot hide from a look those that the host already has.
                Faults.PutBack(fault);
                fault = Fault.None;
            }
            else if (fault == Fault.Stall && !_needsReopen)
            {
                Clock.Now = deadline;
                return 0;
            }

            FailUnlessOpen(fault);
            int read = Receive(buffer, offset, count, deadline);
            if (read == 0 && fault is Fault.FlipBit or Fault.CutFrame)
            {
                Faults.PutBack(fault);
                return 0;
            }

            if (fault == Fault.CutFrame)
            {
                read = BytesToMove(fault, read);
                read = read > 0 ? read : Receive(buffer, offset, count, deadline);
            }
            else
            {
                FailAfter(fault, buffer, offset, read);
            }

            if (read > 0)
            {
                Succeed(fault, -1, 0, buffer, offset, read);
            }

            return read;
        }
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        lock (Clock.SyncRoot)
        {
            Fault fault = Begin(buffer, offset, count, null, 0, 0);
            FailUnlessOpen(fault);
            int moved = BytesToMove(fault, count);
            for (int i = 0; i < moved; i++)
            {
                Clock.Now += Input.ByteMicroseconds;
                Model?.CatchUp();
                Model?.SerialReceive(OverTheWire(buffer[offset + i] ^ WriteNoise(fault, i, count)));
            }

            FailAfter(fault, null, 0, 0);
            Succeed(fault, -1, count, null, 0, 0);
        }
    }

    /// <inheritdoc/>
    /// <remarks>Bytes that had arrived are lost.</remarks>
    public void Reopen()
    {
        lock (Clock.SyncRoot)
        {
            ThrowIfDisposed();
            if (!IsPluggedIn)
            {
                throw new ConnectionException(ConnectionErrorKind.Disconnected, ToString() + ": it cannot be opened while it is unplugged.") { MayHaveLanded = false };
            }

            Reopens++;
            _needsReopen = false;
            _inputEnds = false;
            DropArrived();
        }
    }

    /// <inheritdoc/>
    public override void Unplug()
    {
        base.Unplug();
        _needsReopen = true;
    }

    /// <inheritdoc/>
    public override void ResetChip() => Model?.PowerCycle();

    /// <summary>The bus, as errors name it.</summary>
    public override string ToString() => "Simulated stream";

    // At the wrong baud rate no byte survives, and none looks like text.
    private byte OverTheWire(int value) => (byte)(IsGarbled ? (value * 7) | 0xE0 : value);

    private void FailUnlessOpen(Fault fault)
    {
        if (_needsReopen && IsPluggedIn)
        {
            throw Fail(ConnectionErrorKind.Disconnected, "it was unplugged, and has not been reopened.", false);
        }

        FailBefore(fault);
    }

    private void DropArrived()
    {
        lock (Clock.SyncRoot)
        {
            Model?.CatchUp();
            while (Input.NextArrival <= Clock.Now)
            {
                Input.Take();
            }
        }
    }

    private int Receive(byte[] buffer, int offset, int count, long deadline)
    {
        int limit = count < MaxReadBytes ? count : MaxReadBytes;
        if (limit <= 0 || !AwaitFirstByte(deadline))
        {
            return 0;
        }

        int read = 0;
        while (read < limit)
        {
            long arrival = Input.NextArrival;
            if (arrival > Clock.Now)
            {
                if (arrival > deadline || arrival > Clock.Now + Input.ByteMicroseconds)
                {
                    break;
                }

                Clock.Now = arrival;
            }

            buffer[offset + read++] = OverTheWire(Input.Take());
        }

        return read;
    }

    private bool AwaitFirstByte(long deadline)
    {
        while (true)
        {
            Model?.CatchUp();
            if (Input.Count == 0 && _inputEnds)
            {
                throw Fail(ConnectionErrorKind.Disconnected, "the input has ended.", false);
            }

            if (Input.Count == 0 && _endless != null)
            {
                Input.SendAt(Clock.Now, _endless, 0, _endless.Length);
            }

            long next = Input.NextArrival;
            if (next <= Clock.Now || Clock.Now >= deadline)
            {
                return next <= Clock.Now;
            }

            Clock.StepTowards(Input.Count == 0 && Model != null ? Model.NextEventMicroseconds : next, deadline);
        }
    }
}
