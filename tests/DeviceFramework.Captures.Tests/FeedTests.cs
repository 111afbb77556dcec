using DeviceFramework.Simulation;

namespace DeviceFramework.Captures.Tests;

public class FeedTests
{
    private static readonly RegisterMap Registers = new()
    {
        Measurement = [0x10, 0x11],
        Constants = [0x88],
        Status = [0x0F],
        Settings = [0x31],
        Fifo = [0x87],
        PageRegister = 0x07,
        I2cAddresses = [0x44, 0x45],
        SpiRegister = first => first & 0x3F,
        SpiBurstFlag = 0x40,
    };

    private static readonly CommandMap Commands = new() { IsMeasurement = command => command >> 8 == 0x24, ReplyBytes = 2, WordBytes = 1 };

    // FF, a kind, a value and their sum.
    private static readonly MessageMap Messages = new()
    {
        Frame = (bytes, at, count) => bytes[at] != 0xFF ? -1 : count < 4 ? 0 : (byte)(bytes[at + 1] + bytes[at + 2]) == bytes[at + 3] ? 4 : -1,
        IsMeasurement = message => message[1] == 0x86,
    };

    internal static CaptureFeed AnyFeed(Capture capture, int which) => (which % 5) switch
    {
        0 => new RegisterFeed(capture, Registers with { Measurement = RegisterMap.Range(0, 255) }),
        1 => new RegisterFeed(capture, Registers with { RegisterBytes = 2, Measurement = [0, 1] }),
        2 => new CommandFeed(capture, Commands),
        3 => new MessageFeed(capture, Messages),
        _ => new MessageFeed(capture, new MessageMap { Frame = (_, _, count) => count < 2 ? 0 : 2 }),
    };

    public static TheoryData<string, string> RegisterCases => new()
    {
        { Sample.I2c("44 W 10", "44 R 01 02", "44 W 10", "44 R 03 04"), "01 02; 03 04" },
        { Sample.I2c("44 W 11", "44 R 02", "44 W 10", "44 R 01", "44 W 10", "44 R 03"), "01 02; 03 --" },
        { Sample.I2c("44 R 09 09", "44 W 0E", "44 R 00 80 01", "44 R 02"), "01 02 0F=80" },
        { Sample.I2c("44 W 10", "50 W 20", "44 R!", "50 R 09", "44 R 01 02"), "01 02" },
        { Sample.I2c("44 W 10", "44 R 01 02", "44 W 31 0B", "44 W 10", "44 R 03 04"), "01 02; 03 04 31=0B" },
        { Sample.I2c("44 W 10", "44 R 01", "44 W 31 0B", "44 W 11", "44 R 02"), "01 --; -- 02 31=0B" },
        { Sample.I2c("44 W 10", "44 R 01 02", "44 W 88", "44 R 70", "44 W 88 00"), "01 02 88=70" },
        { Sample.I2c("44 W 0F", "44 R 80 01 02", "44 W 0F 00", "44 W 10", "44 R 03 04"), "01 02 0F=80; 03 04 0F=00" },
        { Sample.I2c("44 W 07 01", "44 W 10", "44 R 09 09", "44 W 07 00", "44 W 10", "44 R 01 02"), "01 02" },
        { Sample.I2c("44 W 87", "44 R 09 09", "44 W 10 09", "44 W 10", "44 R 01 02"), "01 02" },
        { Sample.Spi("31 08/00 00", "D0 00 00/E5 01 02", "90 00 00/E5 03 09"), "01 02 31=08; 03 -- 31=08" },
        { Sample.Dump("XX", "10: 01 XX", "88: 70") + Sample.Dump("XX", "10: 03 04", "88: 71"), "01 -- 88=70; 03 04 88=71 changed" },
    };

