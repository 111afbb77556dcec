using System.Threading;
using nanoFramework.Device.OneWire;
using static DeviceFramework.Firmware.Tests.Program;

namespace DeviceFramework.Firmware.Tests;

/// <summary>What the connections offer beyond plain reads and writes.</summary>
internal static class BusStops
{
    public static void Run(Stop stop)
    {
        switch (stop)
        {
            case Stop.FullDuplex:
                ExchangeOverSpi();
                break;
            case Stop.HeldChipSelect:
                HoldAgainstAnotherThread();
                break;
            case Stop.SecondAddress:
                VisitTwoAddresses();
                break;
            case Stop.OneWire:
                UseOneWire();
                break;
        }
    }

    private static void ExchangeOverSpi()
    {
        SpiConnection chip = Spi();
        byte[] reply = new byte[700];
        chip.TransferFullDuplex(Pattern(701), 1, reply, 0, reply.Length);
        chip.Write(new byte[] { 9 }, 0, 1);
        Print("reply", Digest(reply, reply.Length));
    }

    // The other thread starts inside the frame, and has ample time to break into it.
    private static void HoldAgainstAnotherThread()
    {
        SpiConnection chip = Spi();
        SpiConnection neighbour = Spi(Pins.SecondSelect);
        I2cConnection memory = I2c(0x50);
        var onSpi = new Thread(() => PrintFailure("neighbour", () => neighbour.Write(new byte[] { 7 }, 0, 1)));
        var onI2c = new Thread(() => PrintFailure("memory", () => memory.Read(new byte[1], 0, 1)));
        byte[] bytes = { 1, 2, 3 };

        chip.HoldChipSelect();
        chip.Write(bytes, 0, 1);
        onSpi.Start();
        onI2c.Start();
        Thread.Sleep(30);
        chip.TransferFullDuplex(bytes, 1, bytes, 1, 2);
        chip.Read(bytes, 0, 1);
        chip.ReleaseChipSelect();

        onSpi.Join();
        onI2c.Join();
        Print("reply", Digest(bytes, 3));
    }

    private static void VisitTwoAddresses()
    {
        I2cConnection package = I2c(0x76);
        package.SelectAddress(0x68);
        PrintRegister("second", package, 0x75);
        package.SelectAddress(-1);
        PrintRegister("own", package, 0xD0);
        package.ChangeAddress(0x68);
        PrintRegister("changed", package, 0x75);
    }

    private static void UseOneWire()
    {
        PrintFailure("refused", () => _ = new OneWireBus());
        var host = new OneWireHost();
        Cue();
        int finds = 0;
        for (bool found = host.FindFirstDevice(true, false); found && finds < 6; found = host.FindNextDevice(true, false))
        {
            finds++;
        }

        Print("firmwareFinds", finds);
        var bus = new OneWireBus(host);
        ulong[] roms = bus.Search();
        Print("finds", roms.Length);
        var chip = new OneWireConnection(bus, roms[roms.Length - 1]);
        Print("last", chip.ToString());

        chip.Reopen();
        chip.SelectChip();
        chip.Write(new byte[] { 0xB4 }, 0, 1);
        Print("supply", chip.ReadBit() ? "own" : "parasite");
        chip.ReleaseWire();
        byte[] scratchpad = new byte[9];
        chip.WriteRead(new byte[] { 0xBE }, 0, 1, scratchpad, 0, 9);
        Print("scratchpad", Digest(scratchpad, 9));

        Cue();
        PrintFailure("shorted", () => chip.ResetWire());
    }

    private static void PrintRegister(string name, I2cConnection connection, byte register)
    {
        byte[] bytes = { register };
        connection.WriteRead(bytes, 0, 1, bytes, 0, 1);
        Print(name, bytes[0].ToString("X2"));
    }
}
