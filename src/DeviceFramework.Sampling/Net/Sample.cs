using System;

namespace DeviceFramework;

/// <summary>What came of one read: a value, or the reason why there is none.</summary>
public readonly struct Sample<T>
{
    private readonly T _value;

    internal Sample(long milliseconds, T value, Exception? error) => (Milliseconds, _value, Error) = (milliseconds, value, error);

    /// <summary>The clock's time as the read began.</summary>
    public long Milliseconds { get; }

    /// <summary>What the read threw, or null.</summary>
    public Exception? Error { get; }

    /// <summary>What the read returned.</summary>
    /// <exception cref="InvalidOperationException">The read failed.</exception>
    public T Value => Error == null ? _value : throw new InvalidOperationException($"This sample has no value: {Error.Message}", Error);
}
