using System;

namespace DeviceFramework.Simulation;

/// <summary>One device on a simulated SPI bus. Each call is one chip select unless that is held, and the host sends zeros while it reads.</summary>
/// <param name="model">The chip.</param>
/// <param name="clockMode">The SPI mode; by default the driver's own. A transfer in a mode that the chip does not take fails.</param>
/// <param name="hertz">The speed; by default the driver's own.</param>
public sealed class SimulatedSpiConnection(ISpiTarget model, int clockMode = -1, int hertz = -1)
    : SimulatedConnection(model.Clock), IExtendedSpiConnection, ITransferLimit, ISplitsLongWrites
{
    private const int DefaultHertz = 1_000_000;
    private const int SpidevBufferBytes = 4096;

    // An assumed least cost of an interpreted call, so that a driver which polls without waiting makes no more polls than a board could.
    private const int BoardCallMicroseconds = 100;

    private bool _isHeld;
    private bool _frameHasFailed;
    private bool _chipIsSelected;

    private bool _splitsLongWrites;
    private bool _appChoseSplitting;

    /// <summary>The chip.</summary>
    public ISpiTarget Model => model;

    /// <summary>The SPI mode. While it is -1, because neither the app nor a driver gave one, the chip takes any transfer.</summary>
    public int ClockMode { get; set; } = clockMode;

    /// <summary>The speed, which sets how long a transfer takes; -1 until one is given, and then it runs at 1 MHz.</summary>
    public int Hertz { get; set; } = hertz;

    /// <summary>Set it to 0x00 or 0xFF for an absent chip: transfers succeed, reach nothing, and read this byte. Else -1.</summary>
    public int StuckAt { get; set; } = -1;

    /// <summary>Whether the chip select is a pin. Under the Linux profile only a pin can be held, or stay low for any length.</summary>
    public bool SelectsByPin { get; set; }

    /// <summary>Whether a <see cref="Write"/> of over <see cref="MaxTransferBytes"/> goes as several chip selects, and is not refused.</summary>
    public bool SplitsLongWrites
    {
        get => _splitsLongWrites;
        set
        {
            _splitsLongWrites = value;
            _appChoseSplitting = true;
        }
    }

    /// <inheritdoc/>
    public int MaxTransferBytes => Profile == TargetProfile.Linux && !SelectsByPin ? SpidevBufferBytes : int.MaxValue;

    /// <inheritdoc/>
    public void UseDefaults(int clockMode = 0, int maxHertz = DefaultHertz)
    {
        ClockMode = ClockMode < 0 ? clockMode : ClockMode;
        Hertz = Hertz <= 0 ? maxHertz : Hertz;
    }

    /// <inheritdoc/>
    public void AllowSplitWrites() => _splitsLongWrites |= !_appChoseSplitting;

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer(null, 0, 0, buffer, offset, count, 0);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        if (SplitsLongWrites && count > MaxTransferBytes)
        {
            WriteInPieces(buffer, offset, count);
        }
        else
        {
            Transfer(buffer, offset, count, null, 0, 0, count);
        }
    }

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(write, writeOffset, writeCount, read, readOffset, readCount, writeCount);

    /// <inheritdoc/>
    public void TransferFullDuplex(byte[] write, int writeOffset, byte[] read, int readOffset, int count)
    {
        if (write == read && readOffset > writeOffset && readOffset - writeOffset < count)
        {
            // The reply would overwrite bytes that are still to be sent.
            CheckRange(write, writeOffset, count);
            write = LoggedTransfer.Copy(write, writeOffset, count);
            writeOffset = 0;
        }

        Transfer(write, writeOffset, count, read, readOffset, count, 0);
    }

    /// <inheritdoc/>
    public void HoldChipSelect()
    {
        lock (Clock.SyncRoot)
        {
            ThrowIfDisposed();
            if (Profile == TargetProfile.Linux && !SelectsByPin)
            {
                throw new NotSupportedException("Simulated SPI: on Linux, HoldChipSelect needs a pin as chip select. Set SelectsByPin if the app has one.");
            }

            if (_isHeld)
            {
                throw new InvalidOperationException("Simulated SPI: the chip select is held already. Call ReleaseChipSelect first.");
            }

            _isHeld = true;
            _frameHasFailed = false;
            if (StuckAt < 0 && IsPluggedIn)
            {
                SelectChip();
            }
        }
    }

    /// <inheritdoc/>
    public void ReleaseChipSelect()
    {
        lock (Clock.SyncRoot)
        {
            _isHeld = false;
            _frameHasFailed = false;
            if (_chipIsSelected)
            {
                _chipIsSelected = false;
                model.CatchUp();
                model.SpiDeselect();
            }
        }
    }

    /// <inheritdoc/>
    public override void ResetChip() => model.PowerCycle();

    /// <summary>The bus, as errors name it.</summary>
    public override string ToString() => "Simulated SPI";

    private protected override void Closing() => ReleaseChipSelect();

    // The chip has had the bytes before, so no part is safe to repeat.
    private static ConnectionException MayHaveLanded(ConnectionException error) => new(error.Kind, error.Message, error) { MayHaveLanded = true };

    private void WriteInPieces(byte[] buffer, int offset, int count)
    {
        CheckRange(buffer, offset, count);
        for (int done = 0, length; done < count; done += length)
        {
            length = count - done < MaxTransferBytes ? count - done : MaxTransferBytes;
            try
            {
                Transfer(buffer, offset + done, length, null, 0, 0, length);
            }
            catch (ConnectionException error)
            {
                if (done == 0)
                {
                    throw;
                }

                throw MayHaveLanded(error);
            }
        }
    }

    private void SelectChip()
    {
        model.CatchUp();
        if (!_chipIsSelected)
        {
            model.SpiSelect();
            _chipIsSelected = _isHeld;
        }
    }

    private void Transfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount, int readFrom)
    {
        if (_frameHasFailed)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, "Simulated SPI: an earlier transfer of this held frame failed. Release the chip select, and start the frame again.");
        }

        try
        {
            Move(write, writeOffset, writeCount, read, readOffset, readCount, readFrom);
        }
        catch (ConnectionException error)
        {
            if (!_isHeld)
            {
                throw;
            }

            ReleaseChipSelect();
            _frameHasFailed = true;
            throw MayHaveLanded(error);
        }
    }

    private void Move(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount, int readFrom)
    {
        CheckLength(readFrom + readCount, MaxTransferBytes, " See SelectsByPin and SplitsLongWrites.");
        lock (Clock.SyncRoot)
        {
            Fault fault = Begin(write, writeOffset, writeCount, read, readOffset, readCount);
            FailBefore(fault);
            if (Profile is TargetProfile.Esp32 or TargetProfile.Stm32)
            {
                Clock.Now += BoardCallMicroseconds;
            }

            int speed = Hertz > 0 ? Hertz : DefaultHertz;
            bool present = StuckAt < 0;
            if (present)
            {
                if (ClockMode >= 0 && !model.AcceptsSpiClock(ClockMode, speed))
                {
                    throw Fail(ConnectionErrorKind.Other, "the chip does not work in mode " + ClockMode + " at " + speed + " Hz.", false);
                }

                SelectChip();
            }

            int count = BytesToMove(fault, readFrom + readCount);
            for (int i = 0; i < count; i++)
            {
                byte sent = i < writeCount ? (byte)(write![writeOffset + i] ^ WriteNoise(fault, i, writeCount)) : (byte)0;
                byte received = present ? model.SpiTransfer(sent) : (byte)StuckAt;
                if (i >= readFrom)
                {
                    read![readOffset + i - readFrom] = received;
                }
            }

            Clock.Now += ((count * 8_000_000L) + speed - 1) / speed;
            if (present && !_isHeld)
            {
                model.SpiDeselect();
            }

            FailAfter(fault, read, readOffset, readCount);
            Succeed(fault, -1, writeCount, read, readOffset, readCount);
        }
    }
}
