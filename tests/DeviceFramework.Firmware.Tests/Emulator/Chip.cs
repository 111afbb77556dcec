namespace DeviceFramework.Firmware.Tests;

/// <summary>One nanoFramework target: its chip's memory map and peripherals, as ST's reference manual gives them.</summary>
internal abstract class Chip
{
    /// <summary>The target's name, which is also the folder of its firmware.</summary>
    public abstract string Target { get; }

    public abstract int CpuModel { get; }

    public abstract uint CpuId { get; }

    /// <summary>An estimate: about a cycle an instruction, or less with flash wait states.</summary>
    public abstract int NanosecondsPerCodeByte { get; }

    /// <summary>Where nanoCLR lies in flash, after nanoBooter.</summary>
    public abstract int ClrOffset { get; }

    /// <summary>Where the deployment region lies in flash. It runs to the end.</summary>
    public abstract int DeploymentOffset { get; }

    /// <summary>The rate of the UART that carries Wire Protocol.</summary>
    public abstract int DebugBaudRate { get; }

    /// <summary>Each memory, and the addresses at which it appears.</summary>
    public abstract (int Bytes, uint[] Addresses)[] Memories { get; }

    public abstract Dma AddPeripherals(Machine machine, IUartPeer debugLine);

    public abstract uint FindVectorTable(Machine machine);
}
