using System;
using System.IO;

namespace DeviceFramework.Drivers;

/// <summary>Microchip (Atmel) AT24C01 to AT24C512 EEPROMs, and the many that are like them.</summary>
public sealed partial class At24c
{
    // One address byte reaches this far. Up to AT24C16, the bits above it go into the I2C address.
    private const int BlockBytes = 256;

    // The write cycle takes at most 5 ms in these chips; the rest is for slower ones that are otherwise like them.
    private const int WriteTimeoutMilliseconds = 25;

    // Some controllers cannot send an empty write. One byte stores nothing in any variant, whereas a chip that is smaller
    // than the variant named would take the second byte of a word address for data.
    private const int PollBytes = 1;

    private readonly IPort _port;
    private readonly IWriteProtectPin? _writeProtectPin;
    private readonly int _addressBytes;

    // The word address, then up to a page of data.
    private readonly byte[] _message;
    private readonly byte[] _single = new byte[1];

    // A write failed, so its cycle may be running.
    private bool _mayBeBusy;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    /// <param name="port">The way to the chip.</param>
    /// <param name="variant">Which chip it is: they cannot be told apart without writing.</param>
    /// <param name="pageBytes">For another maker's chip whose page differs, a power of two up to 256; 0 for the variant's own.</param>
    /// <param name="writeProtectPin">WP, which is then held high except while writing.</param>
    public At24c(IPort port, Variant variant = Variant.At24c32, int pageBytes = 0, IWriteProtectPin? writeProtectPin = null)
    {
        if (variant is < Variant.At24c01 or > Variant.At24c512)
        {
            throw new ArgumentOutOfRangeException(nameof(variant), "AT24C: there is no such variant.");
        }

        CapacityBytes = 128 << (int)variant;
        if (pageBytes < 0 || pageBytes > BlockBytes || pageBytes > CapacityBytes || (pageBytes & (pageBytes - 1)) != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(pageBytes), $"AT24C: a page is a power of two, up to 256 bytes and the chip's size, not {pageBytes}.");
        }

