#nullable enable

namespace DeviceFramework;

/// <summary>What makes the pulses on one wire. It is also the wire's lock, which every caller holds.</summary>
internal abstract class OneWireMaster
{
    /// <summary>The link that has selected a chip and not yet released the wire. Its thread keeps the lock meanwhile.</summary>
    public OneWireLink? Holder { get; set; }

    /// <summary>Sends a reset, and tells whether anything pulled the wire low after it.</summary>
    public abstract bool Reset();

    /// <summary>Makes one time slot, and returns what the wire showed. To read, send a 1.</summary>
    public abstract bool TouchBit(bool bit);

    /// <summary>Makes eight time slots for each byte, lowest bit first, and replaces the byte with what the wire showed.</summary>
    public abstract void TouchBytes(byte[] bytes);

    /// <summary>Closes the hardware, so that the next reset opens it afresh.</summary>
    public virtual void Close()
    {
    }

    /// <summary>Called after each failed transfer.</summary>
    public virtual void Failed()
    {
    }
}
