using System.IO.Compression;
using CsCheck;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Ssd1306Tests
{
    private readonly Ssd1306Model _chip = new();
    private readonly SimulatedI2cConnection _bus;

    public Ssd1306Tests() => _bus = new SimulatedI2cConnection(_chip);

    // Start-up resets a pointer left in the middle of a frame.
    [Theory]
    [InlineData(64, "00 21 00 7F 22 00 07"), InlineData(32, "00 21 00 7F 22 00 03")]
    [Trait("FieldCase", "ssd1306-pointer")]
    public void PointerLeftMidFrame(int height, string window)
    {
        var chip = new Ssd1306Model(height: height);
        var bus = new SimulatedI2cConnection(chip, 0x3C);
        bus.Write([0x00, 0x20, 0x00], 0, 3);
        bus.Write([0x40, .. Enumerable.Repeat<byte>(0xFF, 300)], 0, 301);
        TransferLog log = bus.StartLog();

        using var display = new Display(bus, height);
        display.SetPixel(0, 0);
        display.Show();

        Assert.Equal((window, 0x40), (Hex.Text(log[1].Written), log[2].Written[0]));
        Assert.Equal([(0, 0)], Lit(chip));
    }

    [Fact]
    public void SendsOnlyWhatChanged()
    {
        using var display = new Display(_bus);
        display.DrawText(0, 8, "21.5");
        display.Show();
        TransferLog log = _bus.StartLog();

        display.Clear();
        display.DrawText(0, 8, "21.5");
        display.Show();
        Assert.Equal(0, log.Count);

        display.SetPixel(40, 9);
        display.SetPixel(42, 10);
        display.SetPixel(127, 15);
        display.Show();
        Assert.Equal("W 00 21 28 2A 22 01 01; W 40 02 00 04; W 00 21 7F 7F 22 01 01; W 40 80", log.ToString());
    }

    [Fact]
    public void CostsAreFixed()
    {
        using var display = new Display(_bus);
        Assert.Equal((11, 1072, 0), (_bus.Transfers, _bus.BytesWritten, _bus.BytesRead));

        _bus.ResetCounters();
        display.FillRectangle(0, 0, 128, 64);
        display.Show();
        Assert.Equal((16, 1088), (_bus.Transfers, _bus.BytesWritten));

        int round = 0;
        Assert.Equal(0, Allocations.Of(() =>
        {
            display.DrawText(0, 3, round++ % 2 == 0 ? "even" : "odd ");
            display.Show();
            display.EnterSleep();
            display.EnterNormal();
        }));
    }

    [Fact]
    public void OnSpiThePinTellsCommandsFromData()
    {
        var chip = new Ssd1306Model(height: 32) { HasExternalVcc = true };
        var bus = new SimulatedSpiConnection(chip);
        using var display = new SpiDisplay(bus, chip.DataCommandPin, height: 32, resetPin: chip.ResetPin, externalVcc: true);
        Assert.Equal((7, 549), (bus.Transfers, bus.BytesWritten));

        display.SetPixel(127, 31);
        display.Show();

        Assert.Equal([(127, 31)], Lit(chip));
        Assert.Equal((128, 32, false), (display.Width, display.Height, chip.IsChargePumpOn));
    }

    [Fact]
    public void DrawsLinesShapesAndText()
    {
        using var display = new Display(_bus);
        display.DrawLine(0, 0, 6, 2);
        display.DrawLine(1, 9, 0, 4);
        display.DrawRectangle(3, 6, 4, 4);
        display.DrawText(8, 2, "Hg");
        display.DrawBitmap(21, 0, 9, 2, [0b1010_0000, 0x80, 0b0100_0000, 0x00]);
        display.Show();

        Assert.Equal(
            [
                "##...................#.#.....#",
                "..###.................#.......",
                ".....##.#...#.................",
                "........#...#.................",
                "#.......#...#..####...........",
                "#.......#####.#...#...........",
                "#..####.#...#.#...#...........",
                ".#.#..#.#...#..####...........",
                ".#.#..#.#...#.....#...........",
                ".#.####.......####............",
            ],
            _chip.ToText().Split('\n')[..10].Select(row => row[..30]));
    }

    [Fact]
    public void TextScalesBreaksLinesAndCoversWhatWasThere()
    {
        using var display = new Display(_bus);
        display.FillRectangle(0, 0, 12, 32);

        display.DrawText(0, 0, " \r\n.", scale: 2);
        display.Show();

        Assert.Equal([(4, 28), (5, 28), (4, 29), (5, 29)], Lit(_chip));
    }

    [Fact]
    public void EveryCharacterHasAGlyphOfItsOwn()
    {
        using var display = new Display(_bus);
        char[] characters = [.. Enumerable.Range(' ', 95).Select(code => (char)code), '°', 'µ', '€'];

        Assert.Distinct(characters.Select(character =>
        {
            display.DrawText(0, 0, character.ToString());
            display.Show();
            return _chip.ToText();
        }));
    }

    [Fact]
    public void TheScreenMatchesAPlainBitmapAfterAnyDrawingAndFaults() =>
        Gen.Select(Gen.Int[-20, 140], Gen.Int[-20, 80], Gen.Int[0, 70], Gen.Int[0, 40], Gen.Bool, Gen.Int[0, 5]).Array[1, 12].Holds(100, steps =>
        {
            var chip = new Ssd1306Model();
            var bus = new SimulatedI2cConnection(chip);
            using var display = new Display(bus);
            HashSet<(int, int)> expected = [];
            foreach ((int x, int y, int width, int height, bool lit, int then) in steps)
            {
                display.FillRectangle(x, y, width, height, lit);
                var covered = Pixels(chip).Where(p => p.X >= x && p.X < x + width && p.Y >= y && p.Y < y + height);
                expected = [.. lit ? expected.Union(covered) : expected.Except(covered)];
                if (then == 0)
                {
                    bus.Faults.Inject(Fault.CutFrame, width % 3, height);
                }

                if (then < 3)
                {
                    Record.Exception(display.Show);
                }
            }

            bus.Faults.Clear();
            display.Show();
            Assert.True(expected.SetEquals(Lit(chip)));
            Assert.True(expected.SetEquals(Pixels(chip).Where(p => display.GetPixel(p.X, p.Y))));
        });

    [Fact]
    public void RecoverBringsBackTheSettingsAndThePictureLastShown()
    {
        using var display = new Display(_bus);
        display.SetContrast(3);
        display.SetInverted(true);
        display.SetPixel(1, 2);
        display.Show();
        display.SetUpsideDown(true);
        display.SetPixel(50, 50);

        _chip.PowerCycle();
        display.Recover();

        Assert.Equal(3, _chip.Contrast);
        Assert.Equal([(126, 61)], Pixels(_chip).Except(Lit(_chip)));
        display.Show();
        Assert.False(_chip.IsLit(77, 13));
    }

    [Fact]
    public void RefusesBadArgumentsAndClipsTheRest()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Display(new SimulatedI2cConnection(_chip), height: 48));
        using var display = new Display(_bus);
        _bus.ResetCounters();

        Assert.Throws<ArgumentOutOfRangeException>(() => display.SetContrast(256));
        Assert.Throws<ArgumentOutOfRangeException>(() => display.DrawLine(0, 0, int.MaxValue, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => display.FillRectangle(0, 0, -1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => display.DrawText(0, 0, "a", scale: 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => display.DrawBitmap(0, 0, 9, 2, new byte[3]));
        Assert.Throws<ArgumentNullException>(() => display.DrawText(0, 0, null));
        display.SetPixel(128, 0);
        display.SetPixel(0, -1);
        display.DrawText(-6, -8, "##\n#");
        display.DrawText(0, 64, "#");
        display.DrawLine(-30_000, -5, 30_000, -1);
        display.Show();
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void TheScreenIsSavedAsAPng()
    {
        using var folder = new TemporaryFolder();
        using var display = new Display(_bus);
        display.SetPixel(1, 0);
        display.Show();

        _chip.SavePng(folder.PathOf("screen.png"), scale: 1);

        // The header's CRC is what Python's zlib.crc32 gives; every PNG ends in the same twelve bytes.
        byte[] png = File.ReadAllBytes(folder.PathOf("screen.png"));
        Assert.Equal("89 50 4E 47 0D 0A 1A 0A 00 00 00 0D 49 48 44 52 00 00 00 80 00 00 00 40 08 00 00 00 00 F7 BD 20 A3", Hex.Text(png.AsSpan(0, 33)));
        Assert.Equal("00 00 00 00 49 45 4E 44 AE 42 60 82", Hex.Text(png.AsSpan(^12)));
        using var rows = new MemoryStream();
        using var zlib = new ZLibStream(new MemoryStream(png[41..^16]), CompressionMode.Decompress);
        zlib.CopyTo(rows);
        Assert.Equal([0, 0, 255, .. new byte[(129 * 64) - 3]], rows.ToArray());
    }

    [Fact]
    public void IotDeviceBindingsDrawsOnTheModel()
    {
        // It sets every panel up with 32 rows (multiplex ratio 1F), whatever height it is given, so the model has 32.
        var chip = new Ssd1306Model(height: 32);
        var device = new SimulatedI2cDevice(chip);
        using var theirs = new BlankIotDisplay(device);

        theirs.SendCommand(new Iot.Device.Ssd13xx.Commands.Ssd1306Commands.SetColumnAddress());
        theirs.SendCommand(new Iot.Device.Ssd13xx.Commands.Ssd1306Commands.SetPageAddress(
            Iot.Device.Ssd13xx.Commands.Ssd1306Commands.PageAddress.Page0, Iot.Device.Ssd13xx.Commands.Ssd1306Commands.PageAddress.Page3));
        theirs.SendData([0x01, 0x80, .. new byte[509], 0x80]);

        Assert.Equal([(0, 0), (1, 7), (127, 31)], Lit(chip));
        Assert.Equal(0x8F, chip.Contrast);
    }

    private static IEnumerable<(int X, int Y)> Pixels(Ssd1306Model chip) => Enumerable.Range(0, 128 * chip.Height).Select(i => (i % 128, i / 128));

    private static (int, int)[] Lit(Ssd1306Model chip) => [.. Pixels(chip).Where(p => chip.IsLit(p.X, p.Y))];

    // Its own ClearScreen needs an imaging library.
    private sealed class BlankIotDisplay(SimulatedI2cDevice device) : Iot.Device.Ssd13xx.Ssd1306(device, 128, 32)
    {
        public override void ClearScreen()
        {
        }
    }

    [Aggregate(typeof(II2cConnection), typeof(Ssd1306))]
    private sealed partial class Display;

    [Aggregate(typeof(ISpiConnection), typeof(Ssd1306))]
    private sealed partial class SpiDisplay;
}
