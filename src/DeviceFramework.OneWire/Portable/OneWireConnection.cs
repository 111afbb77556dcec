#nullable enable

using System;

namespace DeviceFramework;

/// <summary>One chip on a 1-Wire bus. Any number of connections and threads can share the bus.</summary>
public sealed class OneWireConnection : IOneWireConnection
{
    private readonly OneWireLink _link;

    /// <summary>A chip on a bus, which stays the app's to dispose.</summary>
    /// <param name="bus">The bus.</param>
    /// <param name="rom">The chip's ROM code, as <see cref="OneWireBus.Search"/> gives it. Leave it out if the wire has only one chip.</param>
    public OneWireConnection(OneWireBus bus, ulong rom = 0) =>
        _link = new OneWireLink((bus ?? throw new ArgumentNullException(nameof(bus))).Master, rom);

    /// <inheritdoc/>
    public ulong Rom => _link.Rom;

    /// <inheritdoc/>
    public bool ResetWire()
    {
        bool isPresent = false;
        _link.Run(() => isPresent = _link.Probe());
        return isPresent;
    }

    /// <inheritdoc/>
    public void SelectChip() => _link.Run(() => _link.Hold(Rom), selects: true);

    /// <inheritdoc/>
    public void SelectRom(ulong rom) => _link.Run(() => _link.Hold(OneWireRom.Checked(rom)), selects: true);

    /// <inheritdoc/>
    public void ReleaseWire() => _link.Release();

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        OneWireLink.CheckRange(buffer, offset, count);
        _link.Run(() => _link.Write(buffer, offset, count));
    }

    /// <inheritdoc/>
    public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
    {
        OneWireLink.CheckRange(write, writeOffset, writeCount);
        OneWireLink.CheckRange(read, readOffset, readCount);
        _link.Run(() =>
        {
            _link.Write(write, writeOffset, writeCount);
            _link.Read(read, readOffset, readCount);
        });
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        OneWireLink.CheckRange(buffer, offset, count);
        _link.Run(() =>
        {
            _link.CheckHeld(nameof(Read));
            _link.Read(buffer, offset, count);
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
            bit = _link.ReadBit();
        });
        return bit;
    }

    /// <inheritdoc/>
    public void WriteBit(bool bit) => _link.Run(() =>
    {
        _link.CheckHeld(nameof(WriteBit));
        _link.WriteBit(bit);
    });

    /// <inheritdoc/>
    public ulong[] Search(bool alarmsOnly)
    {
        ulong[]? roms = null;
        _link.Run(() => roms = _link.Search(alarmsOnly));
        return roms!;
    }

    /// <summary>Releases the wire, and closes the bus's master so that the next transfer opens it afresh.</summary>
    public void Reopen() => _link.Reopen();

    /// <summary>Releases the wire. The bus stays open.</summary>
    public void Dispose() => _link.Close();

    /// <summary>The bus and the ROM code, as error messages give them.</summary>
    public override string ToString() => _link.ToString();
}
