using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A TCA9548A, from its datasheet (SCPS207F). Attach other models to its channels.</summary>
public sealed class Tca9548aModel : ChipModel, II2cMultiplexer
{
    private readonly SimulatedI2cBus[] _channels = new SimulatedI2cBus[8];
    private int _register;
    private bool _heldInReset;

    /// <summary>Makes a chip that has just been powered.</summary>
    /// <param name="clock">The clock to share with other models; by default a new one.</param>
    /// <param name="address">0x70 to 0x77, as A0 to A2 are wired.</param>
    public Tca9548aModel(VirtualClock? clock = null, int address = 0x70)
        : base(clock)
    {
        I2cAddress = address is >= 0x70 and <= 0x77 ? address : throw new ArgumentOutOfRangeException(nameof(address), "A TCA9548A's address is 0x70 to 0x77.");
        for (int i = 0; i < _channels.Length; i++)
        {
            _channels[i] = new SimulatedI2cBus(Clock);
        }

        ResetPin = new SimulatedPin(Clock, high: true);
        ResetPin.Changed += OnResetPin;
        PowerCycle();
    }

    /// <inheritdoc/>
    public int I2cAddress { get; }

    /// <inheritdoc/>
    public int ChannelCount => _channels.Length;

    /// <summary>The RESET input. While it is low, every channel is parted and the chip does not answer.</summary>
    public SimulatedPin ResetPin { get; }

    /// <summary>The channels that are joined, one bit each. Set it to stand for what earlier software left.</summary>
    public int JoinedChannels
    {
        get;
        set => field = _register = value & 0xFF;
    }

    /// <inheritdoc/>
    public SimulatedI2cBus Channel(int index) => _channels[index];

    /// <inheritdoc/>
    public bool IsChannelOn(int index) => ((JoinedChannels >> index) & 1) != 0;

    /// <inheritdoc/>
    public bool I2cStart(int address, bool read) => address == I2cAddress && !_heldInReset;

    /// <inheritdoc/>
    /// <remarks>Of several bytes, the last is kept (8.5.4).</remarks>
    public bool I2cWrite(byte value)
    {
        _register = value;
        return true;
    }

    /// <inheritdoc/>
    public byte I2cRead() => (byte)_register;

    /// <inheritdoc/>
    /// <remarks>Only now do the switches follow the register (8.5.4).</remarks>
    public void I2cStop() => JoinedChannels = _register;

    /// <inheritdoc/>
    protected override void Reset() => JoinedChannels = 0;

    private void OnResetPin(bool high)
    {
        _heldInReset = !high;
        if (_heldInReset)
        {
            Reset();
        }
    }
}
