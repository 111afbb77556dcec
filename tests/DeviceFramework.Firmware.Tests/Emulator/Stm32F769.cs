namespace DeviceFramework.Firmware.Tests;

/// <summary>The STM32F769I Discovery, with I2C bus 1, SPI bus 2, COM6 and 1-Wire wired up.</summary>
internal sealed class Stm32F769 : Chip
{
    private const int Apb1Hertz = 54_000_000;
    private const int Apb2Hertz = 108_000_000;

    public override string Target => "ST_STM32F769I_DISCOVERY";

    public override int CpuModel => Unicorn.CortexM7;

    public override uint CpuId => 0x411F_C270;

    public override int NanosecondsPerCodeByte => 2;

    public override int ClrOffset => 0x1_0000;

    public override int DeploymentOffset => 0xC_0000;

    public override int DebugBaudRate => 921_600;

    public override (int Bytes, uint[] Addresses)[] Memories =>
    [
        (0x20_0000, [BoardMemory.FlashStart, 0x0020_0000]),
        (0x8_0000, [0x2000_0000]),
        (0x100_0000, [0xC000_0000]),   // SDRAM
        (0x4000, [0]),                 // instruction RAM, so a write through a null pointer does no harm here
        (0x10_0000, [0x1FF0_0000]),    // the unique id and option bytes
    ];

    public override Dma AddPeripherals(Machine machine, IUartPeer debugLine)
    {
        machine.Add(new ClockControl(machine, 0x4002_3800, configuration: 0x08, backup: 0x70, status: 0x74));
        machine.Add(new FixedBits(machine, 0x4000_7000, offset: 0x04, bits: 0x3_4008));   // the regulator is ready
        machine.Add(new RandomNumbers(machine, 0x5006_0800));
        machine.Add(new RealTimeClock(machine));
        machine.Add(new CrcUnit(machine));
        machine.Add(new SectorFlash(machine));
        machine.Add(new SystemTimer(machine, 2 * Apb1Hertz, irq: 28));
        machine.Add(new Usart(machine, 0x4001_1000, Apb2Hertz, irq: 37, debugLine));
        machine.Add(new Usart(machine, 0x4001_1400, Apb2Hertz, irq: 71, machine.Wiring.Serial));
        machine.Add(new Usart(machine, 0x4000_4C00, Apb1Hertz, irq: 52, machine.Wiring.OneWire));
        machine.Add(new I2cMaster(machine, Apb1Hertz, irq: 31));
        machine.Add(new SpiMaster(machine, 0x4000_3800, Apb1Hertz));
        GpioPorts ports = machine.Add(new GpioPorts(machine, 0x4002_0000, count: 11));
        machine.Add(new PinInterrupts(machine, 0x4001_3C00, ports, selection: 0x4001_3808, line => line < 5 ? 6 + line : line < 10 ? 23 : 40));
        return new Dma(
            machine.Add(new StreamDma(machine, 0x4002_6000, irqs: [11, 12, 13, 14, 15, 16, 17, 47])),
            machine.Add(new StreamDma(machine, 0x4002_6400, irqs: [56, 57, 58, 59, 60, 68, 69, 70])));
    }

    public override uint FindVectorTable(Machine machine) => machine.Interrupts.VectorTable is not 0 and uint table ? table : BoardMemory.FlashStart;
}
