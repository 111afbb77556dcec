using System;
using System.IO;
using static DeviceFramework.Drivers.Sx127x.Traits;

namespace DeviceFramework.Drivers;

// What the modes share: starting something, waiting for it, and making sure that the chip is still the one set up.
public sealed partial class Sx127x
{
    /// <summary>The longest payload of either modem.</summary>
    public const int MaxPayloadBytes = 255;

    // A deadline that has always passed, so that a receive looks once.
    private const long AtOnce = -1L << 62;

    // Whether the modem's registers that follow from its other settings are up to date.
    private bool _tuned;

    // A modem's registers that are changed bit by bit are written whole when it is first entered. That makes them settings,
    // so the other bits are never learnt from a chip that has reset, where the address means something else.
    private bool _hasLoRaSettings;
    private bool _hasFskSettings;

    // After a warm start, this takes the place of those first settings: the chip already has the app's.
    private Action? _adoptSettings;

    // LoRa's fixed length, or 0 with a header; and the longest FSK payload to receive. Both reach the chip just before use.
    private int _implicitBytes;
    private int _receiveLimit = FifoPayloadBytes;

    private void EnterModem(int modem)
    {
        _modem = modem;
        _tuned = false;
        Start(Sleeping);
        Start(Standing);
        _port.Wait(SettleMilliseconds);
        int actual = _port.ReadRegister(OpMode);
        if ((actual & ~Fields.OpMode.LowFrequencyPort) != (modem | Standing))
        {
            throw new IOException($"SX127x: expected RegOpMode 0x{modem | Standing:X2}, got 0x{actual:X2}.");
        }
    }

    private void Start(int activity)
    {
        _activity = Unsure;
        _port.WriteRegister(OpMode, _modem | (OnLowPort ? Fields.OpMode.LowFrequencyPort : 0) | activity);
        _activity = activity;
    }

    private void Standby()
    {
        if (_activity is not (Standing or Sleeping))
        {
            Start(Standing);
        }
    }

    private void BeginSetting()
    {
        _tuned = false;
        Standby();
    }

    // Starts a transmission or detection, and returns the flags that end it. The chip is stopped whatever
    // happens: an FSK transmitter stays on the air until it is told. The last three are a payload that outgrows the FIFO.
    private int Run(int activity, int flagsAddress, int doneFlag, double milliseconds, byte[]? payload = null, int offset = 0, int count = 0)
    {
        int timeout = (int)(1.25 * milliseconds) + MarginMilliseconds;
        long deadline = Deadline(timeout);
        CheckConfigured();
        int flags;
        try
        {
            long started = _port.Milliseconds;
            Start(activity);
            if (payload != null)
            {
                Refill(payload, offset, count, started);
            }
            else if (_dio0 == null)
            {
                _port.Wait((int)milliseconds + 1);
            }

            flags = Await(flagsAddress, doneFlag, deadline, _dio0);
        }
        finally
        {
            Standby();
        }

        CheckConfigured();
        return flags != 0 ? flags : throw new TimeoutException($"SX127x: the {(activity == Detecting ? "detection" : "transmission")} did not end within {timeout} ms.");
    }

    // The flags once one under the mask is set, or 0 at the deadline. The pin only says when to look.
    private int Await(int address, int mask, long deadline, IInterruptPin? pin, bool maySleep = true)
    {
        while (true)
        {
            long left = deadline - _port.Milliseconds;
            if (left > 0 && pin != null)
            {
                pin.WaitFor(true, left < int.MaxValue ? (int)left : int.MaxValue);
            }

            int flags = _port.ReadRegister(address);
            if ((flags & mask) != 0)
            {
                return flags;
            }

            if (_port.Milliseconds >= deadline)
            {
                return 0;
            }

            if (maySleep)
            {
                _port.Wait(1);
            }
        }
    }

    // The wait between two looks for a packet, in which other threads may use the radio. False if there is no time left,
    // or the wait was called off: the radio may then be in another mode.
    private bool Idle(IOptionalIdle idle, long deadline)
    {
        const int SliceMilliseconds = 50;
        long left = deadline - _port.Milliseconds;
        if (left <= 0)
        {
            return false;
        }

        bool goesOn;
        idle.BeginIdle();
        try
        {
            // A pin that is high with no packet must not make this a busy loop.
            if (_dio0 == null || _dio0.WaitFor(true, 0))
            {
                _port.Wait(1);
            }
            else
            {
                _dio0.WaitFor(true, left < SliceMilliseconds ? (int)left : SliceMilliseconds);
            }
        }
        finally
        {
            goesOn = idle.EndIdle();
        }

        return goesOn;
    }

    // SPI has no acknowledgement, and after a reset the LoRa flags' address holds an FSK setting that looks like flags.
    private void CheckConfigured()
    {
        int actual = _port.ReadRegister(DioMapping2);
        if (actual != Configured)
        {
            _activity = Unsure;
            throw new IOException($"SX127x: expected RegDioMapping2 0x30, got 0x{actual:X2}. The chip is absent or was reset; call Recover().");
        }
    }

    private static void CheckPayload(byte[] buffer, int offset, int count)
    {
        int length = LengthOf(buffer);
        CheckRange(offset, 0, length, nameof(offset));
        CheckRange(count, 1, length - offset < MaxPayloadBytes ? length - offset : MaxPayloadBytes, nameof(count));
    }

    private long CheckReceive(byte[] buffer, int maxBytes, int timeoutMilliseconds)
    {
        if (LengthOf(buffer) < maxBytes)
        {
            throw new ArgumentOutOfRangeException(nameof(buffer), $"SX127x: the buffer must hold the longest packet, {maxBytes} bytes, not {buffer.Length}.");
        }

        CheckRange(timeoutMilliseconds, 0, int.MaxValue, nameof(timeoutMilliseconds));
        return Deadline(timeoutMilliseconds);
    }

    private static int LengthOf(byte[] buffer) => buffer == null ? throw new ArgumentNullException(nameof(buffer)) : buffer.Length;

    /// <summary>What is known of a packet that arrived.</summary>
    public readonly struct Packet
    {
        internal Packet(int length, double rssiDbm, double snrDecibels)
        {
            Length = length;
            RssiDbm = rssiDbm;
            SnrDecibels = snrDecibels;
        }

        /// <summary>How many bytes of the buffer it fills.</summary>
        public int Length { get; }

        /// <summary>Its strength. NaN for FSK, for which the chip does not keep one.</summary>
        public double RssiDbm { get; }

        /// <summary>Its ratio of signal to noise, which is negative below the noise floor. NaN for FSK.</summary>
        public double SnrDecibels { get; }
    }

    /// <summary>The least current. Settings are kept, and a packet not yet read is lost.</summary>
    public sealed class SleepMode(Sx127x chip)
    {
        /// <summary>Stops everything.</summary>
        public void Enter()
        {
            // An awake chip ignores the modem bit, and the next mode sets it.
            chip._modem = FskModem;
            chip.Start(Sleeping);
        }
    }
}
