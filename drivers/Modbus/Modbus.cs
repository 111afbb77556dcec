using System;
using System.IO;

namespace DeviceFramework.Drivers;

/// <summary>A Modbus client (master), over RTU or TCP. Addresses are those on the wire, which start at 0.</summary>
public sealed partial class Modbus
{
    private const int ReadCoilsFunction = 1;
    private const int ReadDiscreteInputsFunction = 2;
    private const int ReadHoldingRegistersFunction = 3;
    private const int ReadInputRegistersFunction = 4;
    private const int WriteCoilFunction = 5;
    private const int WriteHoldingRegisterFunction = 6;
    private const int WriteCoilsFunction = 15;
    private const int WriteHoldingRegistersFunction = 16;
    private const int ExceptionFlag = 0x80;

    // The application protocol's limits, as libmodbus's modbus.h gives them.
    private const int MaxPduBytes = 253;
    private const int MaxReadBits = 2000;
    private const int MaxWriteBits = 1968;
    private const int MaxReadRegisters = 125;
    private const int MaxWriteRegisters = 123;
    private const int AddressCount = 0x10000;

    // Every request starts with a function, an address and a count or value. The reply to a write repeats them.
    private const int HeadBytes = 5;
    private const int ReadReplyHeadBytes = 2;
    private const int ExceptionReplyBytes = 2;
    private const int CoilOn = 0xFF00;

    private readonly IPort _port;
    private readonly byte[] _pdu = new byte[MaxPduBytes];

    /// <summary>Creates the logic. Nothing is sent until the first request.</summary>
    public Modbus(IPort port) => _port = port;

    /// <summary>What the client needs from a dialect.</summary>
    public interface IPort
    {
        /// <summary>Sends a request, and puts the reply in its place.</summary>
        /// <param name="unit">The server's address.</param>
        /// <param name="pdu">The function code and its data.</param>
        /// <param name="requestBytes">The length of the request.</param>
        /// <param name="replyBytes">The length of a reply that is not an exception.</param>
        /// <returns>The length of the reply, or 0 after a broadcast, which has none.</returns>
        int Exchange(int unit, byte[] pdu, int requestBytes, int replyBytes);
    }

    /// <summary>Reads 1 to 2000 coils (function 1).</summary>
    public bool[] ReadCoils(int unit, int address, int count) => ReadBits(ReadCoilsFunction, unit, address, NewBits(count), 0, count);

    /// <summary>Reads 1 to 2000 coils (function 1) into an array, allocating nothing.</summary>
    public void ReadCoils(int unit, int address, bool[] values, int offset, int count) =>
        ReadBits(ReadCoilsFunction, unit, address, values, offset, count);

    /// <summary>Reads 1 to 2000 discrete inputs (function 2).</summary>
    public bool[] ReadDiscreteInputs(int unit, int address, int count) =>
        ReadBits(ReadDiscreteInputsFunction, unit, address, NewBits(count), 0, count);

    /// <summary>Reads 1 to 2000 discrete inputs (function 2) into an array, allocating nothing.</summary>
    public void ReadDiscreteInputs(int unit, int address, bool[] values, int offset, int count) =>
        ReadBits(ReadDiscreteInputsFunction, unit, address, values, offset, count);

    /// <summary>Reads 1 to 125 holding registers (function 3).</summary>
    public ushort[] ReadHoldingRegisters(int unit, int address, int count) =>
        ReadWords(ReadHoldingRegistersFunction, unit, address, NewWords(count), 0, count);

    /// <summary>Reads 1 to 125 holding registers (function 3) into an array, allocating nothing.</summary>
    public void ReadHoldingRegisters(int unit, int address, ushort[] values, int offset, int count) =>
        ReadWords(ReadHoldingRegistersFunction, unit, address, values, offset, count);

    /// <summary>Reads 1 to 125 input registers (function 4).</summary>
    public ushort[] ReadInputRegisters(int unit, int address, int count) =>
        ReadWords(ReadInputRegistersFunction, unit, address, NewWords(count), 0, count);

    /// <summary>Reads 1 to 125 input registers (function 4) into an array, allocating nothing.</summary>
    public void ReadInputRegisters(int unit, int address, ushort[] values, int offset, int count) =>
        ReadWords(ReadInputRegistersFunction, unit, address, values, offset, count);

    /// <summary>Writes one coil (function 5).</summary>
    public void WriteCoil(int unit, int address, bool value)
    {
        CheckAddress(address, 1);
        Write(WriteCoilFunction, unit, address, value ? CoilOn : 0, HeadBytes);
    }

    /// <summary>Writes 0 to 65535 to one holding register (function 6). Cast a signed value to <c>ushort</c> first.</summary>
    public void WriteHoldingRegister(int unit, int address, int value)
    {
        CheckAddress(address, 1);
        CheckRange(value, 0, ushort.MaxValue, nameof(value));
        Write(WriteHoldingRegisterFunction, unit, address, value, HeadBytes);
    }

    /// <summary>Writes 1 to 1968 coils (function 15).</summary>
    public void WriteCoils(int unit, int address, bool[] values) => WriteCoils(unit, address, values, 0, LengthOf(values));

