using System;
using System.IO;

namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    /// <summary>
    /// The register protocol over a UART (section 4.7). Linux's bno055_ser_core.c reports that the chip's input
    /// overruns unless it comes two bytes at a time.
    /// </summary>
    public sealed class SerialDialect(SerialDialect.ILine port)
    {
        private const int Start = 0xAA;
        private const int WriteCommand = 0x00;
        private const int ReadCommand = 0x01;
        private const int DataReply = 0xBB;
        private const int StatusReply = 0xEE;
        private const int RequestHeadBytes = 4;
        private const int ReplyHeadBytes = 2;

        private const int WriteSuccess = 0x01;
        private const int WrongStartByte = 0x06;
        private const int BusOverrun = 0x07;
        private const int CharacterTimeout = 0x0A;

        private const int MaxAttempts = 5;
        private const int PacedBytes = 2;
        private const int PaceMilliseconds = 2;
        private const int ReplyMilliseconds = 250;

        // The chip gives up on a half-sent request after 30 ms, and says so.
        private const int ForgetMilliseconds = 40;

        private readonly byte[] _request = new byte[RequestHeadBytes + CalibrationBytes];
        private readonly byte[] _reply = new byte[Traits.MaxMessageBytes];
        private int _dataBytes = -1;

        // How long the chip may go on sending because of an earlier request, which may have been another program's.
        private int _settleMilliseconds = ForgetMilliseconds;

        /// <summary>What the protocol needs from a connection.</summary>
        public interface ILine
        {
            /// <summary>Sends bytes.</summary>
            void Write(byte[] buffer, int offset, int count);

            /// <summary>Reads the next reply that <see cref="Frame"/> accepts.</summary>
            int ReadMessage(byte[] buffer, int timeoutMilliseconds);

            /// <summary>Drops bytes left from an earlier request.</summary>
            void DiscardInput();

            /// <summary>Waits at least this long.</summary>
            void Wait(int milliseconds);
        }

        /// <summary>Reads registers in one burst.</summary>
        public void ReadRegisters(int address, byte[] buffer, int offset, int count)
        {
            _dataBytes = count;
            Exchange(ReadCommand, address, count, RequestHeadBytes);
            Array.Copy(_reply, ReplyHeadBytes, buffer, offset, count);
        }

        /// <summary>Writes registers in one burst.</summary>
        public void WriteRegisters(int address, byte[] buffer, int offset, int count)
        {
            _dataBytes = -1;
            Array.Copy(buffer, offset, _request, RequestHeadBytes, count);
            Exchange(WriteCommand, address, count, RequestHeadBytes + count);
        }

        /// <summary>Finds a status, or data of the length last asked for. Replies have no checksum.</summary>
        /// <returns>Its length, 0 for "need more", or minus the number of bytes to drop.</returns>
        public int Frame(byte[] buffer, int offset, int count)
        {
            if (count < ReplyHeadBytes)
            {
                return 0;
            }

            int second = buffer[offset + 1];
            return buffer[offset] switch
            {
                StatusReply when second is >= WriteSuccess and <= CharacterTimeout => ReplyHeadBytes,
                DataReply when second == _dataBytes => count < ReplyHeadBytes + second ? 0 : ReplyHeadBytes + second,
                _ => -1,
            };
        }

        private void Exchange(int command, int address, int count, int requestBytes)
        {
            _request[0] = Start;
            _request[1] = (byte)command;
            _request[2] = (byte)address;
            _request[3] = (byte)count;
            for (int attempt = 1; ; attempt++)
            {
                // The four bytes of a read mostly fit, and an overrun then costs only the repeat.
                Send(requestBytes, command == ReadCommand && attempt == 1 ? requestBytes : PacedBytes);
                ReadReply(address);
                int status = _reply[1];
                if (_reply[0] == DataReply || (command == WriteCommand && status == WriteSuccess))
                {
                    _settleMilliseconds = 0;
                    return;
                }

                // These three mean that the request never arrived whole, so it had no effect.
                if (attempt == MaxAttempts || status is not (BusOverrun or WrongStartByte or CharacterTimeout))
                {
                    string verb = command == ReadCommand ? "read" : "write";
                    throw new IOException($"BNO055: the {verb} of register 0x{address:X2} got status 0x{status:X2} ({Describe(status)}).");
                }

                _settleMilliseconds = ForgetMilliseconds;
            }
        }

        private void Send(int count, int step)
        {
            if (_settleMilliseconds > 0)
            {
                port.Wait(_settleMilliseconds);
            }

            // Until the reply is in: it would pass for that of the next request.
            _settleMilliseconds = ReplyMilliseconds;
            port.DiscardInput();
            for (int sent = 0; sent < count; sent += step)
            {
                if (sent > 0)
                {
                    port.Wait(PaceMilliseconds);
                }

                port.Write(_request, sent, count - sent < step ? count - sent : step);
            }
        }

        private void ReadReply(int address)
        {
            try
            {
                port.ReadMessage(_reply, ReplyMilliseconds);
            }
            catch (TimeoutException)
            {
                throw new TimeoutException($"BNO055: no reply about register 0x{address:X2} within {ReplyMilliseconds} ms.");
            }
        }

        private static string Describe(int status) => status switch
        {
            WriteSuccess => "write success",
            0x02 => "read failed",
            0x03 => "write failed",
            0x04 => "invalid address",
            0x05 => "write disabled",
            WrongStartByte => "wrong start byte",
            BusOverrun => "bus overrun",
            0x08 => "too long",
            0x09 => "too short",
            _ => "time-out between bytes",
        };
    }
}
