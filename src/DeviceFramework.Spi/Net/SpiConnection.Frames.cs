using System;
using System.Threading;

namespace DeviceFramework;

// A chip select that is held over several calls.
public sealed partial class SpiConnection
{
    private bool _frameHasFailed;

    /// <inheritdoc/>
    /// <remarks>It needs a pin as chip select.</remarks>
    public void HoldChipSelect()
    {
        lock (_shared)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (_selectPin == null)
            {
                throw new NotSupportedException(
                    $"{this}: HoldChipSelect needs a pin as chip select, because the bus's own rises after each call. Pass an IOutputPin to the connection.");
            }

            if (_shared.Holder != null)
            {
                throw HeldAlready();
            }

            _frameHasFailed = false;
            try
            {
                PrepareForPin();
                SelectOrLeaveHigh(_selectPin);
            }
            catch (Exception error) when (error is not ConnectionException && LinuxError.IsBusFailure(error))
            {
                Forget();
                throw Explain(error);
            }

            Monitor.Enter(_shared);
            _shared.Holder = this;
        }
    }

    /// <inheritdoc/>
    public void ReleaseChipSelect()
    {
        // Waiting for the lock would never end, as after an await inside the frame.
        if (_shared.Holder == this && !Monitor.IsEntered(_shared))
        {
            throw new InvalidOperationException($"{this}: only the thread that holds the chip select can release it.");
        }

        _frameHasFailed = false;
        if (_shared.Holder == this)
        {
            EndFrame();
        }
    }

    private static void SelectOrLeaveHigh(IOutputPin pin)
    {
        try
        {
            pin.Write(false);
        }
        catch
        {
            // An expander's write can land and still fail.
            pin.Write(true);
            throw;
        }
    }

    // It does not prepare the device, since that may send a byte which is meant for nobody.
    private void TransferInFrame(ReadOnlySpan<byte> write, Span<byte> read, int readFrom)
    {
        if (_frameHasFailed)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, $"{this}: an earlier transfer of this held frame failed. Release the chip select, and start the frame again.");
        }

        if (_shared.Holder != this)
        {
            throw HeldAlready();
        }

        try
        {
            Exchange(_device!, write, read, readFrom);
        }
        catch (Exception error) when (error is ConnectionException || LinuxError.IsBusFailure(error))
        {
            _frameHasFailed = true;
            Forget();
            EndFrame();
            throw MayHaveLanded(error);
        }
    }

    private void EndFrame()
    {
        _shared.Holder = null;
        try
        {
            _selectPin!.Write(true);
        }
        catch (Exception error) when (error is ConnectionException || LinuxError.IsBusFailure(error))
        {
            throw MayHaveLanded(error);
        }
        finally
        {
            Monitor.Exit(_shared);
        }
    }

    // The chip has had the start of the frame, so no part of it is safe to repeat.
    private ConnectionException MayHaveLanded(Exception error)
    {
        ConnectionException cause = error as ConnectionException ?? Explain(error);
        return new ConnectionException(cause.Kind, cause.Message, error) { MayHaveLanded = true };
    }

    private InvalidOperationException HeldAlready() =>
        new($"{this}: this thread holds a chip select of the bus already ({_shared.Holder}). Call ReleaseChipSelect first.");
}
