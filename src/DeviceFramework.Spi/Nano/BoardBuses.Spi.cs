#nullable enable

using System.Runtime.CompilerServices;

namespace DeviceFramework;

// The one lock of the I2C and SPI connections, each of which adds its half of this class.
internal static partial class BoardBuses
{
    [MethodImpl(MethodImplOptions.Synchronized)]
    public static void Transfer(SpiConnection connection, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount) =>
        connection.Transfer(write, writeOffset, writeCount, read, readOffset, readCount);

    [MethodImpl(MethodImplOptions.Synchronized)]
    public static void Close(SpiConnection connection) => connection.CloseDevice();

    [MethodImpl(MethodImplOptions.Synchronized)]
    public static void Leave(SpiConnection connection) => connection.Leave();
}
