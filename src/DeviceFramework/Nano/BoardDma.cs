using System;

namespace DeviceFramework;

/// <summary>
/// Lets I2C and SPI take turns on an STM32. Many targets give the two the same DMA streams, and hang if both are open.
/// </summary>
public static class BoardDma
{
    private static Action? s_closeHolder;
    private static bool s_holderIsSpi;

    /// <summary>The object that the I2C and SPI connections lock. The first of them makes it.</summary>
    public static object? BusLock { get; set; }

    /// <summary>Call it before opening a device. On an STM32 it closes those of the other kind of bus.</summary>
    /// <param name="forSpi">True for SPI, and false for I2C.</param>
    /// <param name="closeAll">Closes every device of the caller's kind, when the other kind's turn comes.</param>
    public static void Take(bool forSpi, Action closeAll)
    {
        if (forSpi != s_holderIsSpi && s_closeHolder != null && BoardFirmware.IsStm32)
        {
            s_closeHolder();
        }

        s_closeHolder = closeAll;
        s_holderIsSpi = forSpi;
    }
}
