using System.IO.Ports;
using System.Runtime.InteropServices;
using System.Text;

namespace DeviceFramework.BoardProtocol;

/// <summary>The serial port that a board's debugger listens on.</summary>
public interface IBoardPort : IDisposable
{
    int BaudRate { get; set; }

    /// <summary>Returns what has come, or 0 after a short wait.</summary>
    int Read(byte[] buffer);

    void Write(byte[] bytes);
}

public interface IBoardPorts
{
    IReadOnlyList<string> List();

    /// <summary>Whether this user may open it. It is not opened, because that resets many boards.</summary>
    bool IsPermitted(string name);

    /// <summary>Throws as <see cref="SerialPort.Open"/> does.</summary>
    IBoardPort Open(string name, int baudRate);
}

public sealed class SerialBoardPorts : IBoardPorts
{
    private const int ReadAndWrite = 6;

    public IReadOnlyList<string> List() => [.. SerialPort.GetPortNames().Distinct().Order(StringComparer.Ordinal)];

    public bool IsPermitted(string name) => OperatingSystem.IsWindows() || Access(Encoding.UTF8.GetBytes($"{name}\0"), ReadAndWrite) == 0;

    public IBoardPort Open(string name, int baudRate)
    {
        try
        {
            // Linux raises DTR and RTS on opening, and dropping one after the other resets an ESP32. nf-debugger keeps them up too.
            return new Port(name, baudRate, raiseModemLines: OperatingSystem.IsLinux());
        }
        catch (IOException) when (OperatingSystem.IsLinux())
        {
            // A pseudo-terminal has no modem lines.
            return new Port(name, baudRate, raiseModemLines: false);
        }
    }

    [DllImport("libc", EntryPoint = "access")]
    private static extern int Access(byte[] path, int mode);

    private sealed class Port : IBoardPort
    {
        private readonly SerialPort _port;

        public Port(string name, int baudRate, bool raiseModemLines)
        {
            _port = new SerialPort(name, baudRate)
            {
                DtrEnable = raiseModemLines,
                RtsEnable = raiseModemLines,
                ReadBufferSize = 64 * 1024,
                ReadTimeout = 100,
                WriteTimeout = 5000,
            };
            _port.Open();
        }

        public int BaudRate
        {
            get => _port.BaudRate;
            set => _port.BaudRate = value;
        }

        public int Read(byte[] buffer)
        {
            try
            {
                return _port.Read(buffer, 0, buffer.Length);
            }
            catch (TimeoutException)
            {
                // On Unix, reads of an unplugged port only time out. Asking for the count fails.
                _ = _port.BytesToRead;
                return 0;
            }
        }

        public void Write(byte[] bytes) => _port.Write(bytes, 0, bytes.Length);

        public void Dispose() => _port.Dispose();
    }
}
