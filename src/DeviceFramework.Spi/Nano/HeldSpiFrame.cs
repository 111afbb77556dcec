#nullable enable

using System;
using System.Threading;

namespace DeviceFramework;

/// <summary>A chip select that is held over several calls. Every caller holds the lock of the buses.</summary>
/// <remarks>
/// It stands in for the connection's pin meanwhile and ignores its writes, so a transfer need not ask whether it is in a
/// frame. It also keeps the lock, so other threads wait without asking either.
/// </remarks>
internal sealed class HeldSpiFrame(BoardBuses buses, BoardSpiBus bus, IOutputPin pin, bool selectsWhenHigh, SpiConnection owner) : IOutputPin
{
    public IOutputPin Pin => pin;

    public void Write(bool high)
    {
    }

    public void Begin()
    {
        try
        {
            Drive(selectsWhenHigh);
        }
        catch (ConnectionException)
        {
            // An expander's write can land and still fail.
            Drive(!selectsWhenHigh);
            throw;
        }

        Monitor.Enter(buses);
        bus.Frame = this;
    }

    public void End()
    {
        if (bus.Frame == this)
        {
            bus.Frame = null;
            Monitor.Exit(buses);
            Drive(!selectsWhenHigh);
        }
    }

    /// <summary>Ends the frame as far as the pin still works. Closing the device leads the next transfer to <see cref="RefuseAfterFailure"/>.</summary>
    public void Abandon()
    {
        try
        {
            End();
        }
        catch (ConnectionException)
        {
            // The bus is free all the same.
        }

        if (bus.Frame == null)
        {
            bus.CloseDevice();
        }
    }

    public void RefuseAfterFailure()
    {
        if (bus.Frame != this)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, owner + ": an earlier transfer of this held frame failed. Release the chip select, and start the frame again.");
        }
    }

    public void RefuseOtherUse() =>
        throw new InvalidOperationException(owner + ": this thread holds that chip select already. Call ReleaseChipSelect first.");

    // I2C needs the SPI device closed, and opening that again would send four bytes into the frame.
    public void RefuseI2c() =>
        throw new ConnectionException(ConnectionErrorKind.Other, owner + ": an STM32 cannot use I2C while this chip select is held.") { MayHaveLanded = false };

    private void Drive(bool high)
    {
        try
        {
            bus.IsInUse = true;
            pin.Write(high);
        }
        catch (Exception error)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, owner + ": the chip select failed.", error);
        }
        finally
        {
            bus.IsInUse = false;
        }
    }
}
