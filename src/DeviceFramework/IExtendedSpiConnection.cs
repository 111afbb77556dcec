using System;

namespace DeviceFramework;

/// <summary>An SPI connection that also reads while it writes, and can keep its chip selected over several calls.</summary>
public interface IExtendedSpiConnection : ISpiConnection
{
    /// <summary>Writes <paramref name="count"/> bytes, and reads one during each. The two ranges may lie in one array.</summary>
    /// <exception cref="ConnectionException">The transfer failed; <paramref name="read"/> holds nothing of use.</exception>
    void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count);

    /// <summary>
    /// Selects the chip until the same thread calls <see cref="ReleaseChipSelect"/>, so that the transfers between
    /// are one frame. Other threads that use the bus wait meanwhile.
    /// </summary>
    /// <remarks>
    /// A failure inside the frame always <see cref="ConnectionException.MayHaveLanded"/>. It frees the bus at once, and
    /// each further transfer fails until the frame is released or a new one is held.
    /// </remarks>
    /// <exception cref="NotSupportedException">The target cannot hold this chip select.</exception>
    /// <exception cref="InvalidOperationException">This thread holds a chip select of the bus already.</exception>
    void HoldChipSelect();

    /// <summary>Ends the frame. It does nothing if there is none, so it is safe in a <c>finally</c> block.</summary>
    void ReleaseChipSelect();
}
