namespace DeviceFramework;

/// <summary>A pin that a device drives, such as data-ready.</summary>
public interface IInputPin
{
    /// <summary>Whether the pin is high.</summary>
    bool Read();

    /// <summary>Waits for a level, not an edge: it returns at once if the pin is there already.</summary>
    /// <returns>False if the time ran out first.</returns>
    bool WaitFor(bool high, int timeoutMilliseconds);
}

/// <summary>A pin that the host drives, such as reset or chip select.</summary>
public interface IOutputPin
{
    /// <summary>Sets the level, which holds until the next call.</summary>
    void Write(bool high);
}

/// <summary>A pin that is both driven and read.</summary>
public interface IInputOutputPin : IInputPin, IOutputPin;
