namespace DeviceFramework;

/// <summary>A connection whose target cannot make a transfer of any length.</summary>
public interface ITransferLimit
{
    /// <summary>
    /// How many bytes one call can always move, those written and those read together. A call that the target cannot
    /// make is refused with a <see cref="ConnectionException"/> before anything is sent.
    /// </summary>
    int MaxTransferBytes { get; }
}
