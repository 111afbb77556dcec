using System;

namespace DeviceFramework.Drivers;

/// <summary>Plantower PMS5003 particulate sensor. For a line with no transmit wire, see <see cref="Pms5003Listener"/>.</summary>
public sealed partial class Pms5003
{
    // Appendix II of the manual: the command, then its data byte.
    private const int GoPassive = 0xE100;
    private const int GoActive = 0xE101;
    private const int RequestMeasurement = 0xE200;
    private const int GoToSleep = 0xE400;
    private const int WakeUp = 0xE401;

    // The manual gives no times. A waking sensor restarts, and hears no command until it has.
    private const int RestartMilliseconds = 2500;
    private const int CommandGapMilliseconds = 100;
    private const int AcknowledgementMilliseconds = 1000;
    private const int Attempts = 4;

    private readonly IPort _port;
    private readonly byte[] _frame = new byte[MeasurementBytes];
    private readonly byte[] _command = [FirstByte, SecondByte, 0, 0, 0, 0, 0];
    private bool _started;
    private bool _awake;
    private bool _mayOweReply;

    /// <summary>Creates the logic; nothing is sent until a mode is entered.</summary>
    public Pms5003(IPort port) => _port = port;

    /// <summary>What this sensor needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Sends a command.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Waits for one whole frame.</summary>
        int ReadMessage(byte[] buffer, int timeoutMilliseconds);

        /// <summary>Drops what has arrived so far.</summary>
        void DiscardInput();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>Forgets what is known of the sensor, which may be asleep. Entering a mode then wakes it.</summary>
    public void Initialize() => _awake = false;

    private void Wake()
    {
        if (!_awake)
        {
            // At start-up the sensor is most likely awake. If not, it wakes into active mode, which is what comes next.
            Send(WakeUp);
            _port.Wait(_started ? RestartMilliseconds : CommandGapMilliseconds);
            _awake = true;
        }
    }

    private void Send(int command)
    {
        int sum = FirstByte + SecondByte + (command >> 8) + (command & 0xFF);
        _command[2] = (byte)(command >> 8);
        _command[4] = (byte)command;
        _command[5] = (byte)(sum >> 8);
        _command[6] = (byte)sum;
        _port.Write(_command, 0, _command.Length);
    }

    // A command is lost on a sensor that is still starting, so it is sent again until it is acknowledged.
    private void SendAndConfirm(int command)
    {
        _started = true;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            _port.DiscardInput();
            Send(command);
            if (IsAcknowledged(command))
            {
                return;
            }
        }

        throw new TimeoutException("PMS5003: command 0x" + (command >> 8).ToString("X2") + " was not acknowledged. Check the wire to the sensor's RX pin.");
    }

    private bool IsAcknowledged(int command)
    {
        try
        {
            for (int skipped = 0; skipped < MostSkippedFrames; skipped++)
            {
                if (_port.ReadMessage(_frame, AcknowledgementMilliseconds) == AcknowledgementBytes && ((_frame[4] << 8) | _frame[5]) == command)
                {
                    return true;
                }
            }
        }
        catch (TimeoutException)
        {
            // The caller tries again, and reports the last failure.
        }

        return false;
    }

    private Reading Receive()
    {
        int skipped = 0;
        while (ShouldSkip(_port.ReadMessage(_frame, Traits.MessageTimeoutMilliseconds), skipped))
        {
            skipped++;
        }

        return new Reading(_frame);
    }

    /// <summary>Facts about the sensor, read at compile time. A frame can be read only once, so no transfer is repeatable.</summary>
    public static class Traits
    {
        /// <summary>As the sensor is at power-on.</summary>
        public const string InitialMode = nameof(ActiveMode);

        /// <summary>The longest frame.</summary>
        public const int MaxMessageBytes = MeasurementBytes;

        /// <summary>Frames come at most 2.3 s apart, so one may be lost without a time-out.</summary>
        public const int MessageTimeoutMilliseconds = 5000;

        /// <summary>On a serial line: 8 data bits, no parity, 1 stop bit.</summary>
        public static class Serial
        {
            /// <summary>The only speed.</summary>
            public const int BaudRate = 9600;
        }
    }
}
