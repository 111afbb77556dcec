namespace DeviceFramework;

/// <summary>
/// The one copy of a chip's cached registers that all its modes share, and the settings that recovery writes back.
/// Generated code derives a port from it.
/// </summary>
public abstract class SharedRegisters
{
    // The chip is known to hold the slot's value.
    private const int Known = 1;

    // A write failed, and may or may not have landed. Only a successful one ends the doubt.
    private const int InDoubt = 2;

    // The slot's setting is the value last written successfully.
    private const int HasSetting = 4;

    // The chip has lost the setting.
    private const int Lost = 8;

    // The setting is about to be restored, so start-up writes must not replace it.
    private const int Held = 16;

    private readonly int[] _addresses;
    private readonly int[] _modes;
    private readonly int _valueMask;
    private int[] _values;
    private int[] _settings;
    private int[] _states;
    private int _mode;

    /// <summary>Starts with nothing known.</summary>
    /// <param name="valueMask">The bits that a register has.</param>
    /// <param name="addresses">The cached registers, in the order of their restoring; those of a mode come first.</param>
    /// <param name="modes">For each, the only mode in which it is cached, or 0 for all. Null if all are 0.</param>
    protected SharedRegisters(int valueMask, int[] addresses, int[]? modes)
    {
        int count = addresses.Length;
        _valueMask = valueMask;
        _addresses = addresses;
        _modes = modes ?? new int[count];
        _values = new int[count];
        _settings = new int[count];
        _states = new int[count];
    }

    /// <summary>The mode whose own registers are cached now, or 0.</summary>
    public int Mode => _mode;

    // The port members are virtual so that they can implement an interface in another assembly without a stub.

    /// <summary>Reads from the copy if it is known to be true, else from the chip.</summary>
    public virtual int ReadRegister(int address)
    {
        int slot = Find(address);
        if (slot < 0 || (_states[slot] & InDoubt) != 0)
        {
            return ReadFromChip(address);
        }

        if ((_states[slot] & Known) == 0)
        {
            _values[slot] = ReadFromChip(address);
            _states[slot] |= Known;
        }

        return _values[slot];
    }

    /// <summary>Writes to the chip, and only then to the copy.</summary>
    public virtual void WriteRegister(int address, int value)
    {
        int slot = Doubt(address);
        WriteToChip(address, value, slot >= 0);
        Remember(slot, value, -1);
    }

    /// <summary>Replaces the bits under <paramref name="mask"/>; sends nothing if the copy has them already.</summary>
    public virtual void UpdateRegister(int address, int mask, int value)
    {
        int slot = Find(address);
        bool isKnown = slot >= 0 && (_states[slot] & Known) != 0;
        int old = isKnown ? _values[slot] : ReadRegister(address);
        value = (old & ~mask) | (value & mask & _valueMask);
        if (!isKnown || value != old)
        {
            WriteToChip(address, value, Doubt(address) >= 0);
        }

        // Also when nothing was sent: the chip may have had the value from an earlier run, and recovery must bring it back.
        Remember(slot, value, mask);
    }

    /// <summary>Sets bits that the chip clears by itself, without remembering them.</summary>
    public virtual void TriggerRegister(int address, int bits)
    {
        int value = ReadRegister(address) | bits;
        int slot = Find(address);
        if (slot < 0)
        {
            WriteToChip(address, value, false);
            return;
        }

        int state = _states[slot];
        _states[slot] = (state & ~Known) | InDoubt;
        WriteToChip(address, value, false);
        _states[slot] = state;
    }

    /// <summary>The copy is no longer true. The settings are kept for recovery.</summary>
    public virtual void ForgetRegisters() => Clear(Known | InDoubt);

    /// <summary>The chip has lost power: holds the settings that all modes share until <see cref="Release"/>.</summary>
    public void Lose()
    {
        _mode = 0;
        for (int slot = 0; slot < _states.Length; slot++)
        {
            _states[slot] = (_states[slot] & HasSetting) == 0 ? 0 : HasSetting | (_modes[slot] == 0 ? Held : Lost);
        }
    }

