using System.Collections;
using System.Device.Gpio;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's pins, and what is wired to them.</summary>
public sealed class NativeGpio(BoardDouble board) : INativeGpio
{
    /// <summary>As on an ESP32, the pins from this one up are inputs only.</summary>
    public const int FirstInputOnly = 34;

    private readonly HashSet<int> _reserved = [];
    private readonly Dictionary<int, bool> _driven = [];
    private readonly Dictionary<int, Action<bool?>> _watchers = [];
    private readonly Dictionary<int, (bool High, PinValueChangedEventHandler Changed)> _listeners = [];

    public ArrayList OpenPins { get; } = [];

    /// <summary>What drives the input pins.</summary>
    public Dictionary<int, IInputPin> Inputs { get; } = [];

    /// <summary>On an STM32, pins of one number share an interrupt line, which only one can have.</summary>
    public bool HasInterrupts { get; set; } = true;

    /// <summary>How many of the next edges go unreported, as when the firmware's queue of events is full.</summary>
    public int EdgesToLose { get; set; }

    public IReadOnlyCollection<int> Reserved => _reserved;

    internal bool HasListeners => _listeners.Count > 0;

    /// <summary>The level that the board drives, or null if the pin floats.</summary>
    public bool? Level(int pin) => _driven.TryGetValue(pin, out bool high) ? high : null;

    /// <summary>Tells a delegate of each change of <see cref="Level"/>.</summary>
    public void Watch(int pin, Action<bool?> changed) => _watchers[pin] = changed;

    public void Open(int pin)
    {
        if (!_reserved.Add(pin))
        {
            throw new InvalidOperationException();
        }
    }

    public void SetMode(int pin, PinMode mode)
    {
        if (mode >= PinMode.Output && pin >= FirstInputOnly)
        {
            throw new ArgumentException("The pin has no such mode.");
        }

        Drive(pin, mode >= PinMode.Output ? false : null);
    }

    public bool Read(int pin)
    {
        board.SpendCall();
        return Level(pin) ?? (Inputs.TryGetValue(pin, out IInputPin source) && source.Read());
    }

    public void Write(int pin, bool high)
    {
        board.SpendCall();
        Drive(pin, high);
    }

    public void Listen(int pin, PinValueChangedEventHandler handlers)
    {
        if (!HasInterrupts)
        {
            throw new ArgumentException("No interrupt.");
        }

        TurnLineOff(pin);
        _listeners[pin] = (Read(pin), handlers);
    }

    public void Close(int pin)
    {
        _reserved.Remove(pin);
        TurnLineOff(pin);
        Drive(pin, null);
    }

    internal void RaiseInterrupts()
    {
        foreach ((int pin, (bool wasHigh, PinValueChangedEventHandler changed)) in _listeners.ToArray())
        {
            if (Read(pin) != wasHigh)
            {
                _listeners[pin] = (!wasHigh, changed);
                if (EdgesToLose-- <= 0)
                {
                    changed?.Invoke(this, new PinValueChangedEventArgs(wasHigh ? PinEventTypes.Falling : PinEventTypes.Rising));
                }
            }
        }
    }

    internal void Drive(int pin, bool? level)
    {
        if (level == Level(pin))
        {
            return;
        }

        if (level is bool high)
        {
            _driven[pin] = high;
        }
        else
        {
            _driven.Remove(pin);
        }

        _watchers.GetValueOrDefault(pin)?.Invoke(level);
    }

    // On an STM32 that silences whichever port's pin has the line.
    private void TurnLineOff(int pin)
    {
        foreach (int other in _listeners.Keys.Where(other => board.IsEsp32 ? other == pin : other % 16 == pin % 16).ToArray())
        {
            _listeners.Remove(other);
        }
    }
}
