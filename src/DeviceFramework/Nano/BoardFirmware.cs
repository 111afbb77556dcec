using System;

namespace DeviceFramework;

/// <summary>Tells the firmware families apart, for the few of their limits that cannot be kept on both alike.</summary>
public static class BoardFirmware
{
    private const long HundredMicroseconds = 1000;
    private const int Looks = 16;

    private static bool s_isKnown;
    private static bool s_isStm32;

    /// <summary>Whether this is an STM32's firmware, and not an ESP32's.</summary>
    /// <remarks>
    /// mscorlib does not name the platform, and the package that does would cost every app its flash. But an ESP32's time
    /// of day counts microseconds, and an STM32's never counts less than 100.
    /// </remarks>
    public static bool IsStm32
    {
        get
        {
            if (!s_isKnown)
            {
                bool isCoarse = true;
                for (int look = 0; look < Looks && isCoarse; look++)
                {
                    isCoarse = DateTime.UtcNow.Ticks % HundredMicroseconds == 0;
                }

                s_isStm32 = isCoarse;
                s_isKnown = true;
            }

            return s_isStm32;
        }
    }
}
