#nullable enable

using System;
using System.Device.I2c;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

// The one lock of the I2C and SPI connections, each of which adds its half of this class. The firmware has no lock for
// a bus, other threads run during a long transfer, and on an STM32 either kind of bus may close the other's devices.
// A synchronized method costs the interpreter far less than a lock statement.
// They are instance methods so that a held SPI frame can keep the same lock, which it cannot do for static ones.
internal sealed partial class BoardBuses
{
    // STM32 firmware keeps each length in a byte, and reports what is left of a longer transfer as a success.
    private const int Stm32MaxI2cLength = byte.MaxValue;

    [MethodImpl(MethodImplOptions.Synchronized)]
    public static BoardBuses ForI2c() => (BoardBuses)(BoardDma.BusLock ??= new BoardBuses());

#pragma warning disable CA1822 // These lock the instance.

    // What seldom runs is in other methods, because the interpreter sets up every local of a method at each call.
    [MethodImpl(MethodImplOptions.Synchronized)]
    public bool Transfer(I2cConnection connection, byte[]? write, int writeOffset, int writeCount, byte[]? read, int readOffset, int readCount, bool mayRefuse)
    {
        if ((writeCount | readCount) > Stm32MaxI2cLength)
        {
            connection.CheckLength(writeCount, readCount);
        }

        I2cDevice device = connection.Device ?? connection.Open();
        try
        {
            I2cTransferStatus status = device.WriteRead(
                new SpanByte(write, writeOffset, writeCount),
                (writeCount | readCount) == 0 ? new SpanByte(new byte[1], 0, 1) : new SpanByte(read, readOffset, readCount)).Status;
            return status == I2cTransferStatus.FullTransfer || connection.Fail(status, writeCount, mayRefuse);
        }
        catch (InvalidOperationException error)
        {
            // On ESP32, a device that failed to open removes the bus's driver when it is collected.
            connection.Close();
            throw new ConnectionException(ConnectionErrorKind.Other, connection + ": the bus had been closed.", error) { MayHaveLanded = false };
        }
    }

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Close(I2cConnection connection) => connection.Close();

    [MethodImpl(MethodImplOptions.Synchronized)]
    public void Adopt(I2cConnection connection, I2cDevice device) => connection.Adopt(device);
}
