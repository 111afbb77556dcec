using System;
using System.IO;

namespace DeviceFramework;

/// <summary>Why a transfer failed, in terms that hold on every platform.</summary>
public enum ConnectionErrorKind
{
    /// <summary>None of the others.</summary>
    Other,

    /// <summary>Nothing answered at the address: the chip is absent, unpowered or busy.</summary>
    AddressNotAcknowledged,

    /// <summary>The chip answered, then refused a byte.</summary>
    DataNotAcknowledged,

    /// <summary>The transfer did not finish in time.</summary>
    Timeout,

    /// <summary>The port, adapter or peer is gone, or the input has ended.</summary>
    Disconnected,
}

/// <summary>A transfer failed. The message names the bus and the address.</summary>
public class ConnectionException : IOException
{
    /// <summary>Describes a failed transfer.</summary>
    public ConnectionException(ConnectionErrorKind kind, string message, Exception? innerException = null)
        : base(message, innerException)
    {
        Kind = kind;
        MayHaveLanded = kind != ConnectionErrorKind.AddressNotAcknowledged;
    }

    /// <summary>Why it failed.</summary>
    public ConnectionErrorKind Kind { get; }

    /// <summary>
    /// False only when the transfer is sure to have left the chip as it was, so that repeating it is safe. That is
    /// the default for a refused address; a platform that cannot tell it from refused data sets true for a write.
    /// </summary>
    public bool MayHaveLanded { get; init; }
}
