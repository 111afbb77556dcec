using System;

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

/// <summary>An input that also reports its changes. The events may come on another thread.</summary>
public interface IEdgePin : IInputPin
{
    /// <summary>The pin went high.</summary>
    event Action Rose;

    /// <summary>The pin went low.</summary>
    event Action Fell;
}

/// <summary>A pin that the host drives with a square wave.</summary>
public interface IPwmPin
{
    /// <summary>Sets the wave, which goes on until the next call.</summary>
    /// <param name="hertz">Its frequency.</param>
    /// <param name="dutyCycle">The part of each period that is high, from 0 to 1.</param>
    void WritePwm(double hertz, double dutyCycle);
}

/// <summary>A pin whose voltage is measured.</summary>
public interface IAnalogPin
{
    /// <summary>Makes one measurement.</summary>
    double ReadVolts();
}
