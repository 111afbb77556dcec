using System.Collections;

namespace DeviceFramework.Simulation;

/// <summary>The base of a 1-Wire chip's model. It turns time slots into bytes, lowest bit first.</summary>
public abstract class OneWireChipModel : ChipModel, IOneWireTarget
{
    private readonly ArrayList _unsent = [];
    private int _received;
    private int _bitsDone;
    private int _bytesReceived;

    /// <summary>Makes the chip. End the derived constructor with <see cref="ChipModel.PowerCycle"/>.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="rom">Its ROM code. <see cref="MakeRom"/> gives one.</param>
    protected OneWireChipModel(VirtualClock? clock, ulong rom)
        : base(clock) => Rom = rom;

    /// <inheritdoc/>
    public ulong Rom { get; }

    /// <inheritdoc/>
    public virtual bool HasAlarm => false;

    /// <summary>What a read slot shows when there is nothing to send. Override it to tell of a conversion, or of the supply.</summary>
    protected virtual bool StatusBit => true;

    /// <summary>The ROM code of a chip, with its CRC.</summary>
    /// <param name="familyCode">Such as 0x28 for a DS18B20.</param>
    /// <param name="serialNumber">Its lowest 48 bits are used.</param>
    public static ulong MakeRom(byte familyCode, long serialNumber)
    {
        ulong rom = (((ulong)serialNumber & 0xFFFF_FFFF_FFFF) << 8) | familyCode;
        byte[] bytes = new byte[7];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(rom >> (8 * i));
        }

        return rom | ((ulong)Crc8(bytes, bytes.Length) << 56);
    }

    /// <inheritdoc/>
    public virtual bool OneWireReset()
    {
        _unsent.Clear();
        _received = 0;
        _bitsDone = 0;
        _bytesReceived = 0;
        return true;
    }

    /// <inheritdoc/>
    public bool OneWireSlot(bool bit)
    {
        bool isSending = _unsent.Count > 0;
        bool shown = isSending ? (((byte)_unsent[0]! >> _bitsDone) & 1) != 0 : StatusBit;
        _received |= (bit ? 1 : 0) << _bitsDone;
        if (++_bitsDone == 8)
        {
            byte value = (byte)_received;
            _received = 0;
            _bitsDone = 0;
            if (isSending)
            {
                _unsent.RemoveAt(0);
            }
            else
            {
                Receive(value, _bytesReceived++);
            }
        }

        return shown;
    }

    /// <summary>1-Wire's CRC of the first <paramref name="count"/> bytes: x^8 + x^5 + x^4 + 1, lowest bit first.</summary>
    protected static byte Crc8(byte[] bytes, int count)
    {
        int crc = 0;
        for (int i = 0; i < count; i++)
        {
            crc ^= bytes[i];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) != 0 ? (crc >> 1) ^ 0x8C : crc >> 1;
            }
        }

        return (byte)crc;
    }

    /// <summary>A byte from the host. Eight read slots with nothing to send arrive as 0xFF.</summary>
    /// <param name="value">The byte.</param>
    /// <param name="place">How many came before it since the chip was selected. The command is at 0.</param>
    protected abstract void Receive(byte value, int place);

    /// <summary>Gives the bytes that the next slots send. A reset drops what is left.</summary>
    protected void Send(params byte[] bytes)
    {
        foreach (byte value in bytes)
        {
            _unsent.Add(value);
        }
    }
}