    public static TheoryData<int, string, string> EmptyCases => new()
    {
        { 0, Sample.I2c("68 W 00", "50 R 00"), "traffic for 0x50 and 0x68, but none for 0x44 or 0x45" },
        { 0, Sample.I2c("44 W!"), "no chip acknowledged address 0x44" },
        { 2, Sample.I2c("7F R!"), "no chip acknowledged" },
        { 0, Sample.I2c("7F R!"), "SCL and SDA swapped" },
        { 0, "42 4d 00 1c", "it has plain bytes" },
        { 1, Sample.I2c("44 W 20", "44 R 00"), "none of the measurement registers" },
        { 1, Sample.Dump("00"), "word mode" },
        { 2, Sample.I2c("44 W F3 2D", "44 R 00 00"), "no measurement command" },
        { 3, "ff 86 01 00", "4 bytes, read as hex, are no valid message" },
        { 3, "ff 01 01 02", "none of its 1 messages" },
        { 3, Sample.Dump("00"), "an i2cdump table" },
    };

    [Theory]
    [MemberData(nameof(RegisterCases))]
    public void Register_traffic_is_grouped_into_measurements(string capture, string expected)
    {
        var feed = new RegisterFeed(Sample.Open(capture), Registers);
        List<string> found = [];
        while (feed.Next())
        {
            IEnumerable<string> others = new[] { 0x0F, 0x31, 0x88 }.Where(address => feed.Has(address)).Select(address => $" {address:X2}={feed.ValueOf(address):X2}");
            found.Add($"{Cell(0x10)} {Cell(0x11)}{string.Concat(others)}{(feed.ConstantsChanged ? " changed" : "")}");
        }

        Assert.Equal(expected, string.Join("; ", found));
        string Cell(int address) => feed.Has(address) ? $"{feed.ValueOf(address):X2}" : "--";
    }

    [Theory]
    [MemberData(nameof(EmptyCases))]
    public void A_capture_with_no_reading_says_why(int feed, string capture, string cause) =>
        Assert.Contains(cause, Assert.Throws<CaptureException>(() => AnyFeed(Sample.Open(capture), feed).Next()).Message);

    [Theory]
    [InlineData("80: 00\n")]
    [InlineData("42 4d 00 1c")]
    public void A_failure_that_the_driver_swallowed_is_thrown_again(string capture)
    {
        var feed = new RegisterFeed(Sample.Open(capture), Registers);
        using II2cConnection i2c = feed.Over(new SimulatedI2cConnection(new FlatModel(), 0x44));
        Assert.Same(Assert.Throws<CaptureException>(() => Ask(i2c, "88", 1)), Assert.Throws<CaptureException>(() => feed.Next()));
    }

    [Fact]
    public void Wide_registers_keep_their_address_and_their_byte_order()
    {
        RegisterMap map = Registers with { RegisterBytes = 2, Measurement = [0, 1] };
        var trace = new RegisterFeed(Sample.Open(Sample.I2c("44 W 01", "44 R 07 D0 FF", "44 R 07 D1")), map);
        var dump = new RegisterFeed(Sample.Open("00: XXXX d007\n"), map);

        Assert.True(trace.Next() && trace.ValueOf(1) == 0x07D0 && trace.Next() && trace.ValueOf(1) == 0x07D1 && !trace.Next());
        Assert.Equal((null, 0x07D0), (dump.ValueOf(0), dump.ValueOf(1)));
    }

    [Fact]
    public void A_second_chip_of_the_kind_is_reported()
    {
        List<string> warnings = [];
        var feed = new RegisterFeed(Sample.Open(Sample.I2c("45 W 10", "44 W 10", "44 R 09", "45 R 01"), warnings), Registers);
        Assert.Equal(1, feed.ValueOf(0x10));
        Assert.Contains("0x45 or at 0x44", Assert.Single(warnings));
    }

    [Fact]
    public void The_driver_gets_the_capture_in_place_of_the_model_until_it_is_used_up()
    {
        var feed = new RegisterFeed(Sample.Open(Sample.Dump("00", "10: 01 02 03", "88: 70")), Registers);
        var model = new FlatModel();
        using II2cConnection i2c = feed.Over(new SimulatedI2cConnection(model, 0x44));

        Assert.Equal("70", Ask(i2c, "88", 1));
        Assert.True(feed.Next());
        Assert.Equal("01 02 EE", Ask(i2c, "10", 3));
        Assert.Equal("EE", Ask(i2c, "31", 1));
        Assert.False(feed.Next());
        Assert.Contains("used up", Assert.Throws<CaptureException>(() => Ask(i2c, "10", 1)).Message);

        ((IClock)i2c).Wait(3_600_000);
        Assert.True(model.Clock.Milliseconds >= 3_600_000);
    }

