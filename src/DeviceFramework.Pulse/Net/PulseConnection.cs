using System;

namespace DeviceFramework;

/// <summary>
/// Pulses on Linux's GPIO lines. The kernel stamps each measured edge. What is sent is timed by a busy thread, which is
/// good for widths of some hundred microseconds and up. It takes its lines at the first transfer that needs them.
/// </summary>
public sealed class PulseConnection : IPulseConnection
{
    // A sent width may be too long by this, or by a quarter of itself if that is more.
    private const int ToleranceMicroseconds = 100;

    private readonly GpioKernel _kernel;
    private readonly int _sendPin;
    private readonly int _measurePin;
    private GpioLine? _output;
    private GpioLine? _input;
    private bool _idleHigh;
    private int _quietMicroseconds = 10_000;
    private bool _disposed;

    /// <summary>Sends and measures on one pin, as a DHT22 needs, or does only one of the two.</summary>
    /// <param name="pin">The chip's number for the line: on a Raspberry Pi the GPIO number, not the header's.</param>
    /// <exception cref="NotSupportedException">The system is not Linux.</exception>
    public PulseConnection(int pin)
        : this(pin, pin)
    {
    }

    /// <summary>Sends on one pin and measures on another, as an HC-SR04 needs.</summary>
    /// <param name="sendPin">The chip's number for the output.</param>
    /// <param name="measurePin">The chip's number for the input.</param>
    /// <exception cref="NotSupportedException">The system is not Linux.</exception>
    public PulseConnection(int sendPin, int measurePin)
        : this(sendPin, measurePin, new GpioKernel())
    {
        if (!OperatingSystem.IsLinux())
        {
            string system = OperatingSystem.IsWindows() ? "Windows" : OperatingSystem.IsMacOS() ? "macOS" : "this system";
            throw new PlatformNotSupportedException($"{this}: {system} cannot time pulses. Use a Linux board or an ESP32.");
        }
    }

