using System;
using System.Runtime.CompilerServices;

namespace DeviceFramework;

/// <summary>The argument check of every transfer.</summary>
internal static class Buffers
{
    /// <summary>The range as a span. Unlike <c>AsSpan</c>, it refuses null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<byte> Range(byte[] buffer, int offset, int count)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, buffer.Length - offset);
        return buffer.AsSpan(offset, count);
    }
}
