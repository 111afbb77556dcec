using CsCheck;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class At24cTests
{
    [Fact]
    [Trait("FieldCase", "at24-page-wrap")]
    public void SplitsAWriteAtThePagesEnd()
    {
        var chip = new At24cModel(kilobits: 2, pageBytes: 16);
        var bus = new SimulatedI2cConnection(chip);
        using var eeprom = new Eeprom(bus, At24c.Variant.At24c02, pageBytes: 16);
        TransferLog log = bus.StartLog();

        eeprom.Write(8, Hex.Bytes("00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F"), 0, 16);

        Assert.Equal(["W 08 00 01 02 03 04 05 06 07", "W 10 08 09 0A 0B 0C 0D 0E 0F"], log.ToLines().Where(line => line.Length > 12 && !line.Contains('R')));
        Assert.Equal("W 08 failed", log[1].ToString());
        Assert.Equal("FF FF FF FF FF FF FF FF 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F FF FF FF FF FF FF FF FF", Hex.Text(chip.Peek(0, 32)));
    }

    [Theory]
    [InlineData(At24c.Variant.At24c16, 16, "0x53: 45 AB")]
    [InlineData(At24c.Variant.At24c32, 32, "0x50: 03 45 AB")]
    [Trait("FieldCase", "at24-block-select")]
    public void PutsTheHighBitsWhereTheChipWantsThem(At24c.Variant variant, int kilobits, string write)
    {
        var bus = new SimulatedI2cConnection(new At24cModel(kilobits: kilobits));
        using var eeprom = new Eeprom(bus, variant);
        TransferLog log = bus.StartLog();

        eeprom.WriteByte(0x345, 0xAB);

        Assert.Equal(write, $"0x{log[0].Address:X2}: {Hex.Text(log[0].Written)}");
        Assert.Equal((0xAB, 0xFF), (eeprom.ReadByte(0x345), eeprom.ReadByte(0x45)));
    }

    [Theory]
    [InlineData(At24c.Variant.At24c01, 1, 8)]
    [InlineData(At24c.Variant.At24c02, 2, 8)]
    [InlineData(At24c.Variant.At24c04, 4, 16)]
    [InlineData(At24c.Variant.At24c08, 8, 16)]
    [InlineData(At24c.Variant.At24c16, 16, 16)]
    [InlineData(At24c.Variant.At24c32, 32, 32)]
    [InlineData(At24c.Variant.At24c64, 64, 32)]
    [InlineData(At24c.Variant.At24c128, 128, 64)]
    [InlineData(At24c.Variant.At24c256, 256, 64)]
    [InlineData(At24c.Variant.At24c512, 512, 128)]
    public void EveryChipFillsInOneCycleAPageAndThenActsAsAnArray(At24c.Variant variant, int kilobits, int pageBytes)
    {
        var chip = new At24cModel(kilobits: kilobits);
        using var eeprom = new Eeprom(new SimulatedI2cConnection(chip), variant);
        int size = kilobits * 128;
        byte[] expected = new byte[size];
        new Random(kilobits).NextBytes(expected);

        eeprom.Write(0, expected, 0, size);

        Assert.Equal((size, pageBytes, size / pageBytes), (eeprom.CapacityBytes, eeprom.PageBytes, chip.WriteCycles));
        Gen.Select(Gen.Int[0, size], Gen.Byte.Array[0, 300]).Holds(50, write =>
        {
            (int address, byte[] data) = write;
            int count = Math.Min(data.Length, size - address);
            eeprom.Write(address, data, data.Length - count, count);
            Array.Copy(data, data.Length - count, expected, address, count);
        });
        byte[] read = new byte[size + 1];
        eeprom.Read(0, read, 1, size);
        Assert.Equal(expected, chip.Peek(0, size));
        Assert.Equal(expected, read[1..]);
    }

    [Fact]
    public void TwoChipsWithBlocksShareABus()
    {
        var bus = new SimulatedI2cBus();
        At24cModel first = new(bus.Clock, kilobits: 8), second = new(bus.Clock, 0x54, kilobits: 8);
        bus.Attach(first);
        bus.Attach(second);
        using var eeprom = new Eeprom(new SimulatedI2cConnection(bus, 0x54), At24c.Variant.At24c08);

        eeprom.WriteByte(0x3FF, 0x12);

        Assert.Equal((0, 0x12), (first.WriteCycles, second.Peek(0x3FF, 1)[0]));
    }

    [Fact]
    public void StartsOnAChipThatIsStillWriting()
    {
        var bus = new SimulatedI2cConnection(new At24cModel());
        bus.Send("01 23 AB");

        using var eeprom = new Eeprom(bus);

        Assert.Equal(0xAB, eeprom.ReadByte(0x123));
    }

    [Fact]
    public void AnAbsentChipIsNamedByItsAddress()
    {
        var bus = new SimulatedI2cConnection(new SimulatedI2cBus());

        Assert.Contains("0x50", Assert.Throws<ConnectionException>(() => new Eeprom(bus)).Message);
        Assert.InRange(bus.Milliseconds, 25, 30);
    }

    [Fact]
    public void AWriteCycleThatNeverEndsTimesOut()
    {
        using var eeprom = new Eeprom(new SimulatedI2cConnection(new At24cModel { WriteCycleMicroseconds = int.MaxValue }));

        Assert.StartsWith("AT24C:", Assert.Throws<TimeoutException>(() => eeprom.WriteByte(0, 1)).Message);
    }

    [Fact]
    public void AProtectedChipIsAnErrorUnlessTheDriverHasItsPin()
    {
        var chip = new At24cModel();
        using var owner = new Eeprom(new SimulatedI2cConnection(chip), writeProtectPin: chip.WriteProtectPin);
        using var other = new Eeprom(new SimulatedI2cConnection(chip));

        Assert.Contains("wrote 0x01 at address 7, but it holds 0xFF", Assert.Throws<IOException>(() => other.WriteByte(7, 1)).Message);
        owner.WriteByte(7, 2);
        Assert.Equal((2, true), (other.ReadByte(7), chip.WriteProtectPin.Read()));
    }

    [Fact]
    public void PowerLostInAWriteCycleIsAnErrorAndLeavesTheChipProtected()
    {
        var chip = new At24cModel();
        var bus = new SimulatedI2cConnection(chip);
        using var eeprom = new Eeprom(bus, writeProtectPin: chip.WriteProtectPin);
        bus.Faults.Inject(Fault.ResetChip, afterTransfers: 2);

        Assert.Throws<IOException>(() => eeprom.WriteByte(7, 1));
        Assert.True(chip.WriteProtectPin.Read());
    }

    // To a chip with one address byte, a write of two bytes is a byte write (AT24C02 datasheet, 7.1).
    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    public void StartingAndReadingWithTheWrongVariantStoreNothing(int kilobits)
    {
        var chip = new At24cModel(kilobits: kilobits);
        using var eeprom = new Eeprom(new SimulatedI2cConnection(chip));

        eeprom.ReadByte(5);

        Assert.Equal((0, "FF"), (chip.WriteCycles, Hex.Text(chip.Peek(0, 1))));
    }

    [Fact]
    public void RefusesWhatIsOutOfBounds()
    {
        var bus = new SimulatedI2cConnection(new At24cModel());
        using var eeprom = new Eeprom(bus);
        byte[] four = new byte[4];

        Assert.Throws<ArgumentNullException>(() => eeprom.Write(0, null, 0, 0));
        bus.AssertRefusedUnsent(
            () => eeprom.ReadByte(4096),
            () => eeprom.WriteByte(-1, 0),
            () => eeprom.Write(4093, four, 0, 4),
            () => eeprom.Write(int.MaxValue, four, 0, 4),
            () => eeprom.Read(0, four, 1, 4),
            () => eeprom.Read(0, four, -1, 1),
            () => eeprom.Read(0, four, 1, int.MaxValue),
            () => eeprom.Read(0, four, 0, -1),
            () => _ = new Eeprom(bus, (At24c.Variant)10),
            () => _ = new Eeprom(bus, pageBytes: 24),
            () => _ = new Eeprom(bus, pageBytes: 512));
    }

    [Fact]
    public void CountsOnTheWire()
    {
        var bus = new SimulatedI2cConnection(new At24cModel());
        using var eeprom = new Eeprom(bus);
        byte[] page = new byte[32];
        Assert.Equal((1, 1, 0), bus.TakeCounts());

        // The page, five refused polls in the 5 ms cycle, one that is answered, and the check.
        eeprom.Write(32, page, 0, 32);
        Assert.Equal((8, 37, 32), bus.TakeCounts());

        eeprom.Read(32, page, 0, 32);
        Assert.Equal((1, 2, 32), bus.TakeCounts());
    }

    [Fact]
    public void AllocatesNothing()
    {
        using var eeprom = new Eeprom(new SimulatedI2cConnection(new At24cModel()));

        Assert.Equal(0, Allocations.Of(() => eeprom.WriteByte(5, eeprom.ReadByte(6))));
    }

    // The captures are of a 24AA025UID: 2 kilobits in pages of 16. It refused 3.1 ms after a write, and answered after 4.1.
    [Theory]
    [InlineData("eeprom-page-wrap.json", 64, 0)]
    [InlineData("eeprom-busy.json", 256, 96)]
    public void TheModelReproducesARealChip(string file, int bytesRead, int refusals)
    {
        var chip = new At24cModel(kilobits: 2, pageBytes: 16) { WriteCycleMicroseconds = 3500 };

        Assert.Equal((bytesRead, refusals), I2cReplay.AssertReproduced(file, chip));
    }

    [Aggregate(typeof(II2cConnection), typeof(At24c))]
    private sealed partial class Eeprom;
}
