using System;
using System.Collections.Generic;
using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Linq;

namespace DeviceFramework;

/// <summary>Opens the controller of the board's own pins.</summary>
internal static class BoardController
{
    // The library knows a Raspberry Pi 5's header by this too. Its chip is number 0 or 4, depending on the kernel.
    private const int Pi5HeaderLines = 54;

    /// <summary>Opens it with whichever libgpiod the system has.</summary>
    public static GpioController Open() =>
        Open(() => new GpioController(), LibGpiodV2Driver.GetAvailableChips, chip => new LibGpiodV2Driver(chip));

    /// <summary>Opens the library's choice, or else a Raspberry Pi 5's header through libgpiod.so.3.</summary>
    /// <param name="openDefault">Opens the library's choice.</param>
    /// <param name="listChips">Lists the GPIO chips through libgpiod.so.3.</param>
    /// <param name="openChip">Opens one of them.</param>
    public static GpioController Open(Func<GpioController> openDefault, Func<IList<GpioChipInfo>> listChips, Func<GpioChipInfo, GpioDriver> openChip)
    {
        try
        {
            return openDefault();
        }
        catch (DllNotFoundException)
        {
            // System.Device.Gpio 4.2.0 tries only libgpiod.so.2 on a Raspberry Pi 5. On other boards it tries both.
            GpioChipInfo header = listChips().FirstOrDefault(chip => chip.NumLines == Pi5HeaderLines)
                ?? throw new NotSupportedException($"No GPIO chip has the {Pi5HeaderLines} lines of a Raspberry Pi 5's header.");
            return new GpioController(openChip(header));
        }
    }
}
