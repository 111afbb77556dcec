namespace DeviceFramework.Drivers;

/// <summary>A Plantower PMS5003 on a line with no transmit wire. The sensor stays in active mode, as at power-on.</summary>
/// <param name="port">The way from the sensor.</param>
public sealed partial class Pms5003Listener(Pms5003Listener.IPort port)
{
    private readonly byte[] _frame = new byte[Pms5003.MeasurementBytes];

    /// <summary>What this sensor needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Waits for one whole frame.</summary>
        int ReadMessage(byte[] buffer);

        /// <summary>Drops what has arrived so far.</summary>
        void DiscardInput();
    }

    /// <summary>Finds a frame, as <see cref="Pms5003.Frame"/> does.</summary>
    public static int Frame(byte[] buffer, int offset, int count) => Pms5003.Frame(buffer, offset, count);

    /// <summary>Returns the oldest frame not yet read, waiting for one if need be. Call it in a loop to get them all.</summary>
    /// <exception cref="System.TimeoutException">No frame with a right checksum comes in 5 s.</exception>
    public Pms5003.Reading Read()
    {
        int skipped = 0;
        while (Pms5003.ShouldSkip(port.ReadMessage(_frame), skipped))
        {
            skipped++;
        }

        return new Pms5003.Reading(_frame);
    }

    /// <summary>Drops the frames that have piled up, and waits for a new one.</summary>
    /// <exception cref="System.TimeoutException">No frame with a right checksum comes in 5 s.</exception>
    public Pms5003.Reading ReadFresh()
    {
        port.DiscardInput();
        return Read();
    }

    /// <summary>Facts about the sensor, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>The longest frame.</summary>
        public const int MaxMessageBytes = Pms5003.Traits.MaxMessageBytes;

        /// <summary>Frames come at most 2.3 s apart, so one may be lost without a time-out.</summary>
        public const int MessageTimeoutMilliseconds = Pms5003.Traits.MessageTimeoutMilliseconds;

        /// <summary>On a serial line: 8 data bits, no parity, 1 stop bit.</summary>
        public static class Serial
        {
            /// <summary>The only speed.</summary>
            public const int BaudRate = Pms5003.Traits.Serial.BaudRate;
        }
    }
}
