using DeviceFramework.Models;

namespace DeviceFramework.Firmware.Tests;

/// <summary>An F091, which has little flash and no tolerance for a null pointer.</summary>
public sealed class SmallBoardTests : IDisposable
{
    private readonly EmulatedBoard _board = new(new Stm32F091());

    public void Dispose() => _board.Dispose();

    [Fact]
    public async Task Two_chips_share_a_bus()
    {
        var eeprom = new At24cModel(_board.Wiring.Clock, kilobits: 256);
        eeprom.Poke(0, Findings.Pattern(512));
        _board.Wiring.I2c.Bus.Attach(eeprom);
        _board.Wiring.I2c.Bus.Attach(new Bme280Model(_board.Wiring.Clock) { Celsius = 21.25 });
        string image = await Devfw.Build("Small");
        _board.PowerOn();

        var found = new Findings(await Devfw.On(_board, 0, "deploy", image, "--monitor", "--until-exit"));

        _board.PowerOff();
        Assert.Equal(21.25, found.Number("celsius"), 0.01);
        Assert.Equal(Findings.Pattern(512), eeprom.Peek(512, 512));
    }

    [Fact]
    public async Task An_image_too_large_erases_nothing_and_gives_both_sizes()
    {
        string image = await Devfw.Build("Large");
        _board.PowerOn();

        string output = await Devfw.On(_board, 1, "deploy", image);

        Assert.Contains($"{new FileInfo(image).Length} bytes", output);
        Assert.Contains("69632", output);
        Assert.Equal(0, _board.Wiring.Erases);
    }

    [Fact]
    public async Task A_write_that_lands_wrong_is_a_failure()
    {
        // A cell that loses its charge some time after the firmware has checked it.
        string image = await Devfw.Build("Small");
        _board.EachMillisecond = () =>
        {
            if (_board.Deployment[20_000..20_016].ContainsAnyExcept((byte)0xFF))
            {
                _board.Deployment[5000] ^= 0x04;
                _board.EachMillisecond = null;
            }
        };
        _board.PowerOn();

        Assert.Contains("CRC", await Devfw.On(_board, 1, "deploy", image));
    }

    [Fact]
    public async Task Doctor_names_the_firmware_and_its_native_assemblies()
    {
        _board.PowerOn();

        string output = await Devfw.On(_board, 0, "doctor");

        // The checksum is that in the source of System.Device.I2c's native half.
        Assert.Contains("ST_NUCLEO64_F091RC", output);
        Assert.Contains("0xFA806D33", output);
    }
}
