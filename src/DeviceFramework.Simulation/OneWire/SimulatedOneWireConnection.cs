using System;

namespace DeviceFramework.Simulation;

/// <summary>One chip on a simulated 1-Wire bus. Each call but <see cref="ReleaseWire"/> is one transfer. The log leaves out ROM commands.</summary>
public sealed class SimulatedOneWireConnection : CustomSimulatedConnection, IOneWireConnection
{
    private readonly OneWireLink _link;

    /// <summary>Connects to a model on a wire of its own.</summary>
    /// <param name="model">The chip.</param>
    /// <param name="rom">The ROM code to select it by; by default none, as for the only chip on a wire.</param>
    public SimulatedOneWireConnection(IOneWireTarget model, ulong rom = 0)
        : this(new SimulatedOneWireBus((model ?? throw new ArgumentNullException(nameof(model))).Clock), rom) => Bus.Attach(model);

    /// <summary>Connects to a chip on a wire, which may be empty or shared.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="rom">The chip's ROM code; by default none, so that commands go to every chip.</param>
    public SimulatedOneWireConnection(SimulatedOneWireBus bus, ulong rom = 0)
        : base((bus ?? throw new ArgumentNullException(nameof(bus))).Clock)
    {
        Bus = bus;
        _link = new OneWireLink(bus.Master, rom);
    }

    /// <summary>The bus.</summary>
    public SimulatedOneWireBus Bus { get; }

    /// <inheritdoc/>
    public ulong Rom => _link.Rom;

    /// <inheritdoc/>
    public bool ResetWire()
    {
        bool isPresent = false;
        _link.Run(() => Transfer(nameof(ResetWire), null, 0, (_, _) => isPresent = _link.Probe()));
        return isPresent;
    }

    /// <inheritdoc/>
    public void SelectChip() => _link.Run(() => Transfer(nameof(SelectChip), null, 0, (_, _) => _link.Hold(Rom)), selects: true);

    /// <inheritdoc/>
    public void SelectRom(ulong rom)
    {
        string name = nameof(SelectRom) + " " + OneWireRom.Text(OneWireRom.Checked(rom));
        _link.Run(() => Transfer(name, null, 0, (_, _) => _link.Hold(rom)), selects: true);
    }

    /// <inheritdoc/>
    public void ReleaseWire() => _link.Release();

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count) => WriteRead(buffer, offset, count, buffer, 0, 0);

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        OneWireLink.CheckRange(write, writeOffset, writeCount);
        OneWireLink.CheckRange(read, readOffset, readCount);
        _link.Run(() => Move(LoggedTransfer.Copy(write, writeOffset, writeCount), read, readOffset, readCount));
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        OneWireLink.CheckRange(buffer, offset, count);
        _link.Run(() =>
        {
            _link.CheckHeld(nameof(Read));
            Move(null, buffer, offset, count);
        });
        return count;
    }

    /// <inheritdoc/>
    public bool ReadBit()
    {
        bool bit = false;
        _link.Run(() =>
        {
            _link.CheckHeld(nameof(ReadBit));
            bit = BitOf(Transfer(nameof(ReadBit), null, 1, (_, read) => read[0] = ByteOf(_link.ReadBit()))[0]);
        });
        return bit;
    }

    /// <inheritdoc/>
    public void WriteBit(bool bit) => _link.Run(() =>
    {
        _link.CheckHeld(nameof(WriteBit));
        Transfer(nameof(WriteBit), [ByteOf(bit)], 0, (written, _) => _link.WriteBit(BitOf(written[0])));
    });

    /// <inheritdoc/>
    public ulong[] Search(bool alarmsOnly)
    {
        ulong[]? roms = null;
        _link.Run(() => Transfer(nameof(Search), null, 0, (_, _) => roms = _link.Search(alarmsOnly)));
        return roms!;
    }

    /// <inheritdoc/>
    public override void ResetChip() => Bus.PowerCycle(Rom);

    /// <summary>The bus and the ROM code, as errors name them.</summary>
    public override string ToString() => _link.ToString();

    private protected override void Closing() => _link.Close();

    private static byte ByteOf(bool bit) => bit ? (byte)1 : (byte)0;

    // A bit travels as a byte. Taking its parity lets a fault flip the bit, whichever place of the byte it strikes.
    private static bool BitOf(byte value)
    {
        bool isOdd = false;
        for (int rest = value; rest != 0; rest >>= 1)
        {
            isOdd ^= (rest & 1) != 0;
        }

        return isOdd;
    }

    private void Move(byte[]? written, byte[] read, int readOffset, int readCount)
    {
        try
        {
            Array.Copy(Transfer("", written, readCount, Exchange, canBeCut: true), 0, read, readOffset, readCount);
        }
        catch (ConnectionException error)
        {
            // A transfer that may be repeated must leave the request alone, which can lie in the same range.
            Spoil(read, readOffset, error.MayHaveLanded ? readCount : 0);
            throw;
        }
    }

    private void Exchange(byte[] written, byte[] read)
    {
        _link.Write(written, 0, written.Length);
        _link.Read(read, 0, read.Length);
    }
}
