using CsCheck;
using DeviceFramework.Captures;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>The client against bytes that come from elsewhere: field cases, a real module and noise.</summary>
public sealed class ModbusFrameTests
{
    // After the client's 5 ms of silence and its request, and well within its time-out.
    private const int ReplyDelay = 50;

    private readonly SimulatedSerialConnection _line = new();

    [Theory]
    [InlineData(1, 0x63, "01 03 00 63 00 01 74 14", "01 03 02 02 01 78 E4", new ushort[] { 513 })]
    [InlineData(17, 0x6B, "11 03 00 6B 00 03 76 87", "11 03 06 AE 41 56 52 43 40 49 AD", new ushort[] { 44609, 22098, 17216 })]
    [Trait("FieldCase", "modbus-first-byte")]
    [Trait("FieldCase", "ds-modbus")]
    public void ReadsAReplyThatIsWholeBeforeTheFirstRead(int unit, int address, string request, string reply, ushort[] expected)
    {
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();

        // It starts as the request does, and is no longer than the request and the read after it.
        _line.Feed(Hex.Bytes(reply), delayMilliseconds: 5);

        Assert.Equal(expected, client.ReadHoldingRegisters(unit, address, expected.Length));
        Assert.Equal($"W {request}; R {reply}", log.ToString());
    }

    // Data that looks like a CRC does not end the reply.
    [Fact]
    [Trait("FieldCase", "modbus-inner-crc")]
    public void InnerCrc()
    {
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();
        _line.Feed(Hex.Bytes("01 04 06 12 34 F5 86"), ReplyDelay);
        _line.Feed(Hex.Bytes("56 78 3F 82"), 300);

        Assert.Equal([4660, 62854, 22136], client.ReadInputRegisters(1, 0, 3));
        Assert.Equal("W 01 04 00 00 00 03 B0 0B; R 01 04 06 12 34 F5 86; R 56 78 3F 82", log.ToString());
    }

    // What is left of a timed-out reply is not joined to the next.
    [Fact]
    [Trait("FieldCase", "modbus-stale-partial")]
    public void StalePartial()
    {
        using var client = new ModbusRtuClient(_line);
        _line.Feed(Hex.Bytes("01 03 02 80"), ReplyDelay);
        Assert.Equal("Modbus: no reply from unit 1 within 1000 ms.", Assert.Throws<TimeoutException>(() => client.ReadHoldingRegisters(1, 0, 1)).Message);

        _line.Clock.Wait(1000);
        _line.Feed(Hex.Bytes("01 03 02 00 19 79 8E"), ReplyDelay);
        Assert.Equal([25], client.ReadHoldingRegisters(1, 0, 1));
    }

    // The CRC goes low byte first.
    [Fact]
    [Trait("FieldCase", "modbus-crc-order")]
    public void CrcOrder()
    {
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();

        Assert.Throws<TimeoutException>(() => client.ReadHoldingRegisters(1, 0, 2));
        Assert.Equal("W 01 03 00 00 00 02 C4 0B", log.ToString());
    }

    // An exception reply is whole after five bytes.
    [Fact]
    [Trait("FieldCase", "modbus-exception")]
    public void ExceptionReply()
    {
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();
        _line.Feed(Hex.Bytes("01 83 02 C0 F1"), ReplyDelay);

        var error = Assert.Throws<Modbus.ServerException>(() => client.ReadHoldingRegisters(1, 0, 4));

        Assert.Equal((1, 3, Modbus.ExceptionCode.IllegalDataAddress), (error.Unit, error.Function, error.Code));
        Assert.Equal("Modbus: unit 1 refused function 3 with exception 2 (illegal data address).", error.Message);
        Assert.Equal("W 01 03 00 00 00 04 44 09; R 01 83 02 C0 F1", log.ToString());
        Assert.InRange(_line.Clock.Milliseconds, ReplyDelay, ReplyDelay + 10);
    }

    // The request is the one that a Senseair S8's users send for its CO2 value. The reply's CRC is pymodbus's.
    [Fact]
    public void ReachesAUnitThatTheStandardReserves()
    {
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();
        _line.Feed(Hex.Bytes("FE 04 02 01 90 AC D8"), ReplyDelay);

        Assert.Equal([400], client.ReadInputRegisters(0xFE, 3, 1));
        Assert.Equal("FE 04 00 03 00 01 D5 C5", Hex.Text(log[0].Written));
    }

    // pymodbus takes the same replies; libmodbus takes all three.
    [Theory]
    [InlineData(0, true)]
    [InlineData(255, true)]
    [InlineData(2, false)]
    public void ATcpServerThatIsAskedAsItselfMayAnswerUnderItsOwnNumber(int unit, bool taken)
    {
        using var client = new ModbusTcpClient(_line);
        _line.Feed(Hex.Bytes("00 01 00 00 00 05 01 03 02 02 01"), ReplyDelay);

        if (taken)
        {
            Assert.Equal([513], client.ReadHoldingRegisters(unit, 0x63, 1));
        }
        else
        {
            Assert.Throws<TimeoutException>(() => client.ReadHoldingRegisters(unit, 0x63, 1));
        }
    }

    [Fact]
    public void AWrongCrcIsNamed()
    {
        using var client = new ModbusRtuClient(_line);
        _line.Feed(Hex.Bytes("01 03 02 02 00 78 E4"), ReplyDelay);

        Assert.Equal("Modbus: the reply from unit 1 has a wrong CRC.", Assert.Throws<IOException>(() => client.ReadHoldingRegisters(1, 0x63, 1)).Message);
    }

