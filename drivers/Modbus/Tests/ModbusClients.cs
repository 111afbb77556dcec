namespace DeviceFramework.Drivers.Tests;

[Aggregate(typeof(ISerialConnection), typeof(Modbus))]
internal sealed partial class ModbusRtuClient : IModbusClient;

[Aggregate(typeof(IStreamConnection), typeof(Modbus), Bus = "Tcp")]
internal sealed partial class ModbusTcpClient : IModbusClient;

internal interface IModbusClient : ModbusSubject.IClient
{
    bool[] ReadDiscreteInputs(int unit, int address, int count);

    void ReadHoldingRegisters(int unit, int address, ushort[] values, int offset, int count);

    void WriteCoil(int unit, int address, bool value);

    void WriteHoldingRegister(int unit, int address, int value);
}
