using System;
#if I2C
using System.Device.I2c;
#endif
using System.IO;
using System.Threading;
using DeviceFramework.Drivers;

namespace DeviceFramework.Benchmarks;

/// <summary>
/// The baseline: a BME280 in normal mode, bound to its bus by hand. A reading is one method, with the driver's
/// arithmetic and its checks of the transfer and the data, so what the two differ by is the cost of the layers.
/// </summary>
internal sealed class FlatBme280
{
#if I2C
    private readonly I2cDevice _bus = new(new I2cConnectionSettings(1, 0x76, I2cBusSpeed.FastMode));
#else
    private readonly MemoryBus _bus = new();
#endif
    private readonly byte[] _dataAddress = [0xF7];
    private readonly byte[] _data = new byte[8];
    private readonly double _t1, _t2, _t3, _p1, _p2, _p3, _p4, _p5, _p6, _p7, _p8, _p9, _h1, _h2, _h3, _h4, _h5, _h6;

    public FlatBme280()
    {
        byte[] c = Exchange([0x88], 26), h = Exchange([0xE1], 7);
        _t1 = BitConverter.ToUInt16(c, 0) * 16;
        _t2 = BitConverter.ToInt16(c, 2) / 16384.0;
        _t3 = BitConverter.ToInt16(c, 4) / 131072.0 / 131072;
        _p1 = BitConverter.ToUInt16(c, 6) / 6250.0;
        _p2 = BitConverter.ToInt16(c, 8) * _p1 / 1048576 / 32768;
        _p3 = BitConverter.ToInt16(c, 10) * _p1 / 1048576 / 1048576 / 32768;
        _p4 = 1048576 - (BitConverter.ToInt16(c, 12) * 16);
        _p5 = BitConverter.ToInt16(c, 14) / 16384.0;
        _p6 = BitConverter.ToInt16(c, 16) / 2147483648.0;
        _p7 = BitConverter.ToInt16(c, 18) / 16.0;
        _p8 = 1 + (BitConverter.ToInt16(c, 20) / 524288.0);
        _p9 = BitConverter.ToInt16(c, 22) / 2147483648.0 / 16;
        _h1 = c[25] / 524288.0;
        _h2 = BitConverter.ToInt16(h, 0) / 65536.0;
        _h4 = (((sbyte)h[3] << 4) | (h[4] & 15)) * 64;
        _h5 = (((sbyte)h[5] << 4) | (h[4] >> 4)) / 16384.0;
        _h6 = _h2 * (sbyte)h[6] / 67108864;
        _h3 = _h6 * h[2] / 67108864;
        Exchange([0xF2, 0b001], 0);
        Exchange([0xF4, 0b001_001_11], 0);
        Thread.Sleep(10);
    }

    public Bme280.Reading Read()
    {
        byte[] data = _data;
#if I2C
        if (_bus.WriteRead(new SpanByte(_dataAddress), new SpanByte(data)).Status != I2cTransferStatus.FullTransfer)
        {
            throw new IOException("The transfer failed.");
        }
#else
        _bus.WriteRead(_dataAddress, 0, 1, data, 0, 8);
#endif
        int rawP = (data[0] << 12) | (data[1] << 4) | (data[2] >> 4);
        int rawT = (data[3] << 12) | (data[4] << 4) | (data[5] >> 4);
        int rawH = (data[6] << 8) | data[7];
        if (rawT == 0 || rawT == 0xFFFFF || (rawT == 0x80000 && rawP == 0x80000) || (rawH == 0x8000 && Exchange([0xF2], 1)[0] != 1))
        {
            throw new IOException("No measurement.");
        }

        double t = rawT - _t1;
        t *= _t2 + (t * _t3);
        double p = t - 128000;
        p = (_p4 - rawP - (p * (_p5 + (p * _p6)))) / (_p1 + (p * (_p2 + (p * _p3))));
        double h = t - 76800;
        h = (rawH - _h4 - (_h5 * h)) * (_h2 + (h * (_h6 + (h * _h3))));
        h *= 1 - (_h1 * h);
        return new Bme280.Reading(t / 5120, _p7 + (p * (_p8 + (p * _p9))), h < 0 ? 0 : h > 100 ? 100 : h);
    }

    private byte[] Exchange(byte[] write, int readCount)
    {
        byte[] read = new byte[readCount];
#if I2C
        if (_bus.WriteRead(write, read).Status != I2cTransferStatus.FullTransfer)
        {
            throw new IOException("The transfer failed.");
        }
#else
        _bus.Write(write, 0, write.Length);
        _bus.WriteRead(write, 0, 1, read, 0, readCount);
#endif
        return read;
    }
}
