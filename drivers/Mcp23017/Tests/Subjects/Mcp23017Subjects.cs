using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>What the aggregates of both buses have.</summary>
public interface IMcp23017 : IDisposable
{
    void SetInput(int pin, bool pullUp = false);

    bool ReadPin(int pin);

    void WritePin(int pin, bool high);

    int ReadPins();

    void WritePins(int pins, int levels);

    void SetInterrupt(int pin, Mcp23017.Trigger trigger);

    void SetInterruptOutput(Mcp23017.InterruptOutput output, bool mirrored = true);

    Mcp23017.Interrupts ReadInterrupts();

    void Recover();
}

public sealed partial class Mcp23017I2cSubject : Mcp23017FamilySubject
{
    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(Chip, 0x20 + HardwareAddress);

    protected override IMcp23017 Create(SimulatedConnection connection) => new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.WritePin(4, true);
            Expect((Chip.Outputs & Chip.Levels & 0x0010) != 0 && Chip.Peek(0x0A) == 0x48, "pin 4 to be high, on a chip that was set up");
            Expect(0, device.WaitForInterrupts(5).Pins);
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Device.Reattach((II2cConnection)Wrapped(connection));
        Expander = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(II2cConnection), typeof(Mcp23017))]
    private sealed partial class Device : IMcp23017;

    // With Locking, so that the wait that lets other threads in is checked too.
    [Aggregate(typeof(II2cConnection), typeof(Mcp23017), typeof(Locking), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class Mcp23017SpiSubject : Mcp23017FamilySubject
{
    protected override SimulatedConnection Connect() => new SimulatedSpiConnection(Chip);

    protected override IMcp23017 Create(SimulatedConnection connection) => new Device((ISpiConnection)Wrapped(connection), hardwareAddress: HardwareAddress);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISpiConnection)Wrapped(connection), hardwareAddress: HardwareAddress);
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.WritePin(4, true);
            Expect((Chip.Outputs & Chip.Levels & 0x0010) != 0 && Chip.Peek(0x0A) == 0x48, "pin 4 to be high, on a chip that was set up");
            Expect(0, device.WaitForInterrupts(5).Pins);
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Device.Reattach((ISpiConnection)Wrapped(connection), hardwareAddress: HardwareAddress);
        Expander = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISpiConnection), typeof(Mcp23017))]
    private sealed partial class Device : IMcp23017;

    // With Locking, so that the wait that lets other threads in is checked too.
    [Aggregate(typeof(ISpiConnection), typeof(Mcp23017), typeof(Locking), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public abstract class Mcp23017FamilySubject : ConformanceSubject
{
    protected const int HardwareAddress = 3;

    protected Mcp23017FamilySubject()
    {
        DetectsReset = true;
        Setting("an output", () => Expander.WritePin(0, true), () => (Chip.Outputs & Chip.Levels & 0x0001) != 0);
        Setting("a pull-up", () => Expander.SetInput(1, pullUp: true), () => (~Chip.Outputs & Chip.Levels & 0x0002) != 0);
        Setting("an interrupt", () => Expander.SetInterrupt(14, Mcp23017.Trigger.Low), () => (Chip.Peek(0x05) & Chip.Peek(0x07) & Chip.Peek(0x09)) == 0x40);
        Setting("open drain", () => Expander.SetInterruptOutput(Mcp23017.InterruptOutput.OpenDrain), () => Chip.Peek(0x0A) == 0x4C);
        Reading("four inputs", value => ForceInputs((int)value), () => (Expander.ReadPins() >> 10) & 0x0F, 0, 15);
        Operation("WritePins", round =>
        {
            int levels = (round * 5) << 6;
            Expander.WritePins(0x03C0, levels);
            Expect(levels & 0x03C0, Chip.Levels & Chip.Outputs & 0x03C0);
        });
        Operation("WritePin and ReadPin", round =>
        {
            Expander.WritePin(2, round % 2 == 1);
            Expect(Expander.ReadPin(2) == (round % 2 == 1) && (Chip.Outputs & 0x0004) != 0, "pin 2 to be driven as asked");
        });
        Operation("ReadInterrupts", round =>
        {
            Chip.Force(3, true);
            Expect(0x08, Expander.ReadInterrupts().Pins & 0xFF);
        }).After(() =>
        {
            Chip.Force(3, false);
            Expander.SetInterrupt(3, Mcp23017.Trigger.High);
        });

        WakeUp("a pulse on a pin", "", PulsePin5, () => Expect(0x20, Expander.ReadInterrupts().Pins & 0xFF));
        LeftOver("BANK = 1", () => Chip.Poke(0x0A, 0x80));
        LeftOver("BANK = 1, byte mode and hardware addressing", () => Chip.Poke(0x0A, 0xA8));
        LeftOver("byte mode, inverted inputs and every interrupt on", () =>
        {
            Chip.Poke(0x0A, 0x20);
            for (int address = 0x02; address < 0x0A; address++)
            {
                Chip.Poke(address, 0xFF);
            }
        });
    }

    protected Mcp23017Model Chip { get; private set; }

    protected IMcp23017 Expander { get; set; }

    protected abstract IMcp23017 Create(SimulatedConnection connection);

    protected override void CreateModel() => Chip = new(hardwareAddress: HardwareAddress);

    protected override IDisposable Open(SimulatedConnection connection) => Expander = Create(connection);

    protected override void Recover() => Expander.Recover();

    private void PulsePin5()
    {
        Chip.Force(3, false);
        Expander.SetInterrupt(5, Mcp23017.Trigger.Change);
        Expander.ReadInterrupts();
        Chip.Force(5, true);
        Chip.Force(5, false);
    }

    private void ForceInputs(int value)
    {
        for (int bit = 0; bit < 4; bit++)
        {
            Chip.Force(10 + bit, (value & (1 << bit)) != 0);
        }
    }
}
