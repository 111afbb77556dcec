using System;
using System.Diagnostics;
using System.IO;
using System.IO.Ports;
using System.Threading;

namespace DeviceFramework;

/// <summary>
/// A UART as the master. Each character is one pulse: its start bit and zeros pull the wire low, and its echo shows
/// whether a chip kept the wire low for longer.
/// </summary>
internal sealed class WireMaster(string portName, int timeoutMilliseconds) : OneWireMaster, IDisposable
{
    // Low for five bits of 104 microseconds. A presence pulse then clears some of the other bits, but never the last.
    private const int ResetBaudRate = 9600;
    private const byte ResetPulse = 0xF0;

    // Low for 8.7 or 78 microseconds.
    private const int SlotBaudRate = 115_200;
    private const byte OneSlot = 0xFF;
    private const byte ZeroSlot = 0x00;

    // So many slots go out before their echo is read. Any adapter's buffer holds them.
    private const int BytesAtOnce = 8;

    private readonly SerialPort _port = new(portName, ResetBaudRate) { ReadTimeout = timeoutMilliseconds, WriteTimeout = timeoutMilliseconds };
    private bool _disposed;

    public override bool Reset()
    {
        Open();
        byte[] pulse = [ResetPulse];
        Exchange(pulse, ResetBaudRate);
        if (pulse[0] == 0)
        {
            throw new ConnectionException(ConnectionErrorKind.Other, $"{this}: the wire is held low. Check for a short circuit, and the pull-up resistor.") { MayHaveLanded = false };
        }

        return pulse[0] != ResetPulse;
    }

    public override bool TouchBit(bool bit)
    {
        byte[] slot = [bit ? OneSlot : ZeroSlot];
        Exchange(slot, SlotBaudRate);
        return slot[0] == OneSlot;
    }

    public override void TouchBytes(byte[] bytes)
    {
        for (int done = 0; done < bytes.Length; done += BytesAtOnce)
        {
            Span<byte> piece = bytes.AsSpan(done, Math.Min(BytesAtOnce, bytes.Length - done));
            byte[] slots = new byte[piece.Length * 8];
            for (int i = 0; i < slots.Length; i++)
            {
                slots[i] = ((piece[i / 8] >> (i % 8)) & 1) != 0 ? OneSlot : ZeroSlot;
            }

            Exchange(slots, SlotBaudRate);
            piece.Clear();
            for (int i = 0; i < slots.Length; i++)
            {
                piece[i / 8] |= (byte)(slots[i] == OneSlot ? 1 << (i % 8) : 0);
            }
        }
    }

    public override void Close()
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

    public void Dispose()
    {
        _disposed = true;
        Close();
    }

    public override string ToString() => $"1-Wire on {portName}";

    private void Open()
    {
        ObjectDisposedException.ThrowIf(_disposed, typeof(OneWireBus));
        try
        {
            if (!_port.IsOpen)
            {
                _port.Open();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Close();
            throw SerialAdvice.ExplainOpening(error, _port);
        }
    }

    // Replaces the characters with their echo.
    private void Exchange(byte[] characters, int baudRate)
    {
        ObjectDisposedException.ThrowIf(_disposed, typeof(OneWireBus));
        bool isReset = baudRate == ResetBaudRate;
        try
        {
            if (_port.BaudRate != baudRate)
            {
                _port.BaudRate = baudRate;
            }

            if (isReset)
            {
                // A chip that is plugged in gives a presence pulse of its own, which arrives as a character.
                _port.DiscardInBuffer();
            }

            _port.Write(characters, 0, characters.Length);
            ReadEcho(characters);
        }
        catch (TimeoutException error)
        {
            // A late echo must not be taken for that of the next pulse.
            Close();
            string message = $"{this}: no echo came in {timeoutMilliseconds} ms. Check that both RX and TX are joined to the wire, and that it is not held low.";
            throw new ConnectionException(ConnectionErrorKind.Timeout, message, error) { MayHaveLanded = !isReset };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException)
        {
            Close();
            throw new ConnectionException(ConnectionErrorKind.Disconnected, $"{this}: the port is gone ({error.Message.TrimEnd('.')}).", error) { MayHaveLanded = !isReset };
        }
    }

    // On Unix a SerialPort.Read on a port that has gone looks like silence, so this reads only what is there.
    private void ReadEcho(byte[] characters)
    {
        long start = Stopwatch.GetTimestamp();
        for (int done = 0; done < characters.Length;)
        {
            bool isLate = Stopwatch.GetElapsedTime(start).TotalMilliseconds > timeoutMilliseconds;
            int waiting = _port.BytesToRead;
            if (waiting > 0)
            {
                done += _port.Read(characters, done, Math.Min(waiting, characters.Length - done));
            }
            else if (waiting < 0)
            {
                throw new IOException("The line has hung up.");
            }
            else if (isLate)
            {
                throw new TimeoutException();
            }
            else
            {
                Thread.Sleep(1);
            }
        }
    }
}
