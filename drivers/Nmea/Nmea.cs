using System;

namespace DeviceFramework.Drivers;

/// <summary>A GNSS receiver that sends NMEA 0183. Nothing is ever written to it.</summary>
public sealed partial class Nmea
{
    private const int DefaultTimeoutMilliseconds = 5000;

    // How long a date serves sentences that have only a time of day.
    private const long DateLifetimeTicks = 10 * TimeSpan.TicksPerMinute;

    private readonly IPort _port;
    private readonly bool _requireChecksum;
    private readonly Sentence _sentence = new();

    // The date and time of the latest sentence that had both, or 0.
    private long _datedTicks;

    /// <summary>Creates the logic.</summary>
    /// <param name="port">The line.</param>
    /// <param name="requireChecksum">False also takes the lines of old receivers that send no checksum, damaged or not.</param>
    public Nmea(IPort port, bool requireChecksum = true)
    {
        _port = port;
        _requireChecksum = requireChecksum;
    }

    /// <summary>What a receiver needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Monotonic time.</summary>
        long Milliseconds { get; }

        /// <summary>Reads the next sentence that <see cref="Frame"/> accepts.</summary>
        int ReadMessage(byte[] buffer, int timeoutMilliseconds);

        /// <summary>Drops all that has arrived.</summary>
        void DiscardInput();
    }

    /// <summary>Waits for the next GGA, RMC or GLL sentence that has a position, and skips all others.</summary>
    /// <exception cref="TimeoutException">The receiver is silent, or has no fix.</exception>
    public Reading Read(int timeoutMilliseconds = DefaultTimeoutMilliseconds)
    {
        CheckTimeout(timeoutMilliseconds);
        long deadline = Deadline(timeoutMilliseconds);
        bool heard = false;
        long left = timeoutMilliseconds;
        while (left >= 0 && TryNext(_sentence, left < timeoutMilliseconds ? (int)left : timeoutMilliseconds))
        {
            if (_sentence.HasPosition)
            {
                return new Reading(_sentence);
            }

            heard = true;
            left = deadline - _port.Milliseconds;
        }

        throw heard ? new TimeoutException($"NMEA: no position within {timeoutMilliseconds} ms: the receiver has no fix.") : Silence(timeoutMilliseconds);
    }

    /// <summary>Waits for the next sentence of any kind.</summary>
    public Sentence ReadSentence(int timeoutMilliseconds = DefaultTimeoutMilliseconds)
    {
        var sentence = new Sentence();
        ReadSentence(sentence, timeoutMilliseconds);
        return sentence;
    }

    /// <summary>Waits for the next sentence of any kind and puts it in <paramref name="sentence"/>, allocating nothing.</summary>
    public void ReadSentence(Sentence sentence, int timeoutMilliseconds = DefaultTimeoutMilliseconds)
    {
        CheckTimeout(timeoutMilliseconds);
        if (!TryNext(sentence ?? throw new ArgumentNullException(nameof(sentence)), timeoutMilliseconds))
        {
            throw Silence(timeoutMilliseconds);
        }
    }

    /// <summary>Drops the sentences that have piled up, so that the next one read is fresh.</summary>
    public void DiscardBacklog()
    {
        _datedTicks = 0;
        _port.DiscardInput();
    }

    private bool TryNext(Sentence sentence, int timeoutMilliseconds)
    {
        sentence.Clear();
        try
        {
            sentence.Load(_port.ReadMessage(sentence.Bytes, timeoutMilliseconds));
        }
        catch (TimeoutException)
        {
            return false;
        }

        if (sentence.UtcTicks != 0)
        {
            _datedTicks = sentence.UtcTicks;
        }
        else if (_datedTicks != 0 && sentence.TimeOfDayTicks >= 0)
        {
            // Counting forward from the dated sentence carries the date over midnight.
            long since = (sentence.TimeOfDayTicks - (_datedTicks % TimeSpan.TicksPerDay) + TimeSpan.TicksPerDay) % TimeSpan.TicksPerDay;
            sentence.UtcTicks = since <= DateLifetimeTicks ? _datedTicks + since : 0;
        }

        return true;
    }

    private static void CheckTimeout(int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds));
        }
    }

    private static TimeoutException Silence(int milliseconds) => new($"NMEA: no valid sentence within {milliseconds} ms. Check the wiring and the baud rate.");

    /// <summary>Facts about the protocol, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>A sentence, and the line ends before it.</summary>
        public const int MaxMessageBytes = MaxBlankBytes + MaxSentenceBytes;

        /// <summary>On a serial line.</summary>
        public static class Serial
        {
            /// <summary>What most modules start with. Marine equipment uses the standard's 4800.</summary>
            public const int BaudRate = 9600;
        }
    }
}
