namespace DeviceFramework.Captures;

/// <summary>Picks one chip's traffic from a bus: that of the first of its possible addresses to answer.</summary>
internal sealed class I2cFilter(Capture capture, IReadOnlyList<int> addresses)
{
    private readonly SortedSet<int> _answered = [];
    private int? _chosen;
    private int? _refused;
    private bool _hasTraffic;

    public bool Accepts(I2cTransfer transfer)
    {
        _hasTraffic = true;
        bool isPossible = addresses.Count == 0 || addresses.Contains(transfer.Address);
        if (!transfer.IsAcknowledged)
        {
            _refused = isPossible ? transfer.Address : _refused;
            return false;
        }

        // A scan of the bus says nothing of which chip is in use.
        if (transfer.Data.Length == 0)
        {
            return false;
        }

        if (_answered.Add(transfer.Address) && isPossible && (_chosen ??= transfer.Address) != transfer.Address)
        {
            capture.Warn(transfer.Line, $"the chip could be at 0x{_chosen:X2} or at 0x{transfer.Address:X2}. Reading 0x{_chosen:X2}; give the address to read the other.");
        }

        return transfer.Address == _chosen;
    }

    /// <summary>Why no transfer was accepted, or null if one was or the capture has no I2C.</summary>
    public string? WhyNone() =>
        _chosen != null ? null
        : _refused != null ? $"no chip acknowledged address 0x{_refused:X2}."
        : _answered.Count > 0 ? $"it has traffic for {List(_answered, "and")}, but none for {List(addresses, "or")}. Is it another chip's, or is the chip at another address?"
        : _hasTraffic ? "no chip answers in its I2C traffic. Are SCL and SDA swapped?"
        : null;

    private static string List(IEnumerable<int> addresses, string joint) => string.Join($" {joint} ", addresses.Select(address => $"0x{address:X2}"));
}
