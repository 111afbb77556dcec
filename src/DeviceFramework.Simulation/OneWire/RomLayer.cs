namespace DeviceFramework.Simulation;

/// <summary>The part of a 1-Wire chip that follows the ROM commands, and so decides whether the chip is selected.</summary>
internal sealed class RomLayer(IOneWireTarget target)
{
    private const int RomBits = 64;

    private State _state = State.AwaitingReset;
    private int _slots;
    private int _command;

    private enum State
    {
        AwaitingReset,
        ReceivingCommand,
        SendingRom,
        Matching,
        Searching,
        Selected,
    }

    public IOneWireTarget Target => target;

    public void PowerCycle()
    {
        target.PowerCycle();
        Enter(State.AwaitingReset);
    }

    public bool Reset()
    {
        target.CatchUp();
        bool isPresent = target.OneWireReset();
        _command = 0;
        Enter(isPresent ? State.ReceivingCommand : State.AwaitingReset);
        return isPresent;
    }

    /// <summary>Returns false to pull the wire low.</summary>
    public bool Slot(bool bit)
    {
        int slot = _slots++;
        switch (_state)
        {
            case State.ReceivingCommand:
                _command |= (bit ? 1 : 0) << slot;
                if (slot == 7)
                {
                    Enter(StateAfterCommand());
                }

                return true;
            case State.SendingRom:
                Compare(slot, RomBit(slot));
                return RomBit(slot);
            case State.Matching:
                Compare(slot, bit);
                return true;
            case State.Searching:
                return Search(slot / 3, slot % 3, bit);
            case State.Selected:
                target.CatchUp();
                return target.OneWireSlot(bit);
            default:
                return true;
        }
    }

    private State StateAfterCommand() => _command switch
    {
        0x33 => State.SendingRom,
        0x55 => State.Matching,
        0xCC => State.Selected,
        0xF0 => State.Searching,
        0xEC when target.HasAlarm => State.Searching,
        _ => State.AwaitingReset,
    };

    // For each place the chip sends its bit, then the opposite, and then hears the host's choice.
    private bool Search(int place, int step, bool bit)
    {
        if (step == 2)
        {
            Compare(place, bit);
            return true;
        }

        return step == 0 ? RomBit(place) : !RomBit(place);
    }

    private void Compare(int place, bool bit)
    {
        if (bit != RomBit(place))
        {
            Enter(State.AwaitingReset);
        }
        else if (place == RomBits - 1)
        {
            Enter(State.Selected);
        }
    }

    private bool RomBit(int place) => ((target.Rom >> place) & 1) != 0;

    private void Enter(State state)
    {
        _state = state;
        _slots = 0;
    }
}
