using System;

namespace DeviceFramework.Firmware.Tests;

/// <summary>Runs the stop that its pins name, and prints what it finds as NAME=VALUE.</summary>
internal static class Program
{
    private static DigitalPin s_cue;

    public static void Main() => RunChosenStop();

    public static bool RunChosenStop()
    {
        int stop = 0;
        for (int bit = 0; bit < Pins.StopBits; bit++)
        {
            using var pin = DigitalPin.Input(Pins.FirstStopBit + bit);
            stop |= pin.Read() ? 1 << bit : 0;
        }

        // The board has only been powered. The test now sets the pins, and restarts the program.
        if ((Stop)stop == Stop.None)
        {
            Cue();
        }

        try
        {
            DriverStops.Run((Stop)stop);
            BusStops.Run((Stop)stop);
            SystemStops.Run((Stop)stop);
            Print("end", "well");
            return true;
        }
        catch (Exception error)
        {
            Print("end", error.GetType().Name + ": " + error.Message);
            return false;
        }
    }

    public static I2cConnection I2c(int address = -1) => new(Pins.I2cBus, address);

    public static SpiConnection Spi(int select = Pins.FirstSelect) => new(Pins.SpiBus, select);

    public static SerialConnection Serial() => new(Pins.SerialPort);

    public static void Print(string name, string value) => Console.WriteLine(name + "=" + value);

    public static void Print(string name, double value) => Print(name, value.ToString("F4"));

    /// <summary>Prints how something fails, or "nothing".</summary>
    public static void PrintFailure(string name, Action action)
    {
        try
        {
            action();
            Print(name, "nothing");
        }
        catch (Exception error)
        {
            Print(name, error.GetType().Name + ": " + error.Message);
        }
    }

    /// <summary>Has the test make its next change.</summary>
    public static void Cue()
    {
        s_cue ??= DigitalPin.Output(Pins.Cue);
        s_cue.Write(true);
        s_cue.Write(false);
    }

    /// <summary>A sum that depends on the order of the bytes.</summary>
    public static int Digest(byte[] bytes, int count)
    {
        int digest = 0;
        for (int i = 0; i < count; i++)
        {
            digest = ((digest * 31) + bytes[i]) & 0xFFFFFF;
        }

        return digest;
    }

    public static byte[] Pattern(int count)
    {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++)
        {
            bytes[i] = (byte)((i * 7) + (i >> 8));
        }

        return bytes;
    }
}
