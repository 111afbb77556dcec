using System;

namespace DeviceFramework;

/// <summary>
/// A line whose data is in the widths of its levels, timed by hardware or the kernel. A pulse is a time away from the
/// idle level. A train is a list of widths: a pulse, the gap after it, the next pulse, and so on.
/// </summary>
public interface IPulseConnection : IDisposable
{
    /// <summary>Takes the device's own settings. The aggregate calls it before any transfer.</summary>
    /// <param name="idleHigh">Whether the line rests high, so that its pulses are low.</param>
    /// <param name="quietMicroseconds">A level that lasts this long ends a measured train: 100 to 90,000.</param>
    /// <param name="carrierHertz">Modulates the pulses that are sent, as infrared needs: 2,000 to 1,000,000, or 0 for none. The line must rest low.</param>
    void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0);

    /// <summary>Sends a train, whose widths are from 1 to 1,000,000, and returns when the line is idle again.</summary>
    /// <exception cref="ConnectionException">It failed; some of it may have been sent.</exception>
    /// <exception cref="NotSupportedException">The target cannot make the carrier.</exception>
    void SendPulses(int[] microseconds, int offset, int count);

    /// <summary>Sends bytes as a WS2812 takes them: highest bit first, each bit a period that starts with a short or a long pulse.</summary>
    /// <param name="buffer">The bytes.</param>
    /// <param name="offset">Where they start.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="zeroNanoseconds">The pulse of a 0 bit: at least 100, and at least 100 less than the period.</param>
    /// <param name="oneNanoseconds">The pulse of a 1 bit, within the same limits.</param>
    /// <param name="periodNanoseconds">The time of each bit: at most 500,000.</param>
    /// <exception cref="ConnectionException">It failed; some of it may have been sent.</exception>
    /// <exception cref="NotSupportedException">The target cannot time such short pulses.</exception>
    void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds);

    /// <summary>Sends one pulse, and measures the train that answers it.</summary>
    /// <remarks>On a single pin the first pulses can pass while the pin turns round, so count a train's widths from its end.</remarks>
    /// <param name="triggerMicroseconds">The least width of the pulse that is sent: up to 100,000, or 0 to only listen.</param>
    /// <param name="microseconds">Takes the widths. The level that ends the train is not among them.</param>
    /// <param name="offset">Where the first goes.</param>
    /// <param name="count">The most to keep. The rest of a longer train is dropped.</param>
    /// <param name="timeoutMilliseconds">How long after the trigger the train's last edge may come.</param>
    /// <returns>How many widths were kept; 0 means that no train came in time.</returns>
    /// <exception cref="ConnectionException">It failed, or edges were lost; the widths hold nothing of use.</exception>
    int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds);

    /// <summary>Facts about the connection, read at compile time.</summary>
    static class Traits
    {
        /// <summary>The bus.</summary>
        public const string Bus = "Pulse";
    }
}
