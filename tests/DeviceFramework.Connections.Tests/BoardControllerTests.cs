using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;

namespace DeviceFramework.Connections.Tests;

/// <summary>A Raspberry Pi 5 that has only libgpiod.so.3.</summary>
public sealed class BoardControllerTests
{
    private static readonly GpioChipInfo Processor = new(0, "gpiochip0", "gpio-brcmstb@107d508500", 32);
    private static readonly GpioChipInfo Header = new(4, "gpiochip4", "pinctrl-rp1", 54);

    public BoardControllerTests() => Assert.SkipWhen(
        NativeLibrary.TryLoad("libgpiod.so.2", out _) || NativeLibrary.TryLoad("libgpiod.so.1", out _),
        "This machine has an older libgpiod, so the library would not fail.");

    [Fact]
    public void TheHeadersChipIsOpenedWhateverItsNumber()
    {
        GpioChipInfo opened = null;

        using GpioController controller = BoardController.Open(AsTheLibraryDoes, () => [Processor, Header], chip =>
        {
            opened = chip;
            return new DigitalPinTests.OnePin();
        });

        Assert.Equal(Header, opened);
    }

    [Fact]
    public void NoOtherChipIsTakenForIt() =>
        Assert.Throws<NotSupportedException>(() => BoardController.Open(AsTheLibraryDoes, () => [Processor], _ => new DigitalPinTests.OnePin()));

    // The first call of GpioController's constructor on that board, in the real library.
    private static GpioController AsTheLibraryDoes() => new(new LibGpiodDriver(LibGpiodDriver.GetAvailableChips()[0]));
}
