using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public abstract class ModbusSubject : ConformanceSubject
{
    private readonly ModbusModel.Framing _framing;

    protected ModbusSubject(ModbusModel.Framing framing)
    {
        _framing = framing;
        HasChecksum = framing == ModbusModel.Framing.Rtu;
        DetectsReset = true;
        AlwaysStartsCold = true;

        // Two reads of one shape, so that a late reply to one would pass for the other's.
        Reading("holding register", value => Server.HoldingRegisters[7] = (ushort)value, () => Client.ReadHoldingRegisters(1, 7, 1)[0], 0, 65535);
        Reading("signed holding register", value => Server.HoldingRegisters[8] = (ushort)(int)value, () => (short)Client.ReadHoldingRegisters(1, 8, 1)[0], -32768, 32767);
        Reading("input register", value => Server.InputRegisters[3] = (ushort)value, () => Client.ReadInputRegisters(1, 2, 3)[1], 0, 65535);
        Operation("coils", round =>
        {
            bool odd = round % 2 == 1;
            Client.WriteCoils(1, 6, [odd, !odd, true]);
            Expect(Server.Coils[6] == odd && Server.Coils[7] != odd && Server.Coils[8], "the coils to be written");
            Expect(Client.ReadCoils(1, 6, 3)[1] != odd, "the coils to be read back");
        });
        Operation("registers", round =>
        {
            Client.WriteHoldingRegisters(1, 20, [(ushort)round, 0xABCD]);
            Expect(Server.HoldingRegisters[20] == (ushort)round && Server.HoldingRegisters[21] == 0xABCD, "the registers to be written");
        });
    }

    public interface IClient : IDisposable
    {
        bool[] ReadCoils(int unit, int address, int count);

        ushort[] ReadHoldingRegisters(int unit, int address, int count);

        ushort[] ReadInputRegisters(int unit, int address, int count);

        void WriteCoils(int unit, int address, bool[] values);

        void WriteHoldingRegisters(int unit, int address, ushort[] values);

        void Recover();
    }

    protected ModbusModel Server { get; private set; }

    protected IClient Client { get; set; }

    protected override void CreateModel() => Server = new ModbusModel(framing: _framing, size: 32);

    protected override void Recover() => Client.Recover();
}

public sealed partial class ModbusRtuSubject() : ModbusSubject(ModbusModel.Framing.Rtu)
{
    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(Server);

    protected override IDisposable Open(SimulatedConnection connection) => Client = new Device((ISerialConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISerialConnection)Wrapped(connection));
        return new LateDevice(() => Expect(Server.HoldingRegisters[7], device.ReadHoldingRegisters(1, 7, 1)[0]), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Device.Reattach((ISerialConnection)Wrapped(connection));
        Client = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(ISerialConnection), typeof(Modbus))]
    private sealed partial class Device : IClient;

    [Aggregate(typeof(ISerialConnection), typeof(Modbus), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}

public sealed partial class ModbusTcpSubject() : ModbusSubject(ModbusModel.Framing.Tcp)
{
    // A new socket does not get the replies meant for an old one. The server's tables stay.
    protected override SimulatedConnection Connect()
    {
        Server.PowerCycle();
        return new SimulatedStreamConnection(Server);
    }

    protected override IDisposable Open(SimulatedConnection connection) => Client = new Device((IStreamConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((IStreamConnection)connection);
        return new LateDevice(() => Expect(Server.HoldingRegisters[7], device.ReadHoldingRegisters(1, 7, 1)[0]), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        var device = Device.Reattach((IStreamConnection)connection);
        Client = device;
        return device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    [Aggregate(typeof(IStreamConnection), typeof(Modbus), Bus = "Tcp")]
    private sealed partial class Device : IClient;

    [Aggregate(typeof(IStreamConnection), typeof(Modbus), typeof(StartOnFirstUse), Bus = "Tcp")]
    private sealed partial class Late;
}
