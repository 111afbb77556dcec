#nullable enable

using System.Runtime.CompilerServices;

namespace DeviceFramework;

// The one lock of the I2C and SPI connections, each of which adds its half of this class.
internal sealed partial class BoardBuses
{
    [MethodImpl(MethodImplOptions.Synchronized)]
    public static BoardBuses ForSpi() => (BoardBuses)(BoardDma.BusLock ??= new BoardBuses());

#pragma warning disable CA1822 // These lock the instance.

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Transfer(SpiConnection connection, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount) =>
        connection.Transfer(write, writeOffset, writeCount, read, readOffset, readCount);

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Exchange(SpiConnection connection, byte[] write, int writeOffset, byte[] read, int readOffset, int count) =>
        connection.Exchange(write, writeOffset, read, readOffset, count);

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Hold(SpiConnection connection) => connection.Hold();

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Release(SpiConnection connection) => connection.Release();

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Close(SpiConnection connection) => connection.CloseDevice();

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Leave(SpiConnection connection) => connection.Leave();
}
