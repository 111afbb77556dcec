using System;

namespace DeviceFramework.Drivers;

public sealed partial class Modbus
{
    /// <summary>Modbus TCP: a header with a transaction number, then the request.</summary>
    /// <param name="port">The socket.</param>
    /// <param name="timeoutMilliseconds">How long to wait for a whole reply.</param>
    public sealed class TcpDialect(TcpDialect.ISocket port, int timeoutMilliseconds = 1000)
    {
        // The header: transaction, protocol (always 0), the length of all that follows, unit.
        private const int ProtocolAt = 2;
        private const int LengthAt = 4;
        private const int UnitAt = 6;
        private const int HeaderBytes = 7;

        // Twice as long as libmodbus waits for the rest of a request.
        private const int ForgetMilliseconds = 1000;

        private readonly int _timeout = CheckRange(timeoutMilliseconds, 1, int.MaxValue, nameof(timeoutMilliseconds));
        private readonly byte[] _frame = new byte[Traits.MaxMessageBytes];

        // The request that is waiting for its reply.
        private int _transaction;
        private int _unit = -1;
        private int _function;
        private bool _halfSent;

        /// <summary>What Modbus TCP needs from a connection.</summary>
        public interface ISocket
        {
            /// <summary>Sends bytes.</summary>
            void Write(byte[] buffer, int offset, int count);

            /// <summary>Reads the next frame that <see cref="Frame"/> accepts.</summary>
            int ReadMessage(byte[] buffer, int timeoutMilliseconds);

            /// <summary>Drops bytes left from an earlier request.</summary>
            void DiscardInput();

            /// <summary>Waits at least this long.</summary>
            void Wait(int milliseconds);
        }

        /// <inheritdoc cref="IPort.Exchange"/>
        public int Exchange(int unit, byte[] pdu, int requestBytes, int replyBytes)
        {
            _unit = CheckRange(unit, 0, byte.MaxValue, nameof(unit));
            _function = pdu[0];
            _transaction = (_transaction + 1) & 0xFFFF;

            PutWord(_frame, 0, _transaction);
            PutWord(_frame, ProtocolAt, 0);
            PutWord(_frame, LengthAt, 1 + requestBytes);
            _frame[UnitAt] = (byte)unit;
            Array.Copy(pdu, 0, _frame, HeaderBytes, requestBytes);
            Send(HeaderBytes + requestBytes);

            int length;
            try
            {
                length = port.ReadMessage(_frame, _timeout) - HeaderBytes;
            }
            catch (TimeoutException)
            {
                throw NoReply(unit, _timeout);
            }

            Array.Copy(_frame, HeaderBytes, pdu, 0, length);
            return length;
        }

        /// <summary>Finds the reply to the latest request. Late replies go a byte at a time, since their start may be gone already.</summary>
        /// <returns>Its length, 0 for "need more", or minus the number of bytes to drop.</returns>
        public int Frame(byte[] buffer, int offset, int count)
        {
            if (count <= HeaderBytes)
            {
                return 0;
            }

            // Units 0 and 255 mean the server itself, which may answer under its own number.
            int pduBytes = WordAt(buffer, offset + LengthAt) - 1;
            if (WordAt(buffer, offset) != _transaction
                || WordAt(buffer, offset + ProtocolAt) != 0
                || (buffer[offset + UnitAt] != _unit && _unit is not (0 or byte.MaxValue))
                || (buffer[offset + HeaderBytes] & ~ExceptionFlag) != _function
                || pduBytes < ExceptionReplyBytes
                || pduBytes > MaxPduBytes)
            {
                return -1;
            }

            return count < HeaderBytes + pduBytes ? 0 : HeaderBytes + pduBytes;
        }

        // With no CRC, a server would take the start of this request for the end of one that was cut off, and might write it.
        private void Send(int count)
        {
            if (_halfSent)
            {
                _halfSent = false;
                port.Wait(ForgetMilliseconds);
            }

            port.DiscardInput();
            _halfSent = true;
            port.Write(_frame, 0, count);
            _halfSent = false;
        }
    }
}
