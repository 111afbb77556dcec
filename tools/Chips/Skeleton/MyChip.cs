using System.IO;
using static DeviceFramework.Drivers.MyChip.Traits;
using static DeviceFramework.Drivers.MyChip.Traits.Cached;
using static DeviceFramework.Drivers.MyChip.Traits.Registers;

namespace DeviceFramework.Drivers;

/// <summary>The MyChip thermometer.</summary>
/// <param name="port">The generated port.</param>
public sealed partial class MyChip(MyChip.IPort port)
{
    private const int ExpectedId = 0x5A;
    private const int ConversionMilliseconds = 10;
    private const double CelsiusPerCount = 1.0 / 128;

    private readonly IPort _port = port;
    private readonly byte[] _buffer = new byte[3];

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads several registers from the chip in one transfer.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Replaces the bits under <paramref name="mask"/> and keeps the others.</summary>
        void UpdateRegister(int address, int mask, int value);

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>Identifies the chip and starts it, with the filter off.</summary>
    public void Initialize()
    {
        Identify();
        _port.WriteRegister(Control, Fields.Control.Enable);
        _port.Wait(ConversionMilliseconds);
    }

    /// <summary>Turns the noise filter on or off.</summary>
    public void SetFilter(bool isOn) => _port.UpdateRegister(Control, Fields.Control.Filter, isOn ? Fields.Control.Filter : 0);

    /// <summary>Returns the latest result.</summary>
    /// <exception cref="IOException">The chip has lost power since it was started.</exception>
    public Reading Read()
    {
        _port.ReadRegisters(Status, _buffer, 0, 3);
        if ((_buffer[0] & Fields.Status.Ready) == 0)
        {
            throw new IOException("MyChip: expected a result, but there is none. The chip may have lost power.");
        }

        return new Reading((short)((_buffer[1] << 8) | _buffer[2]) * CelsiusPerCount);
    }

    private void Identify()
    {
        _port.ReadRegisters(Id, _buffer, 0, 1);
        if (_buffer[0] != ExpectedId)
        {
            throw new IOException($"MyChip: expected id 0x{ExpectedId:X2}, got 0x{_buffer[0]:X2}.");
        }
    }

    /// <summary>One measurement.</summary>
    /// <param name="celsius">The temperature.</param>
    public readonly struct Reading(double celsius)
    {
        /// <summary>The temperature.</summary>
        public double Celsius { get; } = celsius;
    }
}
