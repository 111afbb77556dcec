namespace DeviceFramework.Captures;

/// <summary>Which of a chip's registers a <see cref="RegisterFeed"/> takes from a capture. Addresses are 0 to 255.</summary>
public sealed record RegisterMap
{
    /// <summary>The registers of one measurement. Reading one of them a second time starts the next measurement.</summary>
    public required IReadOnlyList<int> Measurement { get; init; }

    /// <summary>Identity and calibration. The driver gets them from the capture, where it has them.</summary>
    public IReadOnlyList<int> Constants { get; init; } = [];

    /// <summary>Flags that say whether a measurement is sound. The driver gets them as the capture last read or wrote them.</summary>
    public IReadOnlyList<int> Status { get; init; } = [];

    /// <summary>Ranges and units. A driver remembers what it set, so look these up with <see cref="RegisterFeed.ValueOf"/> and set it to match.</summary>
    public IReadOnlyList<int> Settings { get; init; } = [];

    /// <summary>By address, the ready and busy flags in those registers. They stay the model's, since the driver waits on them.</summary>
    public IReadOnlyDictionary<int, int> ReadyBits { get; init; } = new Dictionary<int, int>();

    /// <summary>Registers that a burst stays on.</summary>
    public IReadOnlyList<int> Fifo { get; init; } = [];

    /// <summary>The register that selects a page, if there is one. Only page 0 is followed.</summary>
    public int? PageRegister { get; init; }

    /// <summary>1, where a burst moves on through the addresses; or 2, high byte first, where the address stays.</summary>
    public int RegisterBytes { get; init; } = 1;

    /// <summary>The chip's possible I2C addresses, or none for any. The first to answer in the capture is read.</summary>
    public IReadOnlyList<int> I2cAddresses { get; init; } = [];

    /// <summary>The register that the first byte of an SPI transfer names; null if the chip has no SPI.</summary>
    public Func<int, int>? SpiRegister { get; init; }

    /// <summary>The bit of that byte which means a read.</summary>
    public int SpiReadFlag { get; init; } = 0x80;

    /// <summary>The bit of that byte without which a burst stays on one register, if there is one.</summary>
    public int SpiBurstFlag { get; init; }

    /// <summary>The addresses from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public static int[] Range(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];
}
