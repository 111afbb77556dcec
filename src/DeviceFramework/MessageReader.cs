using System;

namespace DeviceFramework;

/// <summary>
/// Cuts a stream into whole messages, with a bounded buffer, a deadline and resynchronisation after garbage.
/// Generated code derives from it.
/// </summary>
/// <param name="device">The name that errors start with.</param>
/// <param name="maxMessageBytes">The longest message.</param>
public abstract class MessageReader(string device, int maxMessageBytes)
{
    // With room for two messages, no byte is moved more than once.
    private readonly byte[] _buffer = new byte[2 * maxMessageBytes];
    private int _start;
    private int _end;

    /// <summary>Whether bytes were read ahead of the last message.</summary>
    public bool HasBytes => _start < _end;

    /// <summary>Monotonic time.</summary>
    protected abstract long Milliseconds { get; }

    /// <summary>How far the clock's readings can run ahead of real time: see <see cref="IClockStep"/>.</summary>
    protected virtual int ClockStepMilliseconds => 0;

    /// <summary>Copies the next valid message to <paramref name="buffer"/> and returns its length.</summary>
    /// <exception cref="TimeoutException">None came in time. The start of one is kept for the next call.</exception>
    public int Read(byte[] buffer, int timeoutMilliseconds)
    {
        // On a board the clock is dear, so it is first read when the buffer has run out.
        long deadline = 0;
        bool hasDeadline = false;
        bool expired = false;
        int dropped = 0;
        while (true)
        {
            while (_start < _end)
            {
                // Frame never sees more than one message's worth, so its answers do not depend on how the bytes came.
                int count = _end - _start < maxMessageBytes ? _end - _start : maxMessageBytes;
                int length = Frame(_buffer, _start, count);
                if (length > 0 && length <= count)
                {
                    Array.Copy(_buffer, _start, buffer, 0, length);
                    _start += length;
                    return length;
                }

                if (length >= 0 && count < maxMessageBytes)
                {
                    break;
                }

                length = length >= 0 ? 1 : length < -count ? count : -length;
                _start += length;
                dropped += length;
                Dropped(length);
            }

            if (expired)
            {
                return Expire(timeoutMilliseconds, dropped + _end - _start);
            }

            if (_start == _end || _start >= maxMessageBytes)
            {
                _end -= _start;
                if (_end > 0)
                {
                    Array.Copy(_buffer, _start, _buffer, 0, _end);
                }

                _start = 0;
            }

            // At the deadline there is one more look, so a thread that was held up does not miss what has come.
            long now = Milliseconds;
            if (!hasDeadline)
            {
                deadline = Deadline(now, timeoutMilliseconds);
                hasDeadline = true;
            }

            int left = deadline - now < int.MaxValue ? (int)(deadline - now) : int.MaxValue;
            expired = left <= 0;
            int received = Receive(_buffer, _end, _buffer.Length - _end, expired ? 0 : left);
            _end += received;
            if (received == 0 && Milliseconds < deadline)
            {
                Wait(1);
            }
        }
    }

    /// <summary>Takes bytes that were read ahead of the last message, as they are, and returns how many.</summary>
    public int Take(byte[] buffer, int offset, int count)
    {
        int taken = _end - _start < count ? _end - _start : count;
        Array.Copy(_buffer, _start, buffer, offset, taken);
        _start += taken;
        return taken;
    }

    /// <summary>Drops what is buffered.</summary>
    public void Clear() => _start = _end = 0;

    /// <summary>Drops what is buffered and what the connection holds, giving up on a line that never falls quiet.</summary>
    public void Drain(int timeoutMilliseconds)
    {
        Clear();
        long deadline = Deadline(Milliseconds, timeoutMilliseconds);
        while (Receive(_buffer, 0, _buffer.Length, 0) > 0 && Milliseconds < deadline)
        {
        }
    }

    /// <summary>The length of the valid message at <paramref name="offset"/>, 0 for "need more", or minus the bytes to drop.</summary>
    protected abstract int Frame(byte[] buffer, int offset, int count);

    /// <summary>Reads what has come; 0 means nothing yet.</summary>
    protected abstract int Receive(byte[] buffer, int offset, int count, int timeoutMilliseconds);

    /// <summary>Waits at least this long.</summary>
    protected abstract void Wait(int milliseconds);

    /// <summary>Told of bytes that belong to no valid message.</summary>
    protected virtual void Dropped(int count)
    {
    }

    /// <summary>Ends a <see cref="Read"/> whose time is up, with its result or an exception.</summary>
    /// <param name="timeoutMilliseconds">The time that it had.</param>
    /// <param name="received">How many bytes came that made no message.</param>
    protected virtual int Expire(int timeoutMilliseconds, int received) => throw new TimeoutException(
        device + ": no valid message in " + timeoutMilliseconds.ToString() + " ms: " + (received == 0
            ? "the line was silent. Check power and wiring."
            : received.ToString() + " bytes came, cut short or with a bad header or checksum. Check the baud rate and the device."));

    // The clock's present step may be nearly over, so a time-out gets one step more. One of 0 only looks.
    private long Deadline(long now, int timeoutMilliseconds)
    {
        int step = timeoutMilliseconds > 0 ? ClockStepMilliseconds : 0;
        return now + timeoutMilliseconds + (step > 0 ? step : 0);
    }
}
