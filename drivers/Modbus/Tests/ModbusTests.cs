using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class ModbusTests
{
    private ModbusModel _server;
    private SimulatedStreamConnection _line;

    /// <summary>Every function at its largest size, on a server with 2000 entries in each table.</summary>
    internal static void UseEveryFunction(IModbusClient client)
    {
        bool[] coils = [.. Enumerable.Range(0, 1968).Select(i => i % 3 == 0 || i % 7 == 0)];
        ushort[] words = [.. Enumerable.Range(0, 123).Select(i => (ushort)(65535 - (i * 521)))];

        client.WriteCoils(1, 5, coils);
        client.WriteCoil(1, 1999, true);
        client.WriteCoil(1, 5, false);
        Assert.Equal([.. new bool[6], .. coils[1..], .. new bool[26], true], client.ReadCoils(1, 0, 2000));

        client.WriteHoldingRegisters(1, 300, words);
        client.WriteHoldingRegister(1, 423, 0x8001);
        Assert.Equal([0, .. words, 0x8001], client.ReadHoldingRegisters(1, 299, 125));

        Assert.Equal(Enumerable.Range(3, 11).Select(i => i % 5 == 0), client.ReadDiscreteInputs(1, 3, 11));
        Assert.Equal([31_968, 32_000], client.ReadInputRegisters(1, 999, 2));
        Assert.Equal(Modbus.ExceptionCode.IllegalDataAddress, Assert.Throws<Modbus.ServerException>(() => client.ReadInputRegisters(1, 1999, 2)).Code);
        Assert.Equal([32], client.ReadInputRegisters(1, 1, 1));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void EveryFunctionWorks(bool tcp)
    {
        using IModbusClient client = Open(tcp);
        for (int i = 0; i < 2000; i++)
        {
            _server.DiscreteInputs[i] = i % 5 == 0;
            _server.InputRegisters[i] = (ushort)(32 * i);
        }

        UseEveryFunction(client);
    }

    [Theory]
    [InlineData(false, 8, 25)]
    [InlineData(true, 12, 29)]
    public void StartUpIsSilentAndAReadIsOneRequest(bool tcp, int requestBytes, int replyBytes)
    {
        using IModbusClient client = Open(tcp);
        Assert.Equal(0, _line.Transfers);
        TransferLog log = _line.StartLog();

        client.ReadHoldingRegisters(1, 0, 10);

        Assert.Equal((2, requestBytes, replyBytes), (log.Count, _line.BytesWritten, _line.BytesRead));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void ReadingIntoAnArrayAllocatesNothing(bool tcp)
    {
        using IModbusClient client = Open(tcp);
        _server.HoldingRegisters[1] = 7;
        ushort[] values = new ushort[4];

        Assert.Equal(0, Allocations.Of(() => client.ReadHoldingRegisters(1, 0, values, 2, 2)));
        Assert.Equal([0, 0, 0, 7], values);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void ALateReplyIsNotTakenForTheNextOne(bool tcp)
    {
        using IModbusClient client = Open(tcp);
        _server.HoldingRegisters[0] = 111;
        _server.HoldingRegisters[1] = 222;
        _server.ReplyMilliseconds = 1500;
        Assert.Throws<TimeoutException>(() => client.ReadHoldingRegisters(1, 0, 1));

        _server.ReplyMilliseconds = 2;
        Assert.Equal([222], client.ReadHoldingRegisters(1, 1, 1));
    }

    [Fact]
    public void ALateUnitIsRememberedWhileOthersAreAsked()
    {
        using IModbusClient client = Open(tcp: false);
        _server.HoldingRegisters[1] = 222;
        _server.ReplyMilliseconds = 1500;
        Assert.Throws<TimeoutException>(() => client.ReadHoldingRegisters(1, 0, 1));

        _server.ReplyMilliseconds = 2;
        client.WriteCoil(0, 0, true);

        Assert.Equal([222], client.ReadHoldingRegisters(1, 1, 1));
    }

    [Fact]
    public void ASilentUnitDoesNotDelayTheOthers()
    {
        using IModbusClient client = Open(tcp: false);
        Assert.Throws<TimeoutException>(() => client.ReadCoils(2, 0, 1));

        client.ReadCoils(1, 0, 1);

        Assert.InRange(_line.Clock.Milliseconds, 1000, 1050);
    }

    [Fact]
    public void ABroadcastAwaitsNoReply()
    {
        using IModbusClient client = Open(tcp: false);

        client.WriteHoldingRegister(0, 4, 99);

        Assert.Equal(0, _line.BytesRead);
        Assert.Equal([99], client.ReadHoldingRegisters(1, 4, 1));
    }

    [Fact]
    public void TransactionNumbersWrap()
    {
        using IModbusClient client = Open(tcp: true);
        _server.ReplyMilliseconds = 0;
        for (int i = 0; i < 0xFFFF; i++)
        {
            client.WriteCoil(255, 0, true);
        }

        TransferLog log = _line.StartLog();
        client.WriteCoil(255, 0, true);
        Assert.Equal("00 00 00 00 00 06 FF 05 00 00 FF 00", Hex.Text(log[0].Written));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void RefusesBadArgumentsBeforeSending(bool tcp)
    {
        using IModbusClient client = Open(tcp);
        Action[] calls =
        [
            () => client.ReadCoils(1, 0, 0),
            () => client.ReadCoils(1, 0, 2001),
            () => client.ReadHoldingRegisters(1, 0, 126),
            () => client.ReadHoldingRegisters(1, 65535, 2),
            () => client.ReadHoldingRegisters(1, -1, 1),
            () => client.ReadHoldingRegisters(1, 0, new ushort[2], 1, 2),
            () => client.ReadInputRegisters(tcp ? -1 : 0, 0, 1),
            () => client.WriteCoil(256, 0, true),
            () => client.WriteCoil(1, 65536, true),
            () => client.WriteHoldingRegister(1, 0, -1),
            () => client.WriteHoldingRegister(1, 0, 65536),
            () => client.WriteCoils(1, 0, new bool[1969]),
            () => client.WriteHoldingRegisters(1, 0, new ushort[124]),
            () => client.WriteHoldingRegisters(1, 0, []),
        ];

        Assert.All(calls, call => Assert.StartsWith("Modbus: ", Assert.Throws<ArgumentOutOfRangeException>(call).Message));
        Assert.Throws<ArgumentNullException>(() => client.WriteCoils(1, 0, null));
        Assert.Equal(0, _line.Transfers);
    }

    private IModbusClient Open(bool tcp)
    {
        _server = new ModbusModel(framing: tcp ? ModbusModel.Framing.Tcp : ModbusModel.Framing.Rtu, size: 2000);
        _line = tcp ? new SimulatedStreamConnection(_server) : new SimulatedSerialConnection(_server);
        return tcp ? new ModbusTcpClient(_line) : new ModbusRtuClient((ISerialConnection)_line);
    }
}
