using System.Device.I2c;

namespace DeviceFramework.Connections.Tests;

/// <summary>An adapter's bus that logs its transfers, and fails with the text of System.Device.Gpio 4.2.0's Linux bus.</summary>
internal sealed class FakeI2cBus : I2cBus
{
    public readonly HashSet<int> OpenAddresses = [];
    public List<string> Log = [];
    public int TransferErrno;
    public string TransferFailure;
    public int OpenErrno;
    public int Overlaps;
    private int _busy;

    public override I2cDevice CreateDevice(int deviceAddress)
    {
        if (OpenErrno != 0)
        {
            throw new IOException($"Error {OpenErrno} (Reason). Can not open I2C device file '/dev/i2c-0'.");
        }

        Assert.True(OpenAddresses.Add(deviceAddress), "The address is open already.");
        return new Device(this, deviceAddress);
    }

    public override void RemoveDevice(int deviceAddress) => OpenAddresses.Remove(deviceAddress);

    private void Transfer(int address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (TransferErrno != 0)
        {
            throw new IOException($"Error {TransferErrno} (Reason) performing I2C data transfer.");
        }

        if (TransferFailure != null)
        {
            throw new IOException(TransferFailure);
        }

        Overlaps += Interlocked.Increment(ref _busy) - 1;
        Thread.Yield();
        Log?.Add($"{address:X2} W[{Hex.Text(write)}] R{read.Length}");
        read.Fill((byte)address);
        Interlocked.Decrement(ref _busy);
    }

    private sealed class Device(FakeI2cBus bus, int address) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => new(3, address);

        public override void Read(Span<byte> buffer) => WriteRead([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => bus.Transfer(address, buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Assert.False(readBuffer.IsEmpty, "The library refuses an empty read.");
            bus.Transfer(address, writeBuffer, readBuffer);
        }

        protected override void Dispose(bool disposing)
        {
            bus.RemoveDevice(address);
            base.Dispose(disposing);
        }
    }
}
