#nullable enable

using System;
using System.IO.Ports;

namespace DeviceFramework;

/// <summary>A serial port or an RS-485 line, over nanoFramework.System.IO.Ports. It opens at the first transfer.</summary>
public sealed class SerialConnection : ISerialConnection
{
    private const int Unset = -1;
    private const int DefaultBaudRate = 9600;

    private readonly string _portName;
    private readonly bool _portWasGiven;
    private readonly Parity _parity;
    private readonly StopBits _stopBits;
    private readonly int _timeoutMilliseconds = 3000;
    private readonly int _receiveBufferBytes = 1024;
    private SerialPort? _port;
    private int _baudRate = Unset;
    private bool _ready;
    private bool _disposed;

    /// <summary>Names a port, with eight data bits. On ESP32, give the pins their functions before the first transfer.</summary>
    /// <param name="portName">Such as COM2.</param>
    /// <param name="baudRate">Left out, it is the driver's.</param>
    /// <param name="parity">The parity bit.</param>
    /// <param name="stopBits">The stop bits.</param>
    public SerialConnection(string portName, int baudRate = Unset, Parity parity = Parity.None, StopBits stopBits = StopBits.One)
    {
        _portName = portName ?? throw new ArgumentNullException(nameof(portName));
        _parity = parity;
        _stopBits = stopBits;
        UseDefaults(baudRate);
    }

    /// <summary>Takes over a port, open or not, with the line settings that it has.</summary>
    public SerialConnection(SerialPort port)
        : this(port.PortName, port.BaudRate, port.Parity, port.StopBits)
    {
        _port = port;
        _portWasGiven = true;
        if (port.IsOpen || port.ReadBufferSize != BoardSerialPorts.DefaultBufferBytes)
        {
            _receiveBufferBytes = port.ReadBufferSize;
        }
    }

