namespace DeviceFramework.Firmware.Tests;

/// <summary>The Nucleo-F091RC, with I2C bus 1, SPI bus 1 and COM8 wired up.</summary>
internal sealed class Stm32F091 : Chip
{
    /// <summary>The user's button, PC13, which is high unless pressed. Low at reset, it keeps the board in nanoBooter.</summary>
    private const int ButtonPin = 45;

    private const int BusHertz = 48_000_000;
    private const uint RamStart = 0x2000_0000;
    private const uint MemoryMode = 0x4001_0000;

    // This firmware leaves I2C on the internal 8 MHz clock, though its timings are for 54 MHz.
    private const int I2cHertz = 8_000_000;

    public override string Target => "ST_NUCLEO64_F091RC";

    public override int CpuModel => Unicorn.CortexM0;

    public override uint CpuId => 0x410C_C200;

    public override int NanosecondsPerCodeByte => 16;

    public override int ClrOffset => 0x3000;

    public override int DeploymentOffset => 0x2_F000;

    public override int DebugBaudRate => 115_200;

    public override (int Bytes, uint[] Addresses)[] Memories =>
    [
        (0x4_0000, [BoardMemory.FlashStart]),
        (0x8000, [RamStart, 0]),       // nanoCLR maps RAM to 0, so a write through a null pointer spoils its vectors
        (0x10_0000, [0x1FF0_0000]),    // the unique id and option bytes
    ];

    public override Dma AddPeripherals(Machine machine, IUartPeer debugLine)
    {
        machine.Add(new ClockControl(machine, 0x4002_1000, configuration: 0x04, backup: 0x20, status: 0x24, moreOscillators: 0x34));
        machine.Add(new RealTimeClock(machine));
        machine.Add(new CrcUnit(machine));
        machine.Add(new PageFlash(machine));
        machine.Add(new SystemTimer(machine, BusHertz, irq: 15));
        machine.Add(new Usart(machine, 0x4000_4400, BusHertz, irq: 28, debugLine));
        machine.Add(new Usart(machine, 0x4001_1C00, BusHertz, irq: 29, machine.Wiring.Serial));
        machine.Add(new I2cMaster(machine, I2cHertz, irq: 23));
        machine.Add(new SpiMaster(machine, 0x4001_3000, BusHertz));
        GpioPorts ports = machine.Add(new GpioPorts(machine, 0x4800_0000, count: 6, ButtonPin));
        machine.Add(new PinInterrupts(machine, 0x4001_0400, ports, selection: 0x4001_0008, line => line < 2 ? 5 : line < 4 ? 6 : 7));
        return new Dma(
            machine.Add(new ChannelDma(machine, 0x4002_0000, irqs: [9, 10, 10, 11, 11, 11, 11])),
            machine.Add(new ChannelDma(machine, 0x4002_0400, irqs: [10, 10, 11, 11, 11])));
    }

    public override uint FindVectorTable(Machine machine) => (machine.Read(MemoryMode, 4) & 3) == 3 ? RamStart : BoardMemory.FlashStart;
}
