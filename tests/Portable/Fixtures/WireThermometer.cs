using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

/// <summary>As much of a DS18B20 as the 1-Wire tests need. It always measures 25.0625 °C, which is 0x0191.</summary>
internal sealed class WireThermometer : OneWireChipModel
{
    // A search finds these in this order. For the fourth it must remember the way that it took to the third.
    public const ulong First = 0x9E0416A1B2C30028;
    public const ulong Second = 0xF00416A1B2C30228;
    public const ulong Third = 0xA90416A1B2C30128;
    public const ulong Fourth = 0xC70416A1B2C30328;

    public const byte Convert = 0x44;
    public const byte WriteScratchpad = 0x4E;
    public const byte ReadScratchpad = 0xBE;
    public const byte ReadPowerSupply = 0xB4;

    private byte[] _scratchpad;
    private int _command;
    private long _readyAt;

    public WireThermometer(VirtualClock clock = null, ulong rom = First)
        : base(clock, rom) => PowerCycle();

    public bool IsParasite { get; set; }

    public bool IsAlarming { get; set; }

    public override bool HasAlarm => IsAlarming;

    protected override bool StatusBit => _command == ReadPowerSupply ? !IsParasite : _command != Convert || _readyAt == 0;

    public override bool OneWireReset()
    {
        if (IsParasite && _readyAt != 0)
        {
            Reset();
        }

        _command = 0;
        return base.OneWireReset();
    }

    protected override void Reset()
    {
        _scratchpad = [0x50, 0x05, 0x4B, 0x46, 0x7F, 0xFF, 0x0C, 0x10];
        _readyAt = 0;
    }

    protected override void Update()
    {
        if (_readyAt != 0 && Now >= _readyAt)
        {
            _scratchpad[0] = 0x91;
            _scratchpad[1] = 0x01;
            _readyAt = 0;
        }
    }

    protected override void Receive(byte value, int place)
    {
        if (place > 0)
        {
            if (_command == WriteScratchpad && place <= 3)
            {
                _scratchpad[1 + place] = value;
            }

            return;
        }

        _command = value;
        if (value == Convert)
        {
            _readyAt = Now + 750_000;
        }
        else if (value == ReadScratchpad)
        {
            Send(_scratchpad);
            Send(Crc8(_scratchpad, 8));
        }
    }
}
