// A double of the managed half of nanoFramework.System.IO.Ports 1.1.139, as far as it is used.
namespace System.IO.Ports;

public enum Parity { None, Odd, Even }

public enum StopBits { One = 1, Two }

public enum SerialMode { Normal, RS485 }

/// <summary>The half that is in the firmware, and the package's list of the ports that have an owner.</summary>
public interface INativeSerial
{
    void Claim(SerialPort port);

    void Open(SerialPort port);

    int BytesToRead(SerialPort port);

    int Read(SerialPort port, byte[] buffer, int offset, int count);

    void Write(SerialPort port, byte[] buffer, int offset, int count);

    void Close(SerialPort port);
}

public sealed class SerialPort : IDisposable
{
    private readonly INativeSerial _native = Native;
    private int _bufferSize = 256;
    private bool _isDisposed;

    public SerialPort(string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One)
    {
        PortName = portName;
        BaudRate = baudRate;
        Parity = parity;
        DataBits = dataBits;
        StopBits = stopBits;
        _native.Claim(this);
    }

    public static INativeSerial Native { get; set; }

    public string PortName { get; }

    public int BaudRate { get; }

    public Parity Parity { get; }

    public int DataBits { get; set; }

    public StopBits StopBits { get; }

    public SerialMode Mode { get; set; }

    public int ReadTimeout { get; set; } = -1;

    public int WriteTimeout { get; set; } = -1;

    public int ReadBufferSize
    {
        get => _bufferSize;
        set => _bufferSize = IsOpen ? throw new InvalidOperationException() : value;
    }

    public bool IsOpen { get; private set; }

    public int BytesToRead => _native.BytesToRead(this);

    public void Open()
    {
        if (IsOpen)
        {
            throw new InvalidOperationException();
        }

        _native.Open(this);
        IsOpen = true;
    }

    public int Read(byte[] buffer, int offset, int count) => _native.Read(this, buffer, offset, count);

    public void Write(byte[] buffer, int offset, int count) => _native.Write(this, buffer, offset, count);

    public void Dispose()
    {
        if (!_isDisposed)
        {
            IsOpen = false;
            _native.Close(this);
            _isDisposed = true;
        }
    }
}
