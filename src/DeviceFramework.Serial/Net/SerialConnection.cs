using System;
using System.IO;
using System.IO.Ports;
using System.Threading;

namespace DeviceFramework;

/// <summary>A serial port or an RS-485 line, over System.IO.Ports. It opens at the first transfer.</summary>
public sealed class SerialConnection : StreamConnectionBase, ISerialConnection
{
    private const int Unset = -1;
    private const int DefaultBaudRate = 9600;

    private readonly SerialPort _port;
    private bool _hasBaudRate;

    /// <summary>Names a port, with eight data bits.</summary>
    /// <param name="portName">Such as /dev/ttyUSB0 or COM3. A name under /dev/serial/by-id survives replugging.</param>
    /// <param name="baudRate">Left out, it is the driver's.</param>
    /// <param name="parity">The parity bit.</param>
    /// <param name="stopBits">The stop bits.</param>
    public SerialConnection(string portName, int baudRate = Unset, Parity parity = Parity.None, StopBits stopBits = StopBits.One)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(portName);
        _hasBaudRate = baudRate != Unset;
        if (_hasBaudRate)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(baudRate);
        }

        _port = new SerialPort(portName, _hasBaudRate ? baudRate : DefaultBaudRate, parity, 8, stopBits);
    }

    /// <summary>Takes over a port, open or not, with the line settings that it has.</summary>
    public SerialConnection(SerialPort port)
    {
        _port = port ?? throw new ArgumentNullException(nameof(port));
        _hasBaudRate = true;
    }

    /// <summary>An RS-485 transceiver's DE pin: high from before a write until its last bit has left. It stays the app's to dispose.</summary>
    public IOutputPin? TransmitEnable { get; init; }

    /// <summary>Whether the port's RTS line is asserted during a write, as an RS-485 transceiver's DE.</summary>
    public bool TransmitEnableOnRts { get; init; }

    /// <inheritdoc/>
    public void UseDefaults(int baudRate = DefaultBaudRate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(baudRate);
        if (!_hasBaudRate)
        {
            _port.BaudRate = baudRate;
            _hasBaudRate = true;
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"Serial port {_port.PortName}";

    /// <inheritdoc/>
    protected override void OpenLink()
    {
        _port.ReadTimeout = _port.WriteTimeout = TimeoutMilliseconds;
        try
        {
            if (!_port.IsOpen)
            {
                _port.Open();
            }

            Drive(false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException && error is not ConnectionException)
        {
            CloseLink();
            throw SerialAdvice.ExplainOpening(error, _port);
        }
    }

    /// <inheritdoc/>
    protected override void CloseLink()
    {
        try
        {
            _port.Close();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An unplugged adapter cannot be flushed, and its handle is released all the same.
        }
    }

    /// <inheritdoc/>
    protected override int ReadLink(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        // On Unix a SerialPort.Read that times out can swallow bytes that arrive at that moment, and one on a
        // port that has gone looks like silence. So read only what is there. The library polls at this rate too.
        int waiting = Waiting();
        if (waiting == 0 && timeoutMilliseconds > 0)
        {
            Thread.Sleep(1);
            waiting = Waiting();
        }

        return waiting == 0 ? 0 : _port.Read(buffer, offset, Math.Min(count, waiting));
    }

    /// <inheritdoc/>
    protected override void WriteLink(byte[] buffer, int offset, int count)
    {
        _ = Waiting();
        try
        {
            Drive(true);
            _port.Write(buffer, offset, count);
            if (TransmitEnable != null || TransmitEnableOnRts)
            {
                _port.BaseStream.Flush();
            }
        }
        finally
        {
            Drive(false);
        }
    }

    /// <inheritdoc/>
    protected override ConnectionException? Explain(Exception failure) => failure switch
    {
        TimeoutException => new(ConnectionErrorKind.Timeout, $"{this}: a transfer did not finish in {TimeoutMilliseconds} ms. Check flow control.", failure),
        IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException =>
            new(ConnectionErrorKind.Disconnected, $"{this}: the port is gone ({failure.Message.TrimEnd('.')}).", failure),
        _ => null,
    };

    // On Unix the count is -1 once the line has hung up.
    private int Waiting() => _port.BytesToRead is >= 0 and int count
        ? count
        : throw new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: the port is gone. Check its cable.") { MayHaveLanded = false };

    private void Drive(bool transmitting)
    {
        TransmitEnable?.Write(transmitting);
        if (TransmitEnableOnRts)
        {
            _port.RtsEnable = transmitting;
        }
    }
}
