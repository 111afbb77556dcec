using System;

namespace DeviceFramework;

/// <summary>A device on a segment of a shared bus. Each transfer is one locked select-and-transfer.</summary>
internal class RoutedConnection(I2cSegment segment) : IExtendedI2cConnection, ITransferLimit
{
    private const int Unset = -1;
    private const int MaxAddress = 0x7F;

    private readonly I2cLinks _links = segment.Links;
    private int _driversAddress = Unset;
    private int _block;
    private bool _disposed;

    private enum Operation
    {
        Read,
        Write,
        WriteRead,
        TryRead,
        TryWrite,
    }

    public I2cSegment Segment { get; } = segment;

    public int Address { get; private set; } = Unset;

    /// <summary>The other address that it is using now, if any. That is claimed too, for as long as it is selected.</summary>
    public int SelectedAddress { get; private set; } = Unset;

    public bool IsExclusive { get; set; }

    /// <summary>Goes up with each write, except one that is known to have changed nothing.</summary>
    public int WritesThatMayHaveLanded { get; private set; }

    public int MaxTransferBytes
    {
        get
        {
            lock (_links)
            {
                return PortSupport.LimitOf(Link());
            }
        }
    }

    // Where transfers go, before the block is added.
    private int CurrentAddress => SelectedAddress == Unset ? Address : SelectedAddress;

    public void UseDefaults(int address = Unset)
    {
        lock (_links)
        {
            if (_driversAddress != Unset && address != Unset && address != _driversAddress)
            {
                throw new InvalidOperationException(this + ": this connection serves another driver. Give each device a connection of its own.");
            }

            if (TakeAddress(address))
            {
                _driversAddress = address;
            }
        }
    }

    /// <summary>Takes and claims an address, unless it has one already.</summary>
    public bool TakeAddress(int address)
    {
        if (address is < Unset or > MaxAddress)
        {
            throw new ArgumentOutOfRangeException(nameof(address), "An I2C address has 7 bits.");
        }

        lock (_links)
        {
            if (Address != Unset || address == Unset)
            {
                return false;
            }

            Address = address;
            try
            {
                _links.Claim(this, exclusive: false);
                return true;
            }
            catch (InvalidOperationException)
            {
                Address = Unset;
                throw;
            }
        }
    }

    public void SelectAddress(int address)
    {
        lock (_links)
        {
            if (Address == Unset)
            {
                throw new InvalidOperationException(this + ": the connection has no address of its own, so pass one when you connect.");
            }

            CheckReachable(address == Unset ? Address : address);
            SelectedAddress = address;
        }
    }

    public void ChangeAddress(int address)
    {
        lock (_links)
        {
            CheckReachable(address);
            Address = address;
            SelectedAddress = Unset;
            _links.Claim(this, IsExclusive);
        }
    }

    public void SelectBlock(int block) =>
        _block = block >= 0 && block <= MaxAddress - CurrentAddress ? block : throw new ArgumentOutOfRangeException(nameof(block), "The address would not have 7 bits.");

    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer(Operation.Read, buffer, 0, 0, buffer, offset, count);
        return count;
    }

    public void Write(byte[] buffer, int offset, int count) => Transfer(Operation.Write, buffer, offset, count, buffer, 0, 0);

    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(Operation.WriteRead, write, writeOffset, writeCount, read, readOffset, readCount);

    public bool TryRead(byte[] buffer, int offset, int count) => Transfer(Operation.TryRead, buffer, 0, 0, buffer, offset, count);

    public bool TryWrite(byte[] buffer, int offset, int count) => Transfer(Operation.TryWrite, buffer, offset, count, buffer, 0, 0);

    public void Dispose()
    {
        lock (_links)
        {
            _disposed = true;
            _links.Release(this);
        }
    }

    public override string ToString() => "I2C" + (Address == Unset ? "" : " address 0x" + (CurrentAddress + _block).ToString("X2")) + " on " + Segment;

    private void CheckReachable(int address)
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        if (address < 0 || address > MaxAddress - _block)
        {
            throw new ArgumentOutOfRangeException(nameof(address), "An I2C address has 7 bits.");
        }

        _links.CheckFree(this, address, IsExclusive);
    }

    private bool Transfer(Operation operation, byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        lock (_links)
        {
            II2cConnection link = Link();
            for (bool first = true; ; first = false)
            {
                bool assumed = Segment.Select();
                int landed = WritesThatMayHaveLanded;
                WritesThatMayHaveLanded += writeCount > 0 ? 1 : 0;
                try
                {
                    bool acknowledged = Send(link, operation, write, writeOffset, writeCount, read, readOffset, readCount);
                    if (!acknowledged)
                    {
                        // A busy chip looks like a multiplexer that lost power. The caller's next poll selects afresh.
                        Segment.Distrust(isolate: false);
                    }

                    return acknowledged;
                }
                catch (ConnectionException error)
                {
                    WritesThatMayHaveLanded = error.MayHaveLanded ? WritesThatMayHaveLanded : landed;
                    Segment.Distrust(isolate: error.Kind is ConnectionErrorKind.Timeout or ConnectionErrorKind.Other);
                    if (Segment is SharedI2cBus)
                    {
                        throw;
                    }

                    if (!(first && assumed && error.Kind == ConnectionErrorKind.AddressNotAcknowledged && !error.MayHaveLanded))
                    {
                        throw new ConnectionException(error.Kind, "On " + Segment + ": " + error.Message, error) { MayHaveLanded = error.MayHaveLanded };
                    }
                }
            }
        }
    }

    private II2cConnection Link()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        return Address != Unset ? _links.For(CurrentAddress + _block) : throw new InvalidOperationException(this + ": the driver names no address, so pass one to Connect.");
    }

    private static bool Send(II2cConnection link, Operation operation, byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        switch (operation)
        {
            case Operation.TryRead:
                return link.TryRead(read, readOffset, readCount);
            case Operation.TryWrite:
                return link.TryWrite(write, writeOffset, writeCount);
            case Operation.Read:
                link.Read(read, readOffset, readCount);
                return true;
            case Operation.Write:
                link.Write(write, writeOffset, writeCount);
                return true;
            default:
                link.WriteRead(write, writeOffset, writeCount, read, readOffset, readCount);
                return true;
        }
    }
}

/// <summary>The same on a simulated bus, whose time it gives to its device.</summary>
internal sealed class ClockedRoutedConnection(I2cSegment segment, IClock clock) : RoutedConnection(segment), IClock, IClockStep
{
    public long Milliseconds => clock.Milliseconds;

    public int ClockStepMilliseconds => PortSupport.ClockStepOf(clock, 0);

    public void Wait(int milliseconds) => clock.Wait(milliseconds);
}
