using System;

namespace DeviceFramework.Simulation;

/// <summary>A simulated pulse line. The log and the counters show each width as four bytes, highest first.</summary>
/// <param name="model">The chip.</param>
public sealed class SimulatedPulseConnection(IPulseTarget model) : SimulatedConnection(model.Clock), IPulseConnection
{
    private const int WidthBytes = 4;

    private int _missedPulses;

    /// <summary>The chip.</summary>
    public IPulseTarget Model => model;

    /// <summary>Whether the line rests high, as the driver said.</summary>
    public bool IdleHigh { get; private set; }

    /// <summary>How long a level must last to end a measured train, as the driver said.</summary>
    public int QuietMicroseconds { get; private set; } = 10_000;

    /// <summary>The driver's carrier, or 0.</summary>
    public int CarrierHertz { get; private set; }

    /// <summary>How many pulses of each answer to a trigger pass unseen, as they can on a single pin: 0 unless set.</summary>
    public int MissedPulses
    {
        get => _missedPulses;
        set => _missedPulses = value is >= 0 and <= 1000 ? value : throw new ArgumentOutOfRangeException(nameof(value), "It is from 0 to 1000.");
    }

    /// <inheritdoc/>
    public void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0)
    {
        PulseArguments.CheckDefaults(idleHigh, quietMicroseconds, carrierHertz);
        RefuseOn(TargetProfile.Stm32, "an STM32's firmware cannot time pulses.");
        if (carrierHertz != 0)
        {
            RefuseOn(TargetProfile.Linux, "Linux cannot put a carrier on a GPIO line.");
        }

        IdleHigh = idleHigh;
        QuietMicroseconds = quietMicroseconds;
        CarrierHertz = carrierHertz;
    }

    /// <inheritdoc/>
    public void SendPulses(int[] microseconds, int offset, int count)
    {
        PulseArguments.CheckTrain(microseconds, offset, count);
        double[] train = new double[count];
        for (int i = 0; i < count; i++)
        {
            train[i] = microseconds[offset + i];
        }

        lock (Clock.SyncRoot)
        {
            byte[] logged = Encode(microseconds, offset, count);
            Fault fault = Start(logged, 0, logged.Length, reads: false);
            if (fault == Fault.FlipWrittenBit)
            {
                train[Faults.Position % count] = Spoilt((int)train[Faults.Position % count]);
            }

            Send(train, BytesToMove(fault, count));
            FailAfter(fault, null, 0, 0);
            Succeed(Fault.None, -1, logged.Length, null, 0, 0);
        }
    }

    /// <inheritdoc/>
    public void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds)
    {
        PulseArguments.CheckBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds);
        RefuseOn(TargetProfile.Linux, "Linux cannot time bits on a GPIO line.");
        lock (Clock.SyncRoot)
        {
            Fault fault = Start(buffer, offset, count, reads: false);
            double[] train = new double[16 * count];
            for (int bit = 0; bit < 8 * count; bit++)
            {
                int value = buffer[offset + (bit / 8)] ^ WriteNoise(fault, bit / 8, count);
                int pulse = (value & (0x80 >> (bit % 8))) != 0 ? oneNanoseconds : zeroNanoseconds;
                train[2 * bit] = pulse / 1000.0;
                train[(2 * bit) + 1] = (periodNanoseconds - pulse) / 1000.0;
            }

            Send(train, 16 * BytesToMove(fault, count));
            FailAfter(fault, null, 0, 0);
            Succeed(Fault.None, -1, count, null, 0, 0);
        }
    }

    /// <inheritdoc/>
    public int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        PulseArguments.CheckMeasurement(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);
        lock (Clock.SyncRoot)
        {
            int triggers = triggerMicroseconds == 0 ? 0 : 1;
            byte[] trigger = Encode([triggerMicroseconds], 0, triggers);
            Fault fault = Start(trigger, 0, trigger.Length, reads: true);
            Send([fault == Fault.FlipWrittenBit ? Spoilt(triggerMicroseconds) : triggerMicroseconds], triggers);

            int kept = Listen(microseconds, offset, count, 2 * triggers * _missedPulses, timeoutMilliseconds);
            if (fault == Fault.FlipBit && kept == 0)
            {
                Faults.PutBack(fault);
            }
            else if (fault == Fault.FlipBit)
            {
                int index = offset + (Faults.Position % kept);
                microseconds[index] = Spoilt(microseconds[index]);
            }
            else if (fault is Fault.FailAfterLanding or Fault.CutFrame)
            {
                Array.Clear(microseconds, offset, count);
            }

            FailAfter(fault, null, 0, 0);
            Succeed(Fault.None, -1, trigger.Length, Encode(microseconds, offset, kept), 0, kept * WidthBytes);
            return kept;
        }
    }

    /// <inheritdoc/>
    public override void ResetChip() => model.PowerCycle();

    /// <summary>The line, as errors name it.</summary>
    public override string ToString() => "Simulated pulses";

    // Wrong by enough to change what the width means.
    private static int Spoilt(int width) => width < 50 ? (width * 3) + 1 : width / 3;

    private static byte[] Encode(int[] widths, int offset, int count)
    {
        byte[] bytes = new byte[count * WidthBytes];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(widths[offset + (i / WidthBytes)] >> (24 - (8 * (i % WidthBytes))));
        }

        return bytes;
    }

    private void RefuseOn(TargetProfile profile, string reason)
    {
        if (Profile == profile)
        {
            throw new NotSupportedException(ToString() + ": " + reason);
        }
    }

    private Fault Start(byte[] write, int offset, int count, bool reads)
    {
        RefuseOn(TargetProfile.Stm32, "an STM32's firmware cannot time pulses.");

        // How much will be read is not known yet. One byte lets a fault of reading apply.
        Fault fault = Begin(write, offset, count, new byte[1], 0, reads ? 1 : 0);
        FailBefore(fault);
        return fault;
    }

    private void Send(double[] train, int count)
    {
        if (count == 0)
        {
            return;
        }

        double[] sent = new double[count];
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            sent[i] = train[i];
            total += train[i];
        }

        Clock.Now += (long)(total + 0.5);
        model.CatchUp();
        model.ReceivePulses(sent);
    }

    private int Listen(int[] microseconds, int offset, int count, int missed, int timeoutMilliseconds)
    {
        model.CatchUp();
        long deadline = Clock.Now + (timeoutMilliseconds * 1000L);
        int[] train = model.AnswerPulses(out int delay);
        long lastEdge = Clock.Now + delay;
        int length = 0;
        while (length < train.Length && train[length] < QuietMicroseconds)
        {
            lastEdge += train[length++];
        }

        if (length <= missed || lastEdge > deadline)
        {
            Clock.Now = deadline;
            return 0;
        }

        Clock.Now = lastEdge + QuietMicroseconds;
        int kept = length - missed < count ? length - missed : count;
        Array.Copy(train, missed, microseconds, offset, kept);
        return kept;
    }
}
