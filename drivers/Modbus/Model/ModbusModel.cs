using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A Modbus server with functions 1 to 6, 15 and 16. Its four tables outlast a power cycle.</summary>
public sealed partial class ModbusModel : ChipModel, ISerialTarget
{
    private const int TcpHeader = 7;

    // A stream may pause anywhere, so only a long silence means that the rest of a request is not coming.
    private const int TcpPatienceMicroseconds = 500_000;

    private readonly Framing _framing;
    private readonly int _unit;
    private readonly byte[] _in = new byte[260];
    private readonly byte[] _out = new byte[260];
    private int _received;
    private long _lastByteAt;

    /// <summary>Makes a server whose tables are all zero.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="framing">What it speaks.</param>
    /// <param name="unit">Its address.</param>
    /// <param name="size">How many entries each table has, from address 0.</param>
    public ModbusModel(VirtualClock? clock = null, Framing framing = Framing.Rtu, int unit = 1, int size = 256)
        : base(clock)
    {
        _framing = framing;
        _unit = unit;
        Coils = new bool[size];
        DiscreteInputs = new bool[size];
        HoldingRegisters = new ushort[size];
        InputRegisters = new ushort[size];
        Output = new SerialOutput(Clock, framing == Framing.Rtu ? 19200 : 10_000_000);
        PowerCycle();
    }

    /// <summary>How requests are wrapped.</summary>
    public enum Framing
    {
        /// <summary>With a CRC, and ended by 3.5 characters of silence.</summary>
        Rtu,

        /// <summary>With a header that gives the length.</summary>
        Tcp,
    }

    /// <inheritdoc/>
    public SerialOutput Output { get; }

    /// <summary>Bits that a client reads and writes.</summary>
    public bool[] Coils { get; }

    /// <summary>Bits that a client reads.</summary>
    public bool[] DiscreteInputs { get; }

    /// <summary>Words that a client reads and writes.</summary>
    public ushort[] HoldingRegisters { get; }

    /// <summary>Words that a client reads.</summary>
    public ushort[] InputRegisters { get; }

    /// <summary>How long the server thinks before it answers.</summary>
    public int ReplyMilliseconds { get; set; } = 2;

    /// <summary>If not 0, the exception code with which it refuses every request.</summary>
    public int RefuseWith { get; set; }

    /// <inheritdoc/>
    public override long NextEventMicroseconds => _received > 0 ? SilenceEndsAt : long.MaxValue;

    private long SilenceEndsAt => _lastByteAt + (_framing == Framing.Rtu ? Output.ByteMicroseconds * 7 / 2 : TcpPatienceMicroseconds);

    /// <inheritdoc/>
    public void SerialReceive(byte value)
    {
        _lastByteAt = Now;
        if (_received < _in.Length)
        {
            _in[_received++] = value;
        }

        if (_framing == Framing.Tcp && _received > TcpHeader && _received == TcpHeader - 1 + Word(4))
        {
            AnswerTcp();
            _received = 0;
        }
    }

    /// <inheritdoc/>
    protected override void Reset() => _received = 0;

    /// <inheritdoc/>
    protected override void Update()
    {
        if (_received > 0 && Now >= SilenceEndsAt)
        {
            if (_framing == Framing.Rtu)
            {
                AnswerRtu();
            }

            _received = 0;
        }
    }

    // A damaged frame, one for another unit and a broadcast all get no answer.
    private void AnswerRtu()
    {
        int body = _received - 2;
        if (body < 2 || Crc(_in, body) != _in[body] + (256 * _in[body + 1]) || (_in[0] != _unit && _in[0] != 0))
        {
            return;
        }

        int length = 1 + Serve(1, body - 1);
        if (_in[0] != 0)
        {
            _out[0] = _in[0];
            int crc = Crc(_out, length);
            _out[length] = (byte)(crc % 256);
            _out[length + 1] = (byte)(crc / 256);
            Output.SendAt(SilenceEndsAt + (ReplyMilliseconds * 1000L), _out, 0, length + 2);
        }
    }

    // Units 0 and 255 mean the server itself. For any other it acts as a gateway with nothing behind it.
    private void AnswerTcp()
    {
        if (Word(2) != 0)
        {
            return;
        }

        int unit = _in[TcpHeader - 1];
        int length = unit == _unit || unit is 0 or 255 ? Serve(TcpHeader, _received - TcpHeader) : Refuse(TcpHeader, 11);
        Array.Copy(_in, _out, TcpHeader);
        _out[4] = 0;
        _out[5] = (byte)(length + 1);
        Output.SendAt(Now + (ReplyMilliseconds * 1000L), _out, 0, TcpHeader + length);
    }

    private int Word(int at) => (256 * _in[at]) + _in[at + 1];

    private static int Crc(byte[] bytes, int count)
    {
        int register = 0xFFFF;
        for (int bit = 0; bit < 8 * count; bit++)
        {
            bool carry = ((register ^ (bytes[bit / 8] >> (bit % 8))) & 1) != 0;
            register = carry ? (register >> 1) ^ 0xA001 : register >> 1;
        }

        return register;
    }
}
