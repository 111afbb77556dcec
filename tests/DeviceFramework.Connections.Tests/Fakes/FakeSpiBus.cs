using System.Device.Spi;

namespace DeviceFramework.Connections.Tests;

/// <summary>
/// Linux's spidev as System.Device.Gpio 4.2.0 uses it: a device file has one mode, which is set at a device's first
/// transfer, and a device with no chip select uses file 0. The chip answers A0, A1 and so on.
/// </summary>
internal sealed class FakeSpiBus
{
    private static int s_lastNumber = 1000;

    private readonly Dictionary<int, SpiConnectionSettings> _files = [];

    public readonly int Number = Interlocked.Increment(ref s_lastNumber);
    public List<string> Log = [];
    public List<int> Lengths = [];
    public bool LacksNoChipSelect;
    public int Errno;
    public int Opened;
    public int Closed;

    public SpiDevice Open(SpiConnectionSettings settings)
    {
        Opened++;
        return new Device(this, settings);
    }

    public IOutputPin Pin(string name) => new ReportingPin(high => Log.Add(name + (high ? " high" : " low")));

    private sealed class Device(FakeSpiBus bus, SpiConnectionSettings settings) : SpiDevice
    {
        private bool _initialized;

        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, stackalloc byte[buffer.Length]);

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Assert.True(writeBuffer.Length == readBuffer.Length, "The library needs equal lengths.");
            int file = Math.Max(0, settings.ChipSelectLine);
            if (!_initialized)
            {
                if (bus.LacksNoChipSelect && settings.ChipSelectLine == -1)
                {
                    throw new IOException($"Error 22 (Invalid argument). Can not set SPI mode to {settings.Mode}.");
                }

                (_initialized, bus._files[file]) = (true, settings);
            }

            if (bus.Errno != 0)
            {
                throw new IOException($"Error {bus.Errno} (Reason) performing SPI data transfer.");
            }

            Thread.Yield();
            if (bus.Log != null)
            {
                bus.Log.Add($"line {bus._files[file].ChipSelectLine} {bus._files[file].Mode} {settings.ClockFrequency}: {Hex.Text(writeBuffer)}");
                bus.Lengths.Add(writeBuffer.Length);
            }

            for (int i = 0; i < readBuffer.Length; i++)
            {
                readBuffer[i] = (byte)(0xA0 + i);
            }
        }

        protected override void Dispose(bool disposing)
        {
            bus.Closed++;
            base.Dispose(disposing);
        }
    }
}
