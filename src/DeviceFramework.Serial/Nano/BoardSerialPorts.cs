#nullable enable

using System;
using System.IO.Ports;
using System.Threading;

namespace DeviceFramework;

/// <summary>The ways round the firmware's faults that a serial connection needs.</summary>
internal static class BoardSerialPorts
{
    /// <summary>The size of a port's receive buffer until another is asked for.</summary>
    public const int DefaultBufferBytes = 256;

    // When Write returns, this many bytes may still be in the UART: its FIFO or holding register, and its shift register.
    private const int Esp32UnsentBytes = 129;
    private const int Stm32UnsentBytes = 2;

    private const int Esp32TickMilliseconds = 10;

    /// <summary>The time-out to ask for so that it lasts at least this long: the firmware counts it from the last timer tick.</summary>
    public static int WholeTimeout(int milliseconds) =>
        milliseconds > int.MaxValue - Esp32TickMilliseconds ? milliseconds : milliseconds + (BoardFirmware.IsStm32 ? 1 : Esp32TickMilliseconds);

    public static void Close(SerialPort? port)
    {
        try
        {
            port?.Dispose();
        }
        catch (ArgumentException)
        {
            // STM32 firmware throws for a port that the board lacks. There is nothing to close.
        }
        catch (NotImplementedException)
        {
            // Nor is there in firmware whose serial ports are only stubs, such as the virtual device.
        }
    }

    /// <summary>Waits until a write that has just returned has left the pin. The firmware has no way to ask.</summary>
    public static void AwaitLastBit(SerialPort port, int count)
    {
        long start = DateTime.UtcNow.Ticks;
        int unsent = BoardFirmware.IsStm32 ? Stm32UnsentBytes : Esp32UnsentBytes;

        // A port that has parity and seven data bits may really have eight.
        int frameBits = 9 + (port.Parity == Parity.None ? 0 : 1) + (port.StopBits == StopBits.One ? 1 : 2);
        long ticks = ((count < unsent ? count : unsent) * frameBits * TimeSpan.TicksPerSecond / port.BaudRate) + 1;
        if (BoardFirmware.IsStm32)
        {
            BoardSleep.AtLeast((int)(ticks / TimeSpan.TicksPerMillisecond) + 1);
            return;
        }

        // A sleep on ESP32 can end a whole tick late, by when a reply has begun. So the last part is a busy wait.
        // The time spent is negative only if the date was set meanwhile.
        for (long spent = 0; spent >= 0 && spent < ticks; spent = DateTime.UtcNow.Ticks - start)
        {
            if (ticks - spent > (Esp32TickMilliseconds + 1) * TimeSpan.TicksPerMillisecond)
            {
                Thread.Sleep(1);
            }
        }
    }
}