    [Fact]
    public void A_driver_on_spi_gets_the_capture_but_for_the_bits_that_it_waits_on()
    {
        RegisterMap map = Registers with { ReadyBits = new Dictionary<int, int> { [0x11] = 0x03 } };
        var feed = new RegisterFeed(Sample.Open(Sample.I2c("44 W 10", "44 R 01 81")), map);
        using ISpiConnection spi = feed.Over(new SimulatedSpiConnection(new FlatModel()));
        Assert.Equal("01 82 EE", Ask(spi, "D0", 3));
    }

    [Fact]
    public void Replies_follow_their_commands()
    {
        string capture = Sample.I2c("44 R 01 02", "44 W F3 2D", "44 R 09 09", "44 W 24 00", "44 R!", "44 R 03", "44 W 24 16");
        var feed = new CommandFeed(Sample.Open(capture), Commands);
        using II2cConnection i2c = feed.Over(new SimulatedI2cConnection(new FlatModel(), 0x44));

        Assert.True(feed.Next() && feed.Has(word: 1));
        Assert.Equal(("EE EE", "01 02"), (Ask(i2c, "F3 2D", 2), Ask(i2c, "24 0B", 2)));
        Assert.True(feed.Next() && feed.Has(word: 0) && !feed.Has(word: 1));
        Assert.False(feed.Next());
    }

    [Fact]
    public void Messages_are_found_among_garbage_on_either_wire()
    {
        List<string> warnings = [];
        var feed = new MessageFeed(Sample.Open(Sample.Uart("TX FF FF 86", "RX 09 FF 01 01 02", "TX 01 87 FF 86 02 88 FF"), warnings), Messages);
        using ISerialConnection line = feed.Listen();
        byte[] buffer = new byte[8];
        List<string> found = [];
        while (feed.Next())
        {
            found.Add(Hex.Text(buffer.AsSpan(0, line.Read(buffer, 0, 8, 100))));
            Assert.Equal(0, line.Read(buffer, 0, 8, 100));
        }

        Assert.Equal(["FF 86 01 87", "FF 86 02 88"], found);
        Assert.Collection(warnings, first => Assert.Contains("1 byte before", first), last => Assert.Contains("1 byte at the end", last));
    }

    [Fact]
    public void A_models_acknowledgement_passes_and_its_measurement_does_not()
    {
        var model = new SimulatedSerialConnection();
        model.Feed(Hex.Bytes("FF 01 01 02 FF 86 09 8F"));
        using ISerialConnection line = new MessageFeed(Sample.Open("ff 86 01 87"), Messages).Over(model);
        byte[] buffer = new byte[8];

        Assert.Equal(8, line.Read(buffer, 0, 8, 100) + line.Read(buffer, 4, 4, 100));
        Assert.Equal("FF 01 01 02 FF 86 01 87", Hex.Text(buffer));
    }

    private static string Ask(IExchanging connection, string request, int count)
    {
        byte[] write = Hex.Bytes(request), read = new byte[count];
        connection.WriteRead(write, 0, write.Length, read, 0, count);
        return Hex.Text(read);
    }

    /// <summary>Answers EE to everything.</summary>
    private sealed class FlatModel() : ChipModel(null), II2cTarget, ISpiTarget
    {
        public int I2cAddress => 0x44;

        public bool I2cStart(int address, bool read) => true;

        public bool I2cWrite(byte value) => true;

        public byte I2cRead() => 0xEE;

        public bool AcceptsSpiClock(int clockMode, int hertz) => true;

        public byte SpiTransfer(byte value) => 0xEE;

        public void SpiSelect()
        {
        }

        public void SpiDeselect()
        {
        }

        public void I2cStop()
        {
        }

        protected override void Reset()
        {
        }
    }
}
