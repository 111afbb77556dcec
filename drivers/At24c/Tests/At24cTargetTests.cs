using DeviceFramework.Models;
using DeviceFramework.Recording;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class At24cTargetTests
{
    private static readonly byte[] Data = [.. Enumerable.Range(0, 600).Select(i => (byte)((i * 7) + (i >> 8)))];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OnAnStm32LongReadsAndPagesOf256BytesAreSplit(bool onASharedBus)
    {
        var bus = new SimulatedI2cBus();
        var chip = new At24cModel(bus.Clock, kilobits: 512, pageBytes: 256);
        bus.Attach(chip);
        II2cConnection Connect(int address) => new SimulatedI2cConnection(bus, address) { Profile = TargetProfile.Stm32 };
        using var shared = new SharedI2cBus(Connect);
        using var eeprom = new Eeprom(onASharedBus ? shared.Connect() : Connect(-1), At24c.Variant.At24c512, pageBytes: 256);
        byte[] read = new byte[Data.Length];

        eeprom.Write(256, Data, 0, Data.Length);
        eeprom.Read(256, read, 0, read.Length);

        Assert.Equal(Data, chip.Peek(256, Data.Length));
        Assert.Equal(Data, read);
    }

    [Fact]
    public void WithNoLimitABlockIsOneRead()
    {
        var connection = new SimulatedI2cConnection(new At24cModel(kilobits: 32));
        using var eeprom = new Eeprom(connection);
        connection.ResetCounters();

        eeprom.Read(0, new byte[512], 0, 512);

        Assert.Equal(2, connection.Transfers);
    }

    [Fact]
    public void ARecordingMadeUnderALimitReplays()
    {
        var chip = new At24cModel(kilobits: 32);
        chip.Poke(0, Data);
        var text = new StringWriter();
        var connection = new SimulatedI2cConnection(chip) { Profile = TargetProfile.Stm32 };
        using (var recorded = new Eeprom(new RecordingI2cConnection(connection, text)))
        {
            recorded.Read(0, new byte[Data.Length], 0, Data.Length);
        }

        var replay = new ReplayI2cConnection(new RecordingReader(new StringReader(text.ToString())));
        byte[] read = new byte[Data.Length];
        new Eeprom(replay).Read(0, read, 0, read.Length);

        replay.VerifyComplete();
        Assert.Equal(Data, read);
        Assert.StartsWith("devfw-recording 1 i2c", text.ToString());
    }

    [Fact]
    public void ARecordingWhosePollsWereCountedStillReplays()
    {
        // A slow host: five waits of 1 ms took 50 ms, which by the clock is past the time-out of 25 ms.
        string polls = string.Concat(Enumerable.Range(1, 5).Select(poll => $"0.0{poll}0 try-write 00 -> refused\n0.0{poll}9 wait 1\n"));
        string text = $"devfw-recording 1 i2c\n0 defaults address=50\n{polls}0.060 try-write 00\n0.061 write-read 0007 1 -> 2A\n";
        var replay = new ReplayI2cConnection(new RecordingReader(new StringReader(text)));

        Assert.Equal(0x2A, new Eeprom(replay).ReadByte(7));
        replay.VerifyComplete();
    }

    [Fact]
    public void OnAnEsp32TheTimeOutGoesByTheClock()
    {
        var connection = new SimulatedI2cConnection(new SimulatedI2cBus()) { Profile = TargetProfile.Esp32 };

        Assert.Throws<ConnectionException>(() => new Eeprom(connection));

        // Counting 26 waits of 1 ms would take 520 ms.
        Assert.InRange(connection.Clock.Milliseconds, 25, 100);
    }

    [Aggregate(typeof(II2cConnection), typeof(At24c))]
    private sealed partial class Eeprom;
}
