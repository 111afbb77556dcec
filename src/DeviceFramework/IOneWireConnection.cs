using System;

namespace DeviceFramework;

/// <summary>One chip on a 1-Wire bus. Any number of connections and threads can share the wire.</summary>
/// <remarks>
/// <para>
/// <c>Write</c> and <c>WriteRead</c> are each a whole command: a reset, the chip's ROM code, then the bytes. For a longer
/// command, call <see cref="SelectChip"/>: until <see cref="ReleaseWire"/>, each call then moves only its own bytes or
/// bits. <c>Read</c> and the bits need that.
/// </para>
/// <para>A ROM code is a number whose lowest byte is the family code, and whose highest is the CRC.</para>
/// </remarks>
public interface IOneWireConnection : IReadable, IWriteable, IExchanging, IDisposable
{
    /// <summary>The chip's ROM code. It is 0 if the app gave none: commands then go to every chip on the wire.</summary>
    ulong Rom { get; }

    /// <summary>Resets the wire, which ends any command, and selects no chip.</summary>
    /// <returns>Whether any chip gave a presence pulse.</returns>
    /// <exception cref="ConnectionException">The wire is held low, or the master failed.</exception>
    bool ResetWire();

    /// <summary>
    /// Resets the wire and selects the chip. Other threads wait until this one calls <see cref="ReleaseWire"/>, so the
    /// wire stays high between calls, as a parasite-powered chip needs. Call it again to begin another command.
    /// </summary>
    /// <remarks>
    /// A failure while the wire is held always <see cref="ConnectionException.MayHaveLanded"/>. It frees the wire at
    /// once, and each further transfer fails until the wire is released or a chip is selected again.
    /// </remarks>
    /// <exception cref="ConnectionException">
    /// The wire has no chip at all. 1-Wire has no acknowledgement, so a chip that is absent among others only reads as 0xFF.
    /// </exception>
    void SelectChip();

    /// <summary>As <see cref="SelectChip"/>, for the chip with this ROM code, or with 0 for all chips at once.</summary>
    void SelectRom(ulong rom);

    /// <summary>Lets others use the wire. It does nothing if the wire is not held, so it is safe in a <c>finally</c> block.</summary>
    void ReleaseWire();

    /// <summary>Reads one bit, such as whether a conversion has ended.</summary>
    bool ReadBit();

    /// <summary>Writes one bit.</summary>
    void WriteBit(bool bit);

    /// <summary>The ROM codes of the chips on the wire.</summary>
    /// <param name="alarmsOnly">Whether to leave out the chips that have no alarm.</param>
    /// <exception cref="ConnectionException">A code was damaged, or a chip left during the search.</exception>
    ulong[] Search(bool alarmsOnly);

    /// <summary>Facts about the connection, read at compile time.</summary>
    static class Traits
    {
        /// <summary>The bus.</summary>
        public const string Bus = "OneWire";
    }
}
