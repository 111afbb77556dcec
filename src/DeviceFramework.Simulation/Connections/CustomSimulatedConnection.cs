using System;

namespace DeviceFramework.Simulation;

/// <summary>What one transfer of a <see cref="CustomSimulatedConnection"/> does to its chip.</summary>
/// <param name="written">The bytes as they reach the chip. Use these, since a fault may have changed them.</param>
/// <param name="read">Where to put the chip's answer.</param>
public delegate void SimulatedExchange(byte[] written, byte[] read);

/// <summary>
/// The base of a simulated connection with members of your own. Let each member call <see cref="Transfer"/>, and the
/// clock, counters, log, faults and conformance suite cover it.
/// </summary>
public abstract class CustomSimulatedConnection : SimulatedConnection
{
    private readonly IChipModel? _model;

    /// <summary>Connects to one chip, and shares its clock.</summary>
    protected CustomSimulatedConnection(IChipModel model)
        : base((model ?? throw new ArgumentNullException(nameof(model))).Clock) => _model = model;

    /// <summary>Connects to several chips or to none. Call their <c>CatchUp</c> in each transfer, and override <see cref="ResetChip"/>.</summary>
    protected CustomSimulatedConnection(VirtualClock clock)
        : base(clock ?? throw new ArgumentNullException(nameof(clock)))
    {
    }

    /// <inheritdoc/>
    public override void ResetChip() => _model?.PowerCycle();

    /// <summary>The connection, as errors name it.</summary>
    public override string ToString() => GetType().Name;

    /// <summary>Makes one transfer: counts it, lets its fault strike, brings the model up to date, and logs it.</summary>
    /// <param name="member">Its name in the log.</param>
    /// <param name="written">What the host sends, such as the member's arguments as bytes; null for nothing.</param>
    /// <param name="readCount">How many bytes the chip answers with.</param>
    /// <param name="exchange">
    /// Does the work, under the clock's lock, unless a fault stops the transfer first. It may advance the clock, and
    /// throw a <see cref="ConnectionException"/>.
    /// </param>
    /// <param name="canBeCut">
    /// Whether <paramref name="exchange"/> copes with shorter arrays, which <see cref="Fault.CutFrame"/> then gives it.
    /// If not, that fault fails the transfer without calling it.
    /// </param>
    /// <returns>The answer, as the host gets it.</returns>
    protected byte[] Transfer(string member, byte[]? written, int readCount, SimulatedExchange exchange, bool canBeCut = false)
    {
        if (member == null || exchange == null)
        {
            throw new ArgumentNullException(member == null ? nameof(member) : nameof(exchange));
        }

        if (readCount < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(readCount), "It cannot be negative.");
        }

        int writeCount = written == null ? 0 : written.Length;
        byte[] read = new byte[readCount];
        lock (Clock.SyncRoot)
        {
            LoggedMember = member;
            Fault fault = Begin(written, 0, writeCount, read, 0, readCount);
            FailBefore(fault);
            if (fault != Fault.CutFrame || canBeCut)
            {
                int moved = BytesToMove(fault, writeCount + readCount);
                byte[] arrived = Arriving(fault, written, moved < writeCount ? moved : writeCount);
                Reach(exchange, arrived, fault == Fault.CutFrame ? new byte[moved - arrived.Length] : read);
            }

            FailAfter(fault, read, 0, readCount);
            Succeed(fault, -1, writeCount, read, 0, readCount);
            return read;
        }
    }

    private byte[] Arriving(Fault fault, byte[]? written, int count)
    {
        byte[] arrived = new byte[count];
        for (int i = 0; i < count; i++)
        {
            arrived[i] = (byte)(written![i] ^ WriteNoise(fault, i, count));
        }

        return arrived;
    }

    private void Reach(SimulatedExchange exchange, byte[] written, byte[] read)
    {
        try
        {
            _model?.CatchUp();
            exchange(written, read);
        }
        catch (ConnectionException)
        {
            LogFailure(-1);
            throw;
        }
    }
}