    /// <summary>Writes 1 to 1968 coils (function 15) from part of an array.</summary>
    public void WriteCoils(int unit, int address, bool[] values, int offset, int count)
    {
        CheckBlock(address, values, offset, count, MaxWriteBits);
        int bytes = (count + 7) >> 3;
        _pdu[HeadBytes] = (byte)bytes;
        Array.Clear(_pdu, HeadBytes + 1, bytes);
        for (int i = 0; i < count; i++)
        {
            if (values[offset + i])
            {
                _pdu[HeadBytes + 1 + (i >> 3)] |= (byte)(1 << (i & 7));
            }
        }

        Write(WriteCoilsFunction, unit, address, count, HeadBytes + 1 + bytes);
    }

    /// <summary>Writes 1 to 123 holding registers (function 16).</summary>
    public void WriteHoldingRegisters(int unit, int address, ushort[] values) =>
        WriteHoldingRegisters(unit, address, values, 0, LengthOf(values));

    /// <summary>Writes 1 to 123 holding registers (function 16) from part of an array.</summary>
    public void WriteHoldingRegisters(int unit, int address, ushort[] values, int offset, int count)
    {
        CheckBlock(address, values, offset, count, MaxWriteRegisters);
        _pdu[HeadBytes] = (byte)(2 * count);
        for (int i = 0; i < count; i++)
        {
            PutWord(_pdu, HeadBytes + 1 + (2 * i), values[offset + i]);
        }

        Write(WriteHoldingRegistersFunction, unit, address, count, HeadBytes + 1 + (2 * count));
    }

    private bool[] ReadBits(int function, int unit, int address, bool[] values, int offset, int count)
    {
        CheckBlock(address, values, offset, count, MaxReadBits);
        Read(function, unit, address, count, (count + 7) >> 3);
        for (int i = 0; i < count; i++)
        {
            values[offset + i] = (_pdu[ReadReplyHeadBytes + (i >> 3)] & (1 << (i & 7))) != 0;
        }

        return values;
    }

    private ushort[] ReadWords(int function, int unit, int address, ushort[] values, int offset, int count)
    {
        CheckBlock(address, values, offset, count, MaxReadRegisters);
        Read(function, unit, address, count, 2 * count);
        for (int i = 0; i < count; i++)
        {
            values[offset + i] = (ushort)WordAt(_pdu, ReadReplyHeadBytes + (2 * i));
        }

        return values;
    }

    private void Read(int function, int unit, int address, int count, int dataBytes)
    {
        int length = Request(function, unit, address, count, HeadBytes, ReadReplyHeadBytes + dataBytes);
        if (length != ReadReplyHeadBytes + dataBytes || _pdu[1] != dataBytes)
        {
            throw new IOException($"Modbus: expected {dataBytes} bytes of data from unit {unit}, got the reply {BitConverter.ToString(_pdu, 0, length)}.");
        }
    }

    private void Write(int function, int unit, int address, int word, int requestBytes)
    {
        int length = Request(function, unit, address, word, requestBytes, HeadBytes);
        if (length != 0 && (length != HeadBytes || WordAt(_pdu, 1) != address || WordAt(_pdu, 3) != word))
        {
            throw new IOException($"Modbus: expected unit {unit} to confirm {word} at address {address}, got the reply {BitConverter.ToString(_pdu, 0, length)}.");
        }
    }

    private int Request(int function, int unit, int address, int word, int requestBytes, int replyBytes)
    {
        _pdu[0] = (byte)function;
        PutWord(_pdu, 1, address);
        PutWord(_pdu, 3, word);
        int length = _port.Exchange(unit, _pdu, requestBytes, replyBytes);
        return _pdu[0] == function ? length : throw new ServerException(unit, function, (ExceptionCode)_pdu[1]);
    }

    private static int WordAt(byte[] buffer, int offset) => (buffer[offset] << 8) | buffer[offset + 1];

    private static void PutWord(byte[] buffer, int offset, int value)
    {
        buffer[offset] = (byte)(value >> 8);
        buffer[offset + 1] = (byte)value;
    }

    private static bool[] NewBits(int count) => new bool[CheckRange(count, 1, MaxReadBits, nameof(count))];

    private static ushort[] NewWords(int count) => new ushort[CheckRange(count, 1, MaxReadRegisters, nameof(count))];

    private static int LengthOf(Array values) => values == null ? throw new ArgumentNullException(nameof(values)) : values.Length;

    private static void CheckBlock(int address, Array values, int offset, int count, int maxCount)
    {
        int length = LengthOf(values);
        CheckRange(offset, 0, length, nameof(offset));
        CheckRange(count, 1, length - offset < maxCount ? length - offset : maxCount, nameof(count));
        CheckAddress(address, count);
    }

    private static void CheckAddress(int address, int count) => CheckRange(address, 0, AddressCount - count, nameof(address));

    private static int CheckRange(int value, int min, int max, string name) =>
        value >= min && value <= max ? value : throw new ArgumentOutOfRangeException(name, $"Modbus: {name} must be {min} to {max}, not {value}.");

    private static TimeoutException NoReply(int unit, int milliseconds) => new($"Modbus: no reply from unit {unit} within {milliseconds} ms.");

    /// <summary>Facts about the protocol, read at compile time. Nothing is repeatable: a server's registers can have any effect.</summary>
    public static class Traits
    {
        /// <summary>The longest Modbus TCP frame.</summary>
        public const int MaxMessageBytes = 260;

        /// <summary>Modbus RTU.</summary>
        public static class Serial
        {
            /// <summary>The standard's default.</summary>
            public const int BaudRate = 19200;
        }

        /// <summary>Modbus TCP.</summary>
        public static class Tcp;
    }
}
