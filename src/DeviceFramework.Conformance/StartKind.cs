namespace DeviceFramework.Conformance;

/// <summary>What came of a subject's <c>Reattach</c>.</summary>
public enum StartKind
{
    /// <summary>The driver has no warm start, and no aggregate was made.</summary>
    None,

    /// <summary>The aggregate took the chip as it was.</summary>
    Warm,

    /// <summary>The aggregate started the chip cold.</summary>
    Cold,
}
