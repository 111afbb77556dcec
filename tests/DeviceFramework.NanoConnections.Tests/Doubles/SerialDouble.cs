using System.Collections;
using DeviceFramework.NanoConnections.Tests;

// A double of the public shape of nanoFramework.System.IO.Ports 1.1.139, as far as it is used.
namespace System.IO.Ports;

public enum Parity { None, Odd, Even }

public enum StopBits { One = 1, Two }

public enum SerialMode { Normal, RS485 }

public sealed class SerialPort(string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One) : IDisposable
{
    /// <summary>Bytes that have arrived.</summary>
    public readonly ArrayList Received = [];

    /// <summary>Bytes that arrive while a read waits.</summary>
    public readonly ArrayList Coming = [];

    public string PortName { get; } = portName;

    public int BaudRate { get; } = baudRate;

    public Parity Parity { get; } = parity;

    public int DataBits { get; } = dataBits;

    public StopBits StopBits { get; } = stopBits;

    public SerialMode Mode { get; set; }

    public int ReadTimeout { get; set; } = -1;

    public int WriteTimeout { get; set; } = -1;

    public bool IsOpen { get; private set; }

    public int BytesToRead => Received.Count;

    public void Open()
    {
        BoardDouble.Current.Open();
        IsOpen = IsOpen ? throw new InvalidOperationException() : true;
    }

    /// <summary>Like the firmware, it gives all the bytes asked for or times out.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        while (Received.Count < count && Coming.Count > 0)
        {
            Received.Add(Coming[0]);
            Coming.RemoveAt(0);
        }

        if (Received.Count < count)
        {
            BoardDouble.Current.Log.Add("waited " + ReadTimeout);
            throw new TimeoutException();
        }

        for (int i = 0; i < count; i++)
        {
            buffer[offset + i] = (byte)Received[0];
            Received.RemoveAt(0);
        }

        return count;
    }

    public void Write(byte[] buffer, int offset, int count) =>
        BoardDouble.Current.Transfer(PortName + " " + BaudRate + (Mode == SerialMode.RS485 ? " RS485" : ""), new SpanByte(buffer, offset, count), default);

    public void Dispose()
    {
        BoardDouble.Current.OpenObjects -= IsOpen ? 1 : 0;
        IsOpen = false;
    }
}