    /// <summary>Makes a mode's own registers the cached ones, or no mode's for 0, and holds those of its settings that were lost.</summary>
    public void SelectMode(int mode)
    {
        _mode = mode;
        for (int slot = 0; slot < _states.Length && _modes[slot] != 0; slot++)
        {
            int state = _states[slot] & (HasSetting | Lost);
            _states[slot] = _modes[slot] == mode && (state & Lost) != 0 ? state | Held : state;
        }
    }

    /// <summary>Writes back the held settings of one mode, or the shared ones for 0.</summary>
    public void Restore(int mode)
    {
        for (int slot = 0; slot < _states.Length; slot++)
        {
            if (_modes[slot] == mode && (_states[slot] & Held) != 0)
            {
                _states[slot] = (_states[slot] & ~Known) | InDoubt;
                WriteToChip(_addresses[slot], _settings[slot], true);
                _values[slot] = _settings[slot];
                _states[slot] = Known | HasSetting;
            }
        }
    }

    /// <summary>Stops holding the settings that the chip is known to have again, so that <see cref="Restore"/> writes only the others.</summary>
    public void ReleaseRestored()
    {
        for (int slot = 0; slot < _states.Length; slot++)
        {
            if ((_states[slot] & (Held | Known)) == (Held | Known) && _values[slot] == _settings[slot])
            {
                _states[slot] = Known | HasSetting;
            }
        }
    }

    /// <summary>Reads each register that is cached now, and takes its value as the setting: the chip was set up by an earlier run.</summary>
    public void Adopt()
    {
        for (int slot = 0; slot < _states.Length; slot++)
        {
            if (_modes[slot] == 0 || _modes[slot] == _mode)
            {
                _values[slot] = _settings[slot] = ReadFromChip(_addresses[slot]);
                _states[slot] = Known | HasSetting;
            }
        }
    }

    /// <summary>From now on, a write replaces the register's setting again.</summary>
    public void Release() => Clear(Held);

    // From now on the copy is in these arrays.
    internal void KeepIn(int[] values, int[] settings, int[] states)
    {
        _values = values;
        _settings = settings;
        _states = states;
    }

    internal bool Holds(int mode)
    {
        for (int slot = 0; slot < _states.Length; slot++)
        {
            if (_modes[slot] == mode && (_states[slot] & Held) != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads one register from the chip.</summary>
    protected abstract int ReadFromChip(int address);

    /// <summary>Writes one register to the chip; <paramref name="isSetting"/> is false for a trigger or an uncached register.</summary>
    protected abstract void WriteToChip(int address, int value, bool isSetting);

    /// <summary>Call before a write: one that throws then leaves the register in doubt.</summary>
    /// <returns>The register's slot, or -1 if it is not cached.</returns>
    protected int Doubt(int address)
    {
        int slot = Find(address);
        if (slot >= 0)
        {
            _states[slot] = (_states[slot] & ~Known) | InDoubt;
        }

        return slot;
    }

    /// <summary>Call after a write has succeeded.</summary>
    /// <param name="slot">From <see cref="Doubt"/>.</param>
    /// <param name="value">What the register now holds.</param>
    /// <param name="mask">
    /// The bits that the driver meant to set. The others keep their setting: they may have been read back from a chip
    /// that had just lost power.
    /// </param>
    protected void Remember(int slot, int value, int mask)
    {
        if (slot < 0)
        {
            return;
        }

        int state = _states[slot];
        _values[slot] = value &= _valueMask;
        if ((state & Held) != 0)
        {
            _states[slot] = (state & ~InDoubt) | Known;
        }
        else
        {
            _settings[slot] = (state & HasSetting) == 0 ? value : (_settings[slot] & ~mask) | (value & mask);
            _states[slot] = Known | HasSetting;
        }
    }

    private int Find(int address)
    {
        int[] addresses = _addresses;
        for (int slot = 0; slot < addresses.Length; slot++)
        {
            if (addresses[slot] == address && (_modes[slot] == 0 || _modes[slot] == _mode))
            {
                return slot;
            }
        }

        return -1;
    }

    private void Clear(int bits)
    {
        for (int slot = 0; slot < _states.Length; slot++)
        {
            _states[slot] &= ~bits;
        }
    }
}