    /// <summary>How long a write, or a read that is given no time-out, may take: 3,000 unless set.</summary>
    public int TimeoutMilliseconds
    {
        get => _timeoutMilliseconds;
        init => _timeoutMilliseconds = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(TimeoutMilliseconds));
    }

    /// <summary>How many unread bytes the port holds: 1,024 unless set. Those that come after them are lost.</summary>
    /// <remarks>They take the firmware's own memory, not the app's heap. A port that was open already keeps its size.</remarks>
    public int ReceiveBufferBytes
    {
        get => _receiveBufferBytes;
        init => _receiveBufferBytes = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(ReceiveBufferBytes));
    }

    /// <summary>How many reads found the receive buffer full, so that bytes may have been lost. The firmware does not say.</summary>
    public int Overruns { get; private set; }

    /// <summary>An RS-485 transceiver's DE pin, high during a write. It stays the app's to dispose.</summary>
    /// <remarks>It falls after the last bit: on STM32 up to 3 ms after, and later if another thread is busy. <see cref="TransmitEnableOnRts"/> is exact.</remarks>
    public IOutputPin? TransmitEnable { get; init; }

    /// <summary>Whether the UART drives its RTS pin as an RS-485 transceiver's DE.</summary>
    public bool TransmitEnableOnRts { get; init; }

    /// <inheritdoc/>
    public void UseDefaults(int baudRate = DefaultBaudRate)
    {
        if (_baudRate == Unset)
        {
            _baudRate = baudRate is Unset or > 0 ? baudRate : throw new ArgumentOutOfRangeException(nameof(baudRate));
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count)
    {
        int read = Read(buffer, offset, count, _timeoutMilliseconds);
        return read != 0 || count == 0
            ? read
            : throw new ConnectionException(ConnectionErrorKind.Timeout, this + ": nothing was received in " + _timeoutMilliseconds + " ms.") { MayHaveLanded = false };
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds));
        }

        SerialPort port = Prepare(buffer, offset, count);
        try
        {
            // The firmware waits for every byte asked for, so ask for those that are there, or wait for one.
            int waiting = port.BytesToRead;
            if (count == 0 || (waiting | timeoutMilliseconds) == 0)
            {
                return 0;
            }

            if (waiting == 0)
            {
                port.ReadTimeout = BoardSerialPorts.WholeTimeout(timeoutMilliseconds);
                waiting = 1;
            }
            else if (waiting >= _receiveBufferBytes)
            {
                Overruns++;
            }

            return port.Read(buffer, offset, waiting < count ? waiting : count);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error)
        {
            throw Failed(error);
        }
    }

    /// <inheritdoc/>
    public void Write(byte[] buffer, int offset, int count)
    {
        SerialPort port = Prepare(buffer, offset, count);
        if (count == 0)
        {
            return;
        }

        try
        {
            if (TransmitEnable == null)
            {
                port.Write(buffer, offset, count);
            }
            else
            {
                TransmitEnable.Write(true);
                port.Write(buffer, offset, count);
                BoardSerialPorts.AwaitLastBit(port, count);
            }
        }
        catch (Exception error)
        {
            throw Failed(error);
        }
        finally
        {
            TransmitEnable?.Write(false);
        }
    }

    /// <inheritdoc/>
    /// <remarks>A board's UART cannot go away, so it stays open, and only drops what it has received.</remarks>
    public void Reopen()
    {
        byte[] stale = new byte[32];
        for (int left = Prepare(stale, 0, 0).BytesToRead; left > 0; left -= stale.Length)
        {
            _ = Read(stale, 0, stale.Length, 0);
        }
    }

    /// <summary>Closes the port.</summary>
    public void Dispose()
    {
        _disposed = true;
        _ready = false;
        ClosePort();
    }

    /// <summary>The port's name, as error messages give it.</summary>
    public override string ToString() => "Serial port " + _portName;

    private SerialPort Prepare(byte[] buffer, int offset, int count)
    {
        // The firmware does not check for null or negative values.
        if (buffer == null || (offset | count) < 0 || count > buffer.Length - offset)
        {
            throw new ArgumentOutOfRangeException(nameof(count));
        }

        return _ready ? _port! : Open();
    }

    private SerialPort Open()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        UseDefaults();
        try
        {
            TransmitEnable?.Write(false);
            try
            {
                OpenPort(0);
            }
            catch (NotSupportedException)
            {
                if (_parity == Parity.None || TransmitEnableOnRts || _port!.DataBits != 8)
                {
                    throw;
                }

                // STM32F4 firmware refuses parity with eight data bits, and sets exactly that frame when asked for seven.
                OpenPort(7);
            }
        }
        catch (Exception error)
        {
            if (!_portWasGiven)
            {
                ClosePort();
            }

            throw new ConnectionException(ConnectionErrorKind.Other, this + Advise(error), error) { MayHaveLanded = false };
        }

        _ready = true;
        return _port!;
    }

    // With 0 for dataBits, the port keeps those that it has.
    private void OpenPort(int dataBits)
    {
        if (!_portWasGiven)
        {
            // Closing frees the buffer that a failed attempt has taken.
            ClosePort();
            _port = new SerialPort(_portName, _baudRate, _parity, 8, _stopBits);
        }

        SerialPort port = _port!;
        port.WriteTimeout = _timeoutMilliseconds;
        if (dataBits != 0)
        {
            port.DataBits = dataBits;
        }

        if (TransmitEnableOnRts)
        {
            port.Mode = SerialMode.RS485;
        }

        if (!port.IsOpen)
        {
            port.ReadBufferSize = _receiveBufferBytes;
            port.Open();
        }
    }

    private void ClosePort()
    {
        BoardSerialPorts.Close(_port);
        _port = null;
    }

    private string Advise(Exception error) =>
        error is OutOfMemoryException ? ": the firmware has no room for " + _receiveBufferBytes + " bytes. Set ReceiveBufferBytes lower."
        : error is not NotSupportedException ? ": check its name and pins, and that nothing else has it open."
        : TransmitEnableOnRts ? ": this chip has no RS-485 mode. Give TransmitEnable a pin instead."
        : ": the firmware does not support these line settings.";

    private Exception Failed(Exception error) => _disposed
        ? new ObjectDisposedException(ToString())
        : new ConnectionException(error is TimeoutException ? ConnectionErrorKind.Timeout : ConnectionErrorKind.Other, this + ": the transfer failed.", error);
}
