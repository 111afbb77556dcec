namespace DeviceFramework.Firmware.Tests;

/// <summary>The wiring of the emulated F769, for both the programs on it and the tests around it.</summary>
internal static class Pins
{
    public const int I2cBus = 1;
    public const int SpiBus = 2;
    public const string SerialPort = "COM6";

    // Port E.
    public const int FirstSelect = 66;
    public const int SecondSelect = 67;
    public const int DataCommand = 68;
    public const int TransmitEnable = 69;
    public const int Interrupt = 70;

    /// <summary>A program toggles this to ask the test for its next change, such as unplugging a chip.</summary>
    public const int Cue = 71;

    /// <summary>Port G's pins give the number of the stop that the tour is to run, lowest bit first.</summary>
    public const int FirstStopBit = 96;
    public const int StopBits = 6;
}