    [Fact]
    public void SkipsTheEchoOfItsOwnRead()
    {
        using var client = new ModbusRtuClient(_line);
        _line.Feed(Hex.Bytes("01 03 00 63 00 01 74 14 01 03 02 02 01 78 E4"), ReplyDelay);

        Assert.Equal([513], client.ReadHoldingRegisters(1, 0x63, 1));
    }

    [Fact]
    public void AWriteThatIsConfirmedWronglyFails()
    {
        using var client = new ModbusRtuClient(_line);
        _line.Feed(Hex.Bytes("01 06 00 01 00 55 18 35"), ReplyDelay);

        Assert.Contains("confirm 86 at address 1", Assert.Throws<IOException>(() => client.WriteHoldingRegister(1, 1, 0x56)).Message);
    }

    [Theory]
    [InlineData("00 01 00 00 00 05 01 03 02 12 34")]
    [InlineData("00 01 00 00 00 07 01 03 02 12 34 56 78")]
    public void ATcpReplyOfTheWrongLengthFails(string reply)
    {
        using var client = new ModbusTcpClient(_line);
        _line.Feed(Hex.Bytes(reply), ReplyDelay);

        Assert.StartsWith("Modbus: expected 4 bytes of data", Assert.Throws<IOException>(() => client.ReadHoldingRegisters(1, 0, 2)).Message);
    }

    [Fact]
    public void SendsWhatARealMasterSentAndReadsARealModulesReplies()
    {
        List<byte[]> frames = CapturedFrames();
        using var client = new ModbusRtuClient(_line);
        TransferLog log = _line.StartLog();
        Action[] cycle =
        [
            () => Assert.Equal([true], client.ReadCoils(1, 3, 1)),
            () => Assert.Equal([false], client.ReadDiscreteInputs(1, 0, 1)),
            () => Assert.Equal([513], client.ReadHoldingRegisters(1, 99, 1)),
            () => Assert.Equal([19200], client.ReadInputRegisters(1, 120, 1)),
            () => client.WriteCoil(1, 3, true),
            () => client.WriteHoldingRegister(1, 1, 0x55),
            () => client.WriteCoils(1, 2, [true]),
            () => client.WriteHoldingRegisters(1, 1, [0xAA]),
        ];

        Assert.Equal(30, frames.Count);
        for (int i = 0; i < frames.Count; i += 2)
        {
            log.Clear();
            _line.Feed(frames[i + 1], ReplyDelay);
            cycle[i / 2 % cycle.Length]();
            Assert.Equal(frames[i], log[0].Written);
        }
    }

    [Theory]
    [InlineData(false, "01 03 02 02 01 78 E4")]
    [InlineData(true, "00 01 00 00 00 05 01 03 02 02 01")]
    public void FindsTheReplyAfterAnyNoiseHoweverItIsSplit(bool tcp, string replyText)
    {
        byte[] reply = Hex.Bytes(replyText);

        // Noise made mostly of the reply's own bytes is the likeliest to pass for it.
        Gen<byte> noise = Gen.OneOf(Gen.OneOf<byte>(reply[..^2]), Gen.Byte);
        Gen.Select(noise.Array[0, 400], Gen.Int[1, 40]).Holds(500, sample =>
        {
            var (before, split) = sample;
            var line = new SimulatedSerialConnection { MaxReadBytes = split };
            using IModbusClient client = tcp ? new ModbusTcpClient(line) : new ModbusRtuClient(line);
            line.Feed([.. before, .. reply], ReplyDelay);
            Assert.Equal([513], client.ReadHoldingRegisters(1, 0x63, 1));
        });
    }

    [Theory]
    [InlineData(false, "01 03 02 02 01 78 E4")]
    [InlineData(true, "00 01 00 00 00 05 01 03 02 02 01")]
    public void ADamagedReplyIsAnErrorOfTheRightKind(bool tcp, string replyText)
    {
        byte[] reply = Hex.Bytes(replyText);

        // TCP has no check of its own on the data, which are its last two bytes.
        for (int at = 0; at < reply.Length - (tcp ? 2 : 0); at++)
        {
            for (int change = 1; change < 256; change++)
            {
                var line = new SimulatedSerialConnection();
                using IModbusClient client = tcp ? new ModbusTcpClient(line) : new ModbusRtuClient(line);
                line.Feed([.. reply[..at], (byte)(reply[at] ^ change), .. reply[(at + 1)..]], ReplyDelay);
                Exception error = Record.Exception(() => client.ReadHoldingRegisters(1, 0x63, 1));
                Assert.True(error is IOException or TimeoutException, $"Byte {at} changed by {change}: {error}");
            }
        }
    }

    [Fact]
    public void EndlessNoiseEndsInATimeout()
    {
        using var client = new ModbusRtuClient(_line, timeoutMilliseconds: 200);
        _line.FeedForever([0x01, 0x55]);

        Assert.Throws<TimeoutException>(() => client.ReadCoils(1, 0, 1));
        Assert.InRange(_line.Clock.Milliseconds, 200, 2000);
    }

    // Requests and replies in turn.
    private static List<byte[]> CapturedFrames()
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf("modbus-rtu.json"));
        List<byte[]> frames = [];
        foreach (SerialTransfer transfer in capture.ReadTransfers().OfType<SerialTransfer>())
        {
            if (transfer.IsTransmitLine == (frames.Count % 2 == 0))
            {
                frames.Add([]);
            }

            frames[^1] = [.. frames[^1], .. transfer.Data];
        }

        return frames;
    }
}
