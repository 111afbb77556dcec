using System;

namespace DeviceFramework.Models;

// A request and its reply start at the same place in their buffers. Each method returns the reply's length.
public sealed partial class ModbusModel
{
    private int Serve(int at, int length)
    {
        int function = _in[at];
        if (RefuseWith != 0 || function is not ((>= 1 and <= 6) or 15 or 16))
        {
            return Refuse(at, RefuseWith != 0 ? RefuseWith : 1);
        }

        int address = Word(at + 1);
        int value = Word(at + 3);
        int count = function is 5 or 6 ? 1 : value;
        int dataBytes = function is 1 or 2 or 15 ? (count + 7) / 8 : 2 * count;
        int most = function switch { 1 or 2 => 2000, 15 => 1968, 16 => 123, _ => 125 };
        bool wellFormed = function >= 15 ? length == 6 + dataBytes && _in[at + 5] == dataBytes : length == 5;
        if (!wellFormed || count < 1 || count > most || (function == 5 && value is not (0 or 0xFF00)))
        {
            return Refuse(at, 3);
        }

        if (address + count > Coils.Length)
        {
            return Refuse(at, 2);
        }

        if (function <= 4)
        {
            _out[at] = (byte)function;
            _out[at + 1] = (byte)dataBytes;
            Fetch(function, address, count, at + 2, dataBytes);
            return 2 + dataBytes;
        }

        Store(function, address, count, function >= 15 ? at + 6 : at + 3);
        Array.Copy(_in, at, _out, at, 5);
        return 5;
    }

    private void Fetch(int function, int address, int count, int at, int dataBytes)
    {
        Array.Clear(_out, at, dataBytes);
        for (int i = 0; i < count; i++)
        {
            if (function >= 3)
            {
                int word = (function == 3 ? HoldingRegisters : InputRegisters)[address + i];
                _out[at + (2 * i)] = (byte)(word / 256);
                _out[at + (2 * i) + 1] = (byte)(word % 256);
            }
            else if ((function == 1 ? Coils : DiscreteInputs)[address + i])
            {
                _out[at + (i / 8)] += (byte)(1 << (i % 8));
            }
        }
    }

    // A single coil's FF 00 has its first bit set, so it reads like a list of one.
    private void Store(int function, int address, int count, int at)
    {
        for (int i = 0; i < count; i++)
        {
            if (function is 5 or 15)
            {
                Coils[address + i] = (_in[at + (i / 8)] >> (i % 8)) % 2 == 1;
            }
            else
            {
                HoldingRegisters[address + i] = (ushort)Word(at + (2 * i));
            }
        }
    }

    private int Refuse(int at, int code)
    {
        _out[at] = (byte)(_in[at] | 0x80);
        _out[at + 1] = (byte)code;
        return 2;
    }
}