        PageBytes = pageBytes != 0 ? pageBytes : variant switch
        {
            <= Variant.At24c02 => 8,
            <= Variant.At24c16 => 16,
            <= Variant.At24c64 => 32,
            <= Variant.At24c256 => 64,
            _ => 128,
        };
        _port = port;
        _writeProtectPin = writeProtectPin;
        _addressBytes = variant <= Variant.At24c16 ? 1 : 2;
        _message = new byte[_addressBytes + PageBytes];
    }

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Writes in one transfer.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Writes in one transfer; false if the chip does not acknowledge.</summary>
        bool TryWrite(byte[] buffer, int offset, int count);

        /// <summary>Writes, then reads, without releasing the bus.</summary>
        void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount);

        /// <summary>Adds to the I2C address of later transfers.</summary>
        void SelectBlock(int block);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The WP pin.</summary>
    public interface IWriteProtectPin
    {
        /// <summary>Sets the level.</summary>
        void Write(bool high);
    }

    /// <summary>How much the chip holds.</summary>
    public int CapacityBytes { get; }

    /// <summary>How much one write cycle can store. Wear is by the page, however few of its bytes are written.</summary>
    public int PageBytes { get; }

    /// <summary>Waits out any write cycle that an earlier program began. Nothing is stored, even if the variant is wrong.</summary>
    public void Initialize()
    {
        _writeProtectPin?.Write(true);
        _mayBeBusy = true;
        Address(0);
        if (!Poll())
        {
            // Most likely there is no chip, and the connection's own error names the bus and address.
            _port.Write(_message, 0, PollBytes);
        }
    }

    /// <summary>Reads one byte.</summary>
    public byte ReadByte(int address)
    {
        Read(address, _single, 0, 1);
        return _single[0];
    }

    /// <summary>Stores one byte, and returns when it is safe from a loss of power.</summary>
    public void WriteByte(int address, byte value)
    {
        _single[0] = value;
        Write(address, _single, 0, 1);
    }

    /// <summary>Reads <paramref name="count"/> bytes from <paramref name="address"/> on.</summary>
    public void Read(int address, byte[] buffer, int offset, int count)
    {
        Check(address, buffer, offset, count);
        for (int done = 0, length; done < count; done += length)
        {
            length = Prepare(address + done, count - done, BlockBytes);
            _port.WriteRead(_message, 0, _addressBytes, buffer, offset + done, length);
        }
    }

    /// <summary>
    /// Stores <paramref name="count"/> bytes from <paramref name="address"/> on, and returns when they are safe from a loss
    /// of power. If it fails, the pages before the failure are stored and those after it are untouched.
    /// </summary>
    /// <exception cref="IOException">A page did not read back as written: the chip may be write-protected.</exception>
    public void Write(int address, byte[] buffer, int offset, int count)
    {
        Check(address, buffer, offset, count);
        _writeProtectPin?.Write(false);
        try
        {
            for (int done = 0, length; done < count; done += length)
            {
                // A write that ran past its page's end would wrap round to that page's start.
                length = Prepare(address + done, count - done, PageBytes);
                Array.Copy(buffer, offset + done, _message, _addressBytes, length);
                _mayBeBusy = true;
                _port.Write(_message, 0, _addressBytes + length);
                AwaitReady();
                Verify(address + done, buffer, offset + done, length);
            }
        }
        finally
        {
            _writeProtectPin?.Write(true);
        }
    }

    private void Check(int address, byte[] buffer, int offset, int count)
    {
        if (buffer is null)
        {
            throw new ArgumentNullException(nameof(buffer), "AT24C: there is no buffer.");
        }

        if (offset < 0 || count < 0 || count > buffer.Length - offset)
        {
            throw new ArgumentOutOfRangeException(offset < 0 ? nameof(offset) : nameof(count), $"AT24C: {count} bytes at offset {offset} are not within a buffer of {buffer.Length}.");
        }

        if (address < 0 || count > CapacityBytes - address)
        {
            throw new ArgumentOutOfRangeException(nameof(address), $"AT24C: {count} bytes at address {address} are not within the chip's {CapacityBytes}.");
        }
    }

    // Gets the chip and the message ready for a transfer, and returns how much of the rest it can move:
    // up to the next boundary, and no more than the target allows.
    private int Prepare(int address, int rest, int boundary)
    {
        Address(address);
        if (_mayBeBusy)
        {
            AwaitReady();
        }

        int room = boundary - (address & (boundary - 1));
        if (_port is IOptionalLimit limit)
        {
            // If not even one byte fits, the connection's refusal says so.
            int allowed = limit.MaxTransferBytes - _addressBytes;
            room = allowed > 0 && allowed < room ? allowed : room;
        }

        return rest < room ? rest : room;
    }

    private void Address(int address)
    {
        if (_addressBytes == 1)
        {
            _port.SelectBlock(address / BlockBytes);
        }
        else
        {
            _message[0] = (byte)(address >> 8);
        }

        _message[_addressBytes - 1] = (byte)address;
    }

    private void AwaitReady()
    {
        if (!Poll())
        {
            throw new TimeoutException($"AT24C: the chip did not answer within {WriteTimeoutMilliseconds} ms of a write.");
        }
    }

    // Acknowledge polling.
    private bool Poll()
    {
        long start = 0;
        int waited = 0;
        bool wasLast = false;
        while (!wasLast)
        {
            if (_port.TryWrite(_message, 0, PollBytes))
            {
                _mayBeBusy = false;
                return true;
            }

            wasLast = waited >= WriteTimeoutMilliseconds;
            waited = Pause(1, waited, ref start);
        }

        return false;
    }

    // A protected chip acknowledges every byte and stores none (AT24C256C datasheet, 7.5). So does one that is worn out, or
    // loses power in its write cycle. Only the contents can tell, and reading a page takes a fraction of the time to write it.
    private void Verify(int address, byte[] expected, int offset, int count)
    {
        _port.WriteRead(_message, 0, _addressBytes, _message, _addressBytes, count);
        for (int i = 0; i < count; i++)
        {
            if (_message[_addressBytes + i] != expected[offset + i])
            {
                throw new IOException($"AT24C: wrote 0x{expected[offset + i]:X2} at address {address + i}, but it holds 0x{_message[_addressBytes + i]:X2}. Check WP, the supply, the variant and the page size.");
            }
        }
    }

    /// <summary>Facts about the chip, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Every read sends its own word address, and changes nothing.</summary>
        public const bool RepeatableReads = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With A0 to A2 low. For a chip with several blocks, give the address of the first.</summary>
            public const int Address = 0x50;
        }
    }
}
