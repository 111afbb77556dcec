using System;
using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Modbus
{
    /// <summary>Modbus RTU: a unit, the request and a CRC. Unit 0 is a broadcast.</summary>
    /// <param name="port">The line.</param>
    /// <param name="timeoutMilliseconds">How long to wait for a whole reply.</param>
    /// <param name="silenceMilliseconds">The pause before each request: at least 3.5 characters. The default suits 9600 baud and faster.</param>
    public sealed class SerialDialect(SerialDialect.ILine port, int timeoutMilliseconds = 1000, int silenceMilliseconds = 5)
    {
        private const int Broadcast = 0;
        private const int MaxSilenceMilliseconds = 10_000;
        private const int CrcBytes = 2;
        private const int EnvelopeBytes = 1 + CrcBytes;

        // The standard reserves 248 and up, but real servers use them: a Senseair S8 answers at 254.
        private const int MaxUnit = 255;

        // Servers do not answer a broadcast, but need time to carry it out.
        private const int TurnaroundMilliseconds = 100;

        private readonly int _timeout = CheckRange(timeoutMilliseconds, 1, int.MaxValue, nameof(timeoutMilliseconds));
        private readonly int _silence = CheckRange(silenceMilliseconds, 0, MaxSilenceMilliseconds, nameof(silenceMilliseconds));
        private readonly byte[] _frame = new byte[Traits.MaxMessageBytes];

        // The request that is waiting for its reply.
        private int _unit = -1;
        private int _function;
        private int _replyBytes;
        private bool _sawBadCrc;

        // The last unit that failed to answer, and until when it still may.
        private int _lateUnit = -1;
        private long _lateUntil;

        /// <summary>What Modbus RTU needs from a connection.</summary>
        public interface ILine
        {
            /// <summary>Monotonic time.</summary>
            long Milliseconds { get; }

            /// <summary>Sends bytes.</summary>
            void Write(byte[] buffer, int offset, int count);

            /// <summary>Reads the next frame that <see cref="Frame"/> accepts.</summary>
            int ReadMessage(byte[] buffer, int timeoutMilliseconds);

            /// <summary>Drops bytes left from an earlier request.</summary>
            void DiscardInput();

            /// <summary>Waits at least this long.</summary>
            void Wait(int milliseconds);
        }

        /// <summary>A port that also has this gets time-outs that never end early on a coarse clock.</summary>
        public interface IOptionalClockStep
        {
            /// <summary>How much more two readings of the clock can differ than the time that really passed.</summary>
            int ClockStepMilliseconds { get; }
        }

        /// <inheritdoc cref="IPort.Exchange"/>
        public int Exchange(int unit, byte[] pdu, int requestBytes, int replyBytes)
        {
            int function = pdu[0];
            CheckRange(unit, function <= ReadInputRegistersFunction ? 1 : Broadcast, MaxUnit, nameof(unit));

            _frame[0] = (byte)unit;
            Array.Copy(pdu, 0, _frame, 1, requestBytes);
            int crc = Crc(_frame, 0, 1 + requestBytes);
            _frame[1 + requestBytes] = (byte)crc;
            _frame[2 + requestBytes] = (byte)(crc >> 8);

            ClearLine(unit);
            _unit = unit;
            _function = function;
            _replyBytes = replyBytes;
            _sawBadCrc = false;
            if (unit == Broadcast)
            {
                // A write may return while its bytes are still queued. The silence is 3.5 of them long.
                port.Write(_frame, 0, requestBytes + EnvelopeBytes);
                port.Wait(((requestBytes + EnvelopeBytes) * _silence * 2 / 7) + TurnaroundMilliseconds);
                return 0;
            }

            int length = Ask(requestBytes + EnvelopeBytes) - EnvelopeBytes;
            Array.Copy(_frame, 1, pdu, 0, length);
            return length;
        }

        /// <summary>Finds the reply to the latest request. Its length comes from the request: data can hold what looks like a CRC.</summary>
        /// <returns>Its length, 0 for "need more", or minus the number of bytes to drop.</returns>
        public int Frame(byte[] buffer, int offset, int count)
        {
            if (count > 0 && buffer[offset] != _unit)
            {
                return -1;
            }

            if (count < 3)
            {
                return 0;
            }

            int function = buffer[offset + 1];
            int length = EnvelopeBytes + _replyBytes;
            if (function == (_function | ExceptionFlag))
            {
                length = EnvelopeBytes + ExceptionReplyBytes;
            }
            else if (function != _function || (function <= ReadInputRegistersFunction && buffer[offset + 2] != _replyBytes - ReadReplyHeadBytes))
            {
                return -1;
            }

            if (count < length)
            {
                return 0;
            }

            // The CRC of a frame and its own CRC is 0.
            if (Crc(buffer, offset, length) == 0)
            {
                return length;
            }

            _sawBadCrc = true;
            return -1;
        }

        // An RTU reply does not say which request it answers. So a unit that missed its time-out gets as long
        // again before its next request, and whatever it sent by then is dropped.
        private void ClearLine(int unit)
        {
            long pause = unit == _lateUnit ? _lateUntil - port.Milliseconds : 0;
            port.Wait(pause < _silence ? _silence : (int)pause);
            port.DiscardInput();
        }

        private int Ask(int frameBytes)
        {
            int length = 0;
            try
            {
                port.Write(_frame, 0, frameBytes);
                length = port.ReadMessage(_frame, _timeout);
                return length;
            }
            catch (TimeoutException)
            {
                throw _sawBadCrc ? new IOException($"Modbus: the reply from unit {_unit} has a wrong CRC.") : NoReply(_unit, _timeout);
            }
            finally
            {
                if (length == 0)
                {
                    // The clock's present step may be nearly over.
                    int step = port is IOptionalClockStep clock ? clock.ClockStepMilliseconds : 0;
                    _lateUnit = _unit;
                    _lateUntil = port.Milliseconds + _timeout + (step > 0 ? step : 0);
                }
            }
        }

        // CRC-16 with the reflected polynomial 0xA001. A byte's eight steps come to two shifts of it, and
        // 0xC001 if its parity is odd, so this needs neither a table nor an inner loop.
        private static int Crc(byte[] buffer, int offset, int count)
        {
            const int OddNibbles = 0x6996;
            int crc = 0xFFFF;
            for (int end = offset + count; offset < end; offset++)
            {
                int low = (crc ^ buffer[offset]) & 0xFF;
                int odd = (OddNibbles >> ((low ^ (low >> 4)) & 0xF)) & 1;
                crc = (crc >> 8) ^ (low << 6) ^ (low << 7) ^ (odd * 0xC001);
            }

            return crc;
        }
    }
}
