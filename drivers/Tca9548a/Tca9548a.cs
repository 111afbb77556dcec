using System;
using System.IO;

namespace DeviceFramework.Drivers;

/// <summary>Texas Instruments TCA9548A, a switch that joins any of eight I2C buses to its own.</summary>
/// <remarks>Section numbers are those of the datasheet, SCPS207F.</remarks>
/// <param name="port">The connection.</param>
/// <param name="resetPin">The RESET pin, if it is wired. It frees the bus from a channel that holds a line low.</param>
public sealed partial class Tca9548a(Tca9548a.IPort port, Tca9548a.IResetPin? resetPin = null)
{
    private const int Channels = 8;

    private readonly byte[] _control = new byte[1];
    private int _selected;

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads bytes.</summary>
        int Read(byte[] buffer, int offset, int count);

        /// <summary>Writes bytes, and ends with a stop.</summary>
        void Write(byte[] buffer, int offset, int count);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>The RESET pin, active low.</summary>
    public interface IResetPin
    {
        /// <summary>Sets the level.</summary>
        void Write(bool high);
    }

    /// <summary>How many channels there are.</summary>
    public int ChannelCount => Channels;

    /// <summary>Parts every channel: the chip keeps its selection when only the board restarts.</summary>
    public void Initialize()
    {
        PulseReset();
        Apply(0);
    }

    /// <summary>Joins the channels that were last selected.</summary>
    public void Restore() => Apply(_selected);

    /// <summary>Joins one channel, 0 to 7, and parts the others.</summary>
    public void SelectChannel(int channel) =>
        SelectChannels(channel is >= 0 and < Channels ? 1 << channel : throw new ArgumentOutOfRangeException(nameof(channel), "TCA9548A: the channels are 0 to 7."));

    /// <summary>Joins the channels whose bits are set, bit 0 being channel 0, and parts the others.</summary>
    public void SelectChannels(int mask)
    {
        Apply(mask is >= 0 and <= 0xFF ? mask : throw new ArgumentOutOfRangeException(nameof(mask), "TCA9548A: a channel mask is 0x00 to 0xFF."));
        _selected = mask;
    }

    /// <summary>Parts every channel. If the bus is stuck and RESET is wired, it does so with that pin.</summary>
    public void DeselectAll()
    {
        try
        {
            Apply(0);
        }
        catch (IOException)
        {
            if (resetPin == null)
            {
                throw;
            }

            PulseReset();
            Apply(0);
        }

        _selected = 0;
    }

    /// <summary>Asks the chip which channels are joined, as a mask.</summary>
    public int ReadChannels() =>
        port.Read(_control, 0, 1) == 1 ? _control[0] : throw new IOException("TCA9548A: expected the selected channels, got no byte.");

    // 8.5.4: the one register has no address, and a selection takes effect at the stop. It is read back because the
    // chip has no identity or checksum, and a wrong selection would give one device's readings to another's driver.
    private void Apply(int mask)
    {
        _control[0] = (byte)mask;
        port.Write(_control, 0, 1);
        int actual = ReadChannels();
        if (actual != mask)
        {
            throw new IOException("TCA9548A: selected channels 0x" + mask.ToString("X2") + ", read back 0x" + actual.ToString("X2") + ".");
        }
    }

    private void PulseReset()
    {
        if (resetPin != null)
        {
            resetPin.Write(false);
            port.Wait(1);
            resetPin.Write(true);
        }
    }

    /// <summary>Facts about the chip, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With A0, A1 and A2 low; they add 1, 2 and 4 (table 1).</summary>
            public const int Address = 0x70;
        }
    }
}
