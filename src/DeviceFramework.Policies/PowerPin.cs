using System;

namespace DeviceFramework;

/// <summary>
/// Powers a chip only while an operation runs. Each time, it switches the pin on, waits, and recovers the chip's
/// settings and mode.
/// </summary>
public sealed class PowerPin
{
    private readonly IOutputPin _pin;
    private readonly int _startUpMilliseconds;
    private readonly bool _activeHigh;
    private IHost? _host;
    private bool _isOn;
    private bool _stayOn;

    // An event handler can start an operation inside another.
    private int _depth;

    /// <summary>Takes the pin that switches the chip's supply.</summary>
    /// <param name="pin">The pin.</param>
    /// <param name="startUpMilliseconds">How long the chip takes to answer after power-on.</param>
    /// <param name="activeHigh">False where a low level switches the power on.</param>
    public PowerPin(IOutputPin pin, int startUpMilliseconds = 10, bool activeHigh = true)
    {
        _pin = pin ?? throw new ArgumentNullException(nameof(pin));
        _startUpMilliseconds = Policy.AtLeast(0, startUpMilliseconds, nameof(startUpMilliseconds));
        _activeHigh = activeHigh;
    }

    /// <summary>What this policy needs from its aggregate.</summary>
    public interface IHost
    {
        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);

        /// <summary>Brings back a chip that lost power.</summary>
        void Recover();
    }

    /// <summary>
    /// Leaves the power on after the next operation, for a run of them or a mode that measures by itself. Clearing it
    /// switches off. Where threads share the device, set it under the gate of its <see cref="Locking"/>.
    /// </summary>
    public bool StayOn
    {
        get => _stayOn;
        set
        {
            _stayOn = value;
            SwitchOffIfIdle();
        }
    }

    /// <summary>Called once, by the aggregate's constructor.</summary>
    public void Attach(IHost host)
    {
        Policy.NotYetAttached(_host, nameof(PowerPin));
        _host = host;
    }

    /// <summary>Switches on and brings the chip up, unless it is up.</summary>
    public void BeforeOperation()
    {
        if (!_isOn)
        {
            try
            {
                _pin.Write(_activeHigh);
                _host!.Wait(_startUpMilliseconds);
                _host.Recover();
            }
            catch
            {
                _pin.Write(!_activeHigh);
                throw;
            }

            _isOn = true;
        }

        _depth++;
    }

    /// <summary>Switches off, unless the chip is still needed.</summary>
    public void AfterOperation()
    {
        _depth--;
        SwitchOffIfIdle();
    }

    private void SwitchOffIfIdle()
    {
        if (_isOn && _depth == 0 && !_stayOn)
        {
            _isOn = false;
            _pin.Write(!_activeHigh);
        }
    }

    /// <summary>Facts about the policy, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>Outside those that need the chip to have power.</summary>
        public const int PolicyRank = 300;

        /// <summary>Its recovery waits for the policies inside it, which may first have to reopen the connection.</summary>
        public const bool DefersRecovery = true;
    }
}
