using System;
using System.Device.Spi;
using System.Globalization;
using System.IO;

namespace DeviceFramework;

/// <summary>How many bytes an SPI device moves in one call.</summary>
internal static class SpiLimits
{
    private const int DefaultSpidevBytes = 4096;

    // spidev rounds a length up to the processor's DMA alignment before it compares it. This is a 64-bit ARM's.
    private const int SpidevAlignment = 128;

    // The FT232H's library throws above this, and the FT4222's cuts the length to 16 bits with no error.
    private const int FtdiBytes = ushort.MaxValue;

    /// <summary>The limit of the kernel's spidev.</summary>
    public static int Spidev { get; } = ReadSpidev("/sys/module/spidev/parameters/bufsiz");

    /// <summary>A length that suits both spidev and an FTDI adapter, for a device that may hide either.</summary>
    public static int Safe => Math.Min(Spidev, FtdiBytes);

    /// <summary>The length above which a device surely fails. We do not reference these classes' package.</summary>
    public static int Of(SpiDevice device) => device.GetType().FullName switch
    {
        "System.Device.Spi.UnixSpiDevice" => Spidev,
        "Iot.Device.Ft232H.Ft232HSpi" or "Iot.Device.Ft4222.Ft4222Spi" => FtdiBytes,

        // A Board's wrapper round any of those.
        "Iot.Device.Board.SpiDeviceManager" => Math.Max(Spidev, FtdiBytes),
        _ => int.MaxValue,
    };

    /// <summary>The limit that spidev's parameter file gives, or spidev's default if it cannot be read.</summary>
    public static int ReadSpidev(string path)
    {
        try
        {
            if (int.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out int bytes) && bytes > 0)
            {
                return bytes < SpidevAlignment ? bytes : bytes - (bytes % SpidevAlignment);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The module is not loaded, or a container hides it.
        }

        return DefaultSpidevBytes;
    }
}
