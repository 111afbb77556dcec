using System.IO.Ports;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's one serial port, and the chip at its other end.</summary>
public sealed class NativeSerial(BoardDouble board) : INativeSerial
{
    public const string Port = "COM2";

    private const int MostBufferBytes = 16_384;

    private readonly HashSet<string> _claimed = [];
    private readonly Queue<byte> _received = [];
    private readonly byte[] _arrivals = new byte[256];

    public ISerialTarget Chip { get; set; }

    /// <summary>The wire to the board, while the port is open. With no chip, a test feeds it.</summary>
    public SimulatedSerialConnection Line { get; private set; }

    public List<byte> Sent { get; } = [];

    /// <summary>When the stop bit of the last byte that was written ends.</summary>
    public long LastBitMicroseconds { get; private set; }

    /// <summary>The frame on the wire and the mode, such as "9600 8E1 Normal".</summary>
    public string Format { get; private set; }

    /// <summary>What each write is to throw.</summary>
    public Exception Failure { get; set; }

    internal bool IsReading { get; private set; }

    public void Claim(SerialPort port)
    {
        if (!_claimed.Add(port.PortName))
        {
            throw new ArgumentException("The port has an owner.");
        }
    }

    public void Open(SerialPort port)
    {
        if (port.PortName != Port)
        {
            throw new ArgumentException("No such port.");
        }

        if (port.ReadBufferSize > MostBufferBytes)
        {
#pragma warning disable CA2201 // What the firmware throws.
            throw new OutOfMemoryException();
#pragma warning restore CA2201
        }

        int dataBits = port.DataBits;
        if (!board.IsEsp32)
        {
            // An F4 has no RS-485 mode. It refuses eight data bits with parity, and gives eight when asked for seven.
            if (port.Mode == SerialMode.RS485 || (dataBits == 8 && port.Parity != Parity.None))
            {
                throw new NotSupportedException();
            }

            dataBits = 8;
        }

        Format = $"{port.BaudRate} {dataBits}{port.Parity.ToString()[0]}{(int)port.StopBits} {port.Mode}";
        Line = Chip == null ? new SimulatedSerialConnection(board.Clock, port.BaudRate) : new SimulatedSerialConnection(Chip, port.BaudRate);
    }

    public int BytesToRead(SerialPort port)
    {
        board.SpendCall();
        for (int count; (count = Line.Read(_arrivals, 0, _arrivals.Length, 0)) > 0;)
        {
            // A full buffer drops the newest bytes, and nothing says so.
            foreach (byte value in _arrivals.Take(Math.Min(count, port.ReadBufferSize - _received.Count)))
            {
                _received.Enqueue(value);
            }
        }

        return _received.Count;
    }

    /// <summary>It gives all the bytes asked for, or times out. The time-out is counted in ticks, as a sleep is.</summary>
    public int Read(SerialPort port, byte[] buffer, int offset, int count)
    {
        IsReading = true;
        board.Sleep(port.ReadTimeout < 0 ? int.MaxValue : port.ReadTimeout, () => BytesToRead(port) >= count);
        IsReading = false;
        if (BytesToRead(port) < count)
        {
            throw new TimeoutException();
        }

        for (int i = 0; i < count; i++)
        {
            buffer[offset + i] = _received.Dequeue();
        }

        return count;
    }

    /// <summary>It returns while the UART still holds the last bytes. The chip has them at once all the same.</summary>
    public void Write(SerialPort port, byte[] buffer, int offset, int count)
    {
        if (Failure != null)
        {
            throw Failure;
        }

        if (Chip != null && Chip.Output.BaudRate != port.BaudRate)
        {
            board.Harm($"{Chip.GetType().Name} was sent bytes at {port.BaudRate} baud.");
        }

        int frameBits = 9 + (port.Parity == Parity.None ? 0 : 1) + (int)port.StopBits;
        long byteMicroseconds = frameBits * 1_000_000L / port.BaudRate;
        int unsent = board.IsEsp32 ? 129 : 2;
        board.SpendCall();
        LastBitMicroseconds = board.Clock.Microseconds + (count * byteMicroseconds);
        for (int i = 0; i < count; i++)
        {
            board.Clock.Advance(i < count - unsent ? byteMicroseconds : 0);
            Sent.Add(buffer[offset + i]);
            Chip?.CatchUp();
            Chip?.SerialReceive(buffer[offset + i]);
        }
    }

    public void Close(SerialPort port)
    {
        _claimed.Remove(port.PortName);
        if (port.PortName == Port)
        {
            Line = null;
            _received.Clear();
        }
        else if (!board.IsEsp32)
        {
            throw new ArgumentException("No such port.");
        }
    }
}
