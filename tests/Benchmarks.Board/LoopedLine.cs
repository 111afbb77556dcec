using System;

namespace DeviceFramework.Benchmarks;

/// <summary>A line that sends the same bytes again and again, at most 64 at a time.</summary>
internal sealed class LoopedLine(byte[] input) : ITimedReadable
{
    private const int MostBytes = 64;

    private int _position;

    public int Read(byte[] buffer, int offset, int count) => Read(buffer, offset, count, 0);

    public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds)
    {
        int left = input.Length - _position;
        count = count < left ? count : left;
        count = count < MostBytes ? count : MostBytes;
        Array.Copy(input, _position, buffer, offset, count);
        _position = count == left ? 0 : _position + count;
        return count;
    }
}
