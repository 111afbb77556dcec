using System;

namespace DeviceFramework.Simulation;

/// <summary>One device on a simulated I2C bus.</summary>
public sealed class SimulatedI2cConnection : SimulatedConnection, IExtendedI2cConnection, ITransferLimit
{
    private const int Stm32TimeoutMicroseconds = 20_000;
    private const int Stm32MaxLength = 255;

    // What ends within that time-out even on an F091, whose bus runs at a sixth of the speed asked for.
    private const int Stm32SafeFastBytes = 132;
    private const int Stm32SafeStandardBytes = 28;

    private const int Esp32SafeBytes = 8192;
    private const int LinuxMaxLength = 8192;

    private readonly II2cTarget? _model;
    private int _address = -1;
    private bool _addressGiven;
    private int _driversAddress = -1;
    private int _selectedAddress = -1;
    private int _block;

    /// <summary>Connects to a model on a bus of its own.</summary>
    /// <param name="model">The chip.</param>
    /// <param name="address">By default the driver's own, as with a real connection; failing that, the model's.</param>
    public SimulatedI2cConnection(II2cTarget model, int address = -1)
        : this(new SimulatedI2cBus(model.Clock), address)
    {
        _model = model;
        Bus.Attach(model);
        if (!_addressGiven)
        {
            _address = model.I2cAddress;
        }
    }

    /// <summary>Connects to an address on a bus, which may be empty or shared.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="address">By default the driver's own.</param>
    public SimulatedI2cConnection(SimulatedI2cBus bus, int address = -1)
        : base(bus.Clock)
    {
        Bus = bus;
        if (address != -1)
        {
            Address = address;
        }
    }

    private enum Outcome
    {
        Done,
        AddressRefused,
        ReadAddressRefused,
        DataRefused,
    }

    /// <summary>The bus.</summary>
    public SimulatedI2cBus Bus { get; }

    /// <summary>The connection's own 7-bit address, without any block; -1 until there is one.</summary>
    public int Address
    {
        get => _address;
        set
        {
            _address = value is >= 0 and <= 0x7F ? value : throw new ArgumentOutOfRangeException(nameof(value), "An I2C address is from 0x00 to 0x7F.");
            _addressGiven = true;
            _driversAddress = -1;
        }
    }

    /// <inheritdoc/>
    public int MaxTransferBytes => Profile switch
    {
        TargetProfile.Stm32 => IsStandardSpeed ? Stm32SafeStandardBytes : Stm32SafeFastBytes,
        TargetProfile.Esp32 => Esp32SafeBytes,
        TargetProfile.Linux => LinuxMaxLength,
        _ => int.MaxValue,
    };

    // Above this, in either direction, a transfer is refused. A board lets more through than it can promise to finish.
    private int MaxLength => Profile switch
    {
        TargetProfile.Stm32 => Stm32MaxLength,
        TargetProfile.Linux => LinuxMaxLength,
        _ => int.MaxValue,
    };

    // Where transfers go, before the block is added.
    private int CurrentAddress => _selectedAddress < 0 ? _address : _selectedAddress;

    private bool IsStandardSpeed => Bus.Hertz is > 0 and <= 100_000;

    /// <inheritdoc/>
    public void UseDefaults(int address = -1)
    {
        if (!_addressGiven && address != -1)
        {
            Address = address;
            _driversAddress = address;
        }
        else if (_driversAddress != -1 && address != -1 && address != _driversAddress)
        {
            string clash = ": this connection serves another driver, and this one wants address 0x" + address.ToString("X2");
            throw new InvalidOperationException(ToString() + clash + ". Give each device a connection of its own.");
        }
    }

    /// <inheritdoc/>
    public void SelectAddress(int address)
    {
        CheckAddress(address == -1 ? _address : address, lowest: -1);
        _selectedAddress = address;
    }

    /// <inheritdoc/>
    public void ChangeAddress(int address)
    {
        CheckAddress(address, lowest: 0);
        _address = address;
        _addressGiven = true;
        _selectedAddress = -1;
    }

    /// <inheritdoc/>
    public void SelectBlock(int block) =>
        _block = block >= 0 && CurrentAddress + block <= 0x7F ? block : throw new ArgumentOutOfRangeException(nameof(block), "The address would not have 7 bits.");

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        Transfer(null, 0, 0, buffer, offset, count, mayRefuse: false);
        return count;
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => Transfer(buffer, offset, count, null, 0, 0, mayRefuse: false);

    /// <inheritdoc/>
    public bool TryRead(byte[] buffer, int offset, int count) => Transfer(null, 0, 0, buffer, offset, count, mayRefuse: true);

