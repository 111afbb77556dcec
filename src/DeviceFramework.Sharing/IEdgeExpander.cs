namespace DeviceFramework;

/// <summary>An expander that notices when its inputs change. List it on the aggregate, whose forwarded members then satisfy it.</summary>
/// <remarks>In a set of levels, bit <c>n</c> is pin <c>n</c>.</remarks>
public interface IEdgeExpander : IPinExpander
{
    /// <summary>Reads the levels of all pins.</summary>
    int ReadPins();

    /// <summary>Makes the chip notice an input's changes.</summary>
    void WatchPin(int pin);

    /// <summary>Waits until a watched pin has changed.</summary>
    /// <returns>The levels of all pins just after that change, or -1 if the time ran out first.</returns>
    int WaitForPinChange(int timeoutMilliseconds);
}
