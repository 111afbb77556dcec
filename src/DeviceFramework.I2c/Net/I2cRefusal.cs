using System;
using System.IO;

namespace DeviceFramework;

/// <summary>A transfer that the chip did not acknowledge. Each adapter reports that in its own way, most only as text.</summary>
/// <param name="Kind">What was refused. An adapter that cannot tell is taken to mean the address.</param>
/// <param name="MayHaveLanded">Whether the chip may have taken a part of the transfer.</param>
/// <param name="Cause">How a message describes it.</param>
internal readonly record struct I2cRefusal(ConnectionErrorKind Kind, bool MayHaveLanded, string Cause = "not acknowledged")
{
    private const ConnectionErrorKind Address = ConnectionErrorKind.AddressNotAcknowledged;
    private const ConnectionErrorKind Data = ConnectionErrorKind.DataNotAcknowledged;

    /// <summary>The refusal that an adapter's exception stands for, or null if it is another failure.</summary>
    /// <param name="error">What the adapter threw.</param>
    /// <param name="writes">Whether the transfer had bytes to write.</param>
    /// <param name="reads">Whether it had bytes to read.</param>
    public static I2cRefusal? Of(Exception error, bool writes, bool reads) => error switch
    {
        // A simulated device throws our own exception.
        ConnectionException { Kind: Address or Data } own => new(own.Kind, own.MayHaveLanded),
        IOException => OfKernel(LinuxError.Of(error), writes, reads) ?? OfUsbAdapter(error.Message, writes),
        _ => null,
    };

    private static I2cRefusal? OfKernel(int errno, bool writes, bool reads) => errno switch
    {
        // Only ENXIO is sure to mean the address (the kernel's Documentation/i2c/fault-codes.rst). In an exchange
        // that may be the second address, after the write.
        LinuxError.NoSuchAddress => new(Address, writes && reads),

        // A Raspberry Pi gives EREMOTEIO for any refusal.
        LinuxError.RemoteIO => new(Address, writes),

        // i2c-gpio gives EIO for a refused byte, and also for a read that stalls half way (i2c-algo-bit.c).
        // The FT260 gives it for a refused address too (hid-ft260.c).
        LinuxError.InputOutput => new(Address, MayHaveLanded: true, "not acknowledged, or the bus failed"),
        _ => null,
    };

    // The texts are those of Iot.Device.Bindings 4.2.0. A multiplexer's channel passes them on unchanged.
    private static I2cRefusal? OfUsbAdapter(string message, bool writes)
    {
        // FT232H, FT2232H and FT4232H.
        if (message == "Error writing device while setting up address")
        {
            return new(Address, MayHaveLanded: false);
        }

        if (message == "Error reading device while setting up address")
        {
            return new(Address, writes);
        }

        if (message.StartsWith("Error writing device on byte ", StringComparison.Ordinal))
        {
            return new(Data, MayHaveLanded: true, "a byte was not acknowledged");
        }

        // The FT4222 and Firmata show only a read that brought nothing. A chip cannot refuse a read part of the way.
        bool readNothing = message.StartsWith("Number of bytes read (0) ", StringComparison.Ordinal)
            || message.EndsWith(" bytes, got only 0", StringComparison.Ordinal);
        return readNothing ? new(Address, writes) : null;
    }
}