    /// <inheritdoc/>
    public bool TryWrite(byte[] buffer, int offset, int count) => Transfer(buffer, offset, count, null, 0, 0, mayRefuse: true);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount) =>
        Transfer(write, writeOffset, writeCount, read, readOffset, readCount, mayRefuse: false);

    /// <inheritdoc/>
    public override void ResetChip()
    {
        if (_model != null)
        {
            _model.PowerCycle();
        }
        else
        {
            Bus.PowerCycle(_address);
        }
    }

    /// <summary>The bus and the address, as errors name them.</summary>
    public override string ToString() => CurrentAddress < 0 ? "Simulated I2C" : "Simulated I2C address 0x" + (CurrentAddress + _block).ToString("X2");

    private void CheckAddress(int address, int lowest)
    {
        ThrowIfDisposed();
        if (address < lowest || address > 0x7F - _block)
        {
            throw new ArgumentOutOfRangeException(nameof(address), "An I2C address is from 0x00 to 0x7F.");
        }
    }

    private bool Transfer(byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount, bool mayRefuse)
    {
        int address = CurrentAddress;
        if (address < 0)
        {
            throw new InvalidOperationException("Simulated I2C: the device names no address, so give the connection one.");
        }

        CheckLength(writeCount > readCount ? writeCount : readCount, MaxLength);
        lock (Clock.SyncRoot)
        {
            address += _block;
            Fault fault = Begin(write, writeOffset, writeCount, read, readOffset, readCount);
            Outcome outcome = Outcome.AddressRefused;
            if (fault is Fault.Refuse or Fault.Unplug)
            {
                Bus.Spend(1);
            }
            else
            {
                FailBefore(fault, address);
                long start = Clock.Now;
                Bus.Open();
                outcome = Move(fault, address, write, writeOffset, writeCount, read, readOffset, readCount);
                long stretch = Clock.Now - start;
                Bus.Stop();
                long allowed = AllowedStretch(Clock.Now - start - stretch, writeCount + readCount);
                if (stretch > allowed)
                {
                    Spoil(read, readOffset, readCount);
                    string time = Profile is TargetProfile.None or TargetProfile.Linux ? TimeoutMilliseconds + " ms." : "the target's " + allowed + " microseconds.";
                    throw Fail(ConnectionErrorKind.Timeout, "the chip stretched the clock for more than " + time, true, address);
                }
            }

            if (outcome == Outcome.Done)
            {
                FailAfter(fault, read, readOffset, readCount, address);
                Succeed(fault, address, writeCount, read, readOffset, readCount);
                return true;
            }

            if (mayRefuse)
            {
                LogFailure(address);
                return false;
            }

            if (Profile != TargetProfile.None)
            {
                // These targets do not say what was refused, so whatever was to be written may have landed.
                throw Fail(ConnectionErrorKind.AddressNotAcknowledged, "the address or a byte was not acknowledged.", writeCount > 0, address);
            }

            throw outcome == Outcome.DataRefused
                ? Fail(ConnectionErrorKind.DataNotAcknowledged, "the chip did not acknowledge a byte.", true, address)
                : Fail(ConnectionErrorKind.AddressNotAcknowledged, "nothing acknowledged the address.", outcome == Outcome.ReadAddressRefused, address);
        }
    }

    private long AllowedStretch(long wireMicroseconds, int bytes)
    {
        if (Profile == TargetProfile.Esp32)
        {
            // Ten cycles of the bus's clock (ESP-IDF, i2c_ll.h).
            return 10_000_000 / (Bus.Hertz > 0 ? Bus.Hertz : 400_000);
        }

        if (Profile != TargetProfile.Stm32)
        {
            return TimeoutMilliseconds * 1000L;
        }

        // The time-out is for the whole transfer. On a 100 kHz bus a long one gets 100 microseconds a byte.
        long timeout = IsStandardSpeed ? (bytes + 1) * 100L : 0;
        timeout = timeout > Stm32TimeoutMicroseconds ? timeout : Stm32TimeoutMicroseconds;
        return timeout > wireMicroseconds ? timeout - wireMicroseconds : 0;
    }

    private Outcome Move(Fault fault, int address, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount)
    {
        int left = BytesToMove(fault, writeCount + readCount);
        bool writes = write != null && (writeCount > 0 || readCount == 0);
        if (writes)
        {
            if (!Bus.Start(address, read: false))
            {
                return Outcome.AddressRefused;
            }

            for (int i = 0; i < writeCount; i++)
            {
                if (left-- == 0)
                {
                    return Outcome.Done;
                }

                if (!Bus.Write((byte)(write![writeOffset + i] ^ WriteNoise(fault, i, writeCount))))
                {
                    return Outcome.DataRefused;
                }
            }
        }

        if (readCount > 0 || !writes)
        {
            if (!Bus.Start(address, read: true))
            {
                return writes ? Outcome.ReadAddressRefused : Outcome.AddressRefused;
            }

            for (int i = 0; i < left; i++)
            {
                read![readOffset + i] = Bus.Read();
            }
        }

        return Outcome.Done;
    }
}