    internal PulseConnection(int sendPin, int measurePin, GpioKernel kernel)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(sendPin);
        ArgumentOutOfRangeException.ThrowIfNegative(measurePin);
        _sendPin = sendPin;
        _measurePin = measurePin;
        _kernel = kernel;
    }

    /// <summary>The device file of the GPIO chip that has the pins: /dev/gpiochip0 unless set.</summary>
    public string Chip
    {
        get;
        init
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(value, nameof(Chip));
            field = value;
        }
    } = "/dev/gpiochip0";

    private bool IsOnePin => _sendPin == _measurePin;

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">There is a carrier.</exception>
    public void UseDefaults(bool idleHigh = false, int quietMicroseconds = 10_000, int carrierHertz = 0)
    {
        PulseArguments.CheckDefaults(idleHigh, quietMicroseconds, carrierHertz);
        if (carrierHertz != 0)
        {
            throw new NotSupportedException($"{this}: Linux cannot put a carrier on a GPIO line. Use the kernel's gpio-ir-tx driver, or an ESP32.");
        }

        Close();
        _idleHigh = idleHigh;
        _quietMicroseconds = quietMicroseconds;
    }

    /// <inheritdoc/>
    /// <remarks>It fails with a time-out if the thread is held up, so that a width is too long by over 100 µs and over a quarter.</remarks>
    public void SendPulses(int[] microseconds, int offset, int count)
    {
        PulseArguments.CheckTrain(microseconds, offset, count);
        GpioLine line = OpenOutput();
        if (count == 0)
        {
            return;
        }

        line.Write(!_idleHigh);
        long start = _kernel.Nanoseconds;
        for (int i = 0; i < count; i++)
        {
            int width = microseconds[offset + i];
            SpinUntil(start + (width * 1000L));
            bool isPulseNext = i % 2 == 1 && i + 1 < count;
            line.Write(isPulseNext != _idleHigh);

            long end = _kernel.Nanoseconds;
            long sent = (end - start) / 1000;
            bool isLastGap = i % 2 == 1 && !isPulseNext;
            if (!isLastGap && sent - width > Math.Max(ToleranceMicroseconds, width / 4))
            {
                line.Write(_idleHigh);
                throw new ConnectionException(ConnectionErrorKind.Timeout, $"{this}: the thread was held up, and a width of {width} µs lasted {sent} µs.");
            }

            start = end;
        }
    }

    /// <summary>Linux cannot do this on a GPIO line.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public void SendPulseBits(byte[] buffer, int offset, int count, int zeroNanoseconds, int oneNanoseconds, int periodNanoseconds) =>
        throw new NotSupportedException($"{this}: Linux cannot time bits on a GPIO line. Drive the chip from SPI, or use an ESP32.");

    /// <inheritdoc/>
    public int MeasurePulses(int triggerMicroseconds, int[] microseconds, int offset, int count, int timeoutMilliseconds)
    {
        PulseArguments.CheckMeasurement(triggerMicroseconds, microseconds, offset, count, timeoutMilliseconds);
        GpioLine input = OpenInput();
        long start = _kernel.Nanoseconds;
        if (triggerMicroseconds > 0)
        {
            start = IsOnePin ? TriggerOnInput(input, triggerMicroseconds) : TriggerOnOutput(OpenOutput(), triggerMicroseconds);
        }

        long deadline = _kernel.Nanoseconds + (timeoutMilliseconds * 1_000_000L);

        // The kernel still holds the edges that came between measurements.
        GpioLine.Edge? first;
        do
        {
            first = input.ReadEdge(deadline);
        }
        while (first is { } edge && edge.Nanoseconds <= deadline && (edge.Nanoseconds < start || edge.High == _idleHigh));

        return first == null ? 0 : ReadTrain(input, first.Value, microseconds.AsSpan(offset, count), deadline);
    }

    /// <summary>Frees the lines.</summary>
    public void Dispose()
    {
        _disposed = true;
        Close();
    }

    /// <summary>The pins, as error messages name them.</summary>
    public override string ToString() => IsOnePin ? $"Pulses on GPIO {_sendPin}" : $"Pulses from GPIO {_sendPin} to GPIO {_measurePin}";

    private int ReadTrain(GpioLine input, GpioLine.Edge last, Span<int> microseconds, long deadline)
    {
        long quiet = _quietMicroseconds * 1000L;
        int kept = 0;
        while (kept < microseconds.Length && input.ReadEdge(last.Nanoseconds + quiet) is { } edge && edge.Nanoseconds - last.Nanoseconds < quiet)
        {
            if (edge.Nanoseconds > deadline)
            {
                return 0;
            }

            if (edge.High == last.High || edge.Number != last.Number + 1)
            {
                throw new ConnectionException(ConnectionErrorKind.Other, $"{this}: edges came faster than the kernel could follow, and some were lost.");
            }

            microseconds[kept++] = (int)((edge.Nanoseconds - last.Nanoseconds + 500) / 1000);
            last = edge;
        }

        return kept;
    }

    // Each of the two triggers returns a moment before which no answer can have begun.
    private long TriggerOnOutput(GpioLine line, int microseconds)
    {
        long start = _kernel.Nanoseconds;
        line.Write(!_idleHigh);
        SpinUntil(_kernel.Nanoseconds + (microseconds * 1000L));
        line.Write(_idleHigh);
        return start;
    }

    private long TriggerOnInput(GpioLine line, int microseconds)
    {
        byte[] release = GpioLine.AsInput(_idleHigh);
        line.Configure(GpioLine.AsOutput(!_idleHigh));
        long end = _kernel.Nanoseconds + (microseconds * 1000L);
        SpinUntil(end);
        line.Configure(release);
        return end;
    }

    // A sleep can last a millisecond or more too long.
    private void SpinUntil(long nanoseconds)
    {
        while (_kernel.Nanoseconds < nanoseconds)
        {
        }
    }

    private GpioLine OpenOutput() => _output ??= Open(_sendPin, GpioLine.AsOutput(_idleHigh));

    private GpioLine OpenInput() => _input ??= Open(_measurePin, GpioLine.AsInput(_idleHigh));

    private GpioLine Open(int pin, byte[] config)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (IsOnePin)
        {
            Close();
        }

        return new GpioLine(_kernel, Chip, pin, config, ToString());
    }

    private void Close()
    {
        _output?.Dispose();
        _output = null;
        _input?.Dispose();
        _input = null;
    }
}
