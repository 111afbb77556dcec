#nullable enable

using System;
using System.Device.Gpio;
using System.Threading;

namespace DeviceFramework;

/// <summary>Pulses on an ESP32, over nanoFramework.Hardware.Esp32.Rmt. It takes its pins and RMT channels at the first transfer that needs them.</summary>
public sealed class PulseConnection : IPulseConnection
{
    private const int LastChannel = 7;
    private const long TicksPerMicrosecond = 10;

    private readonly int _sendPin;
    private readonly int _measurePin;
    private readonly int _measureChannel = -1;
    private GpioController? _controller;
    private GpioPin? _sendLine;
    private GpioPin? _measureLine;
    private RmtSender? _sender;
    private RmtMeter? _meter;
    private bool _idleHigh;
    private int _quietMicroseconds = 10_000;
    private int _carrierHertz;
    private bool _disposed;

    /// <summary>Sends and measures on one pin, as a DHT22 needs, or does only one of the two.</summary>
    /// <param name="pin">The GPIO number.</param>
    /// <exception cref="NotSupportedException">The board is an STM32.</exception>
    public PulseConnection(int pin)
        : this(pin, pin)
    {
    }

    /// <summary>Sends on one pin and measures on another, as an HC-SR04 needs.</summary>
    /// <param name="sendPin">The GPIO number of the output.</param>
    /// <param name="measurePin">The GPIO number of the input.</param>
    /// <exception cref="NotSupportedException">The board is an STM32.</exception>
    public PulseConnection(int sendPin, int measurePin)
    {
        _sendPin = sendPin >= 0 ? sendPin : throw new ArgumentOutOfRangeException(nameof(sendPin));
        _measurePin = measurePin >= 0 ? measurePin : throw new ArgumentOutOfRangeException(nameof(measurePin));
        if (BoardFirmware.IsStm32)
        {
            throw new NotSupportedException(this + ": an STM32's firmware cannot time pulses. Use an ESP32.");
        }
    }

    /// <summary>The RMT channel that measures; unless set, the lowest free one. Set it on a chip whose lower channels only send, such as an S3 (4 to 7) or a C3 (2 or 3).</summary>
    public int MeasureChannel
    {
        get => _measureChannel;
        init => _measureChannel = value is >= 0 and <= LastChannel ? value : throw new ArgumentOutOfRangeException(nameof(MeasureChannel));
    }

    private bool IsOnePin => _sendPin == _measurePin;

    private PinMode InputMode => _idleHigh ? PinMode.InputPullUp : PinMode.InputPullDown;

    /// <inheritdoc/>
    public void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0)
    {
        PulseArguments.CheckDefaults(idleHigh, quietMicroseconds, carrierHertz);
        Close();
        _idleHigh = idleHigh;
        _quietMicroseconds = quietMicroseconds;
        _carrierHertz = carrierHertz;
    }

    /// <inheritdoc/>
    /// <remarks>The firmware runs no thread meanwhile.</remarks>
    public void SendPulses(int[] microseconds, int offset, int count)
    {
        PulseArguments.CheckTrain(microseconds, offset, count);
        OpenSender().SendTrain(microseconds, offset, count);
    }

    /// <inheritdoc/>
    /// <remarks>It needs 32 bytes of heap for each byte, and as much of the firmware's memory.</remarks>
    public void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds)
    {
        PulseArguments.CheckBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds);
        OpenSender().SendBits(buffer, offset, count, zeroNanoseconds, oneNanoseconds, periodNanoseconds);
    }

    /// <inheritdoc/>
    public int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        PulseArguments.CheckMeasurement(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);

        // The sender is opened first, since on some chips only the lowest channels can send.
        RmtSender? sender = triggerMicroseconds > 0 && !IsOnePin ? OpenSender() : null;
        RmtMeter meter = OpenMeter();
        try
        {
            if (triggerMicroseconds > 0 && IsOnePin)
            {
                TriggerAndStart(meter, triggerMicroseconds);
            }
            else
            {
                meter.Start();
                sender?.SendTrain([triggerMicroseconds], 0, 1);
            }

            return meter.Take(microseconds, offset, count, timeoutMilliseconds);
        }
        finally
        {
            meter.Stop();
        }
    }

    /// <summary>Frees the channels and the pins.</summary>
    public void Dispose()
    {
        _disposed = true;
        Close();
    }

    /// <summary>The pins, as error messages name them.</summary>
    public override string ToString() => IsOnePin ? "Pulses on GPIO " + _sendPin : "Pulses from GPIO " + _sendPin + " to GPIO " + _measurePin;

    // A pin that the RMT drives has its input turned off. So on one pin the trigger is made by hand.
    private void TriggerAndStart(RmtMeter meter, int microseconds)
    {
        // After a sleep the thread has a whole time slice. A sleep could not time the pulse: it lasts up to 10 ms more.
        Thread.Sleep(1);
        GpioPin line = _measureLine!;
        try
        {
            line.SetPinMode(PinMode.Output);
        }
        catch (Exception error)
        {
            throw NotOpened("the pin cannot be an output.", error);
        }

        try
        {
            line.Write(!_idleHigh);
            long start = DateTime.UtcNow.Ticks;
            long passed = 0;
            while (passed >= 0 && passed <= microseconds * TicksPerMicrosecond)
            {
                passed = DateTime.UtcNow.Ticks - start;
            }

            meter.Start();
        }
        finally
        {
            line.SetPinMode(InputMode);
        }
    }

    private RmtSender OpenSender()
    {
        if (_sender != null)
        {
            return _sender;
        }

        if (IsOnePin)
        {
            Close();
        }

        _sendLine ??= OpenLine(_sendPin);
        try
        {
            return _sender = new RmtSender(_sendPin, _idleHigh, _carrierHertz);
        }
        catch (Exception error)
        {
            throw NotOpened("check that the pin can be an output, and that an RMT channel is free to send.", error);
        }
    }

    private RmtMeter OpenMeter()
    {
        if (_meter != null)
        {
            return _meter;
        }

        if (IsOnePin)
        {
            Close();
        }

        _measureLine ??= OpenLine(_measurePin);
        try
        {
            return _meter = new RmtMeter(_measureChannel, _measurePin, _idleHigh, _quietMicroseconds);
        }
        catch (Exception error)
        {
            throw NotOpened("the RMT channel is taken, or cannot measure. Set MeasureChannel: 4 to 7 on an ESP32-S3, 2 or 3 on a C3.", error);
        }
    }

    // The RMT neither reserves a pin nor lets go of it, so each is also open as a GPIO pin.
    private GpioPin OpenLine(int number)
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }

        try
        {
            return (_controller ??= new GpioController()).OpenPin(number, InputMode);
        }
        catch (Exception error)
        {
            throw NotOpened("check that GPIO " + number + " exists and is free.", error);
        }
    }

    private void Close()
    {
        _sender?.Dispose();
        _sender = null;
        _meter?.Dispose();
        _meter = null;
        CloseLine(ref _sendLine);
        CloseLine(ref _measureLine);
    }

    // Disposing the controller would close every pin of the app.
    private void CloseLine(ref GpioPin? line)
    {
        if (line != null)
        {
            _controller!.ClosePin(line.PinNumber);
            line = null;
        }
    }

    private ConnectionException NotOpened(string cause, Exception error) => new(ConnectionErrorKind.Other, this + ": " + cause, error) { MayHaveLanded = false };
}
