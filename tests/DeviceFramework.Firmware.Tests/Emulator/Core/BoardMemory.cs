using System.Runtime.InteropServices;

namespace DeviceFramework.Firmware.Tests;

/// <summary>A chip's flash and RAM, which keep their contents over a reset.</summary>
internal sealed unsafe class BoardMemory : IDisposable
{
    public const uint FlashStart = 0x0800_0000;

    private const int PageBytes = 4096;

    private readonly List<Area> _areas = [];
    private readonly List<nint> _allocations = [];
    private readonly int _flashBytes;

    public BoardMemory(Chip chip)
    {
        foreach ((int bytes, uint[] addresses) in chip.Memories)
        {
            nint host = (nint)NativeMemory.AlignedAlloc((nuint)bytes, PageBytes);
            NativeMemory.Clear((void*)host, (nuint)bytes);
            _allocations.Add(host);
            _areas.AddRange(addresses.Select(address => new Area(address, bytes, host)));
        }

        _flashBytes = _areas.Single(area => area.Start == FlashStart).Bytes;
        Flash.Fill(0xFF);
    }

    public Span<byte> Flash => At(FlashStart, _flashBytes);

    /// <exception cref="BoardCrashException">There is no memory there.</exception>
    public Span<byte> At(uint address, int count)
    {
        foreach (Area area in _areas)
        {
            if (address >= area.Start && address - area.Start + (long)count <= area.Bytes)
            {
                return new Span<byte>((byte*)area.Host + (address - area.Start), count);
            }
        }

        throw new BoardCrashException($"There is no memory at 0x{address:X8}.");
    }

    public Span<uint> Words(uint address, int count) => MemoryMarshal.Cast<byte, uint>(At(address, 4 * count));

    public void MapInto(nint engine)
    {
        foreach (Area area in _areas)
        {
            Unicorn.Check(Unicorn.uc_mem_map_ptr(engine, area.Start, (nuint)area.Bytes, Unicorn.AllAccess, (byte*)area.Host));
        }
    }

    public void Dispose() => _allocations.ForEach(host => NativeMemory.AlignedFree((void*)host));

    private readonly record struct Area(uint Start, int Bytes, nint Host);
}

/// <summary>The firmware did what would make a real chip fault or lock up.</summary>
internal sealed class BoardCrashException(string message) : Exception(message);
