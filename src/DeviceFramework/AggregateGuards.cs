using System;

namespace DeviceFramework;

/// <summary>The checks and errors that generated code shares.</summary>
public static class AggregateGuards
{
    /// <summary>The error for an operation that the current mode lacks.</summary>
    public static Exception WrongMode(string operation, string needed, string current) =>
        new InvalidOperationException(operation + " needs mode " + needed + ", but the mode is " + current + ".");

    /// <summary>The error for an operation after <c>Dispose</c>.</summary>
    public static Exception Disposed(string aggregate) => new ObjectDisposedException(aggregate);

    /// <summary>Passes on the count of a read with no time-out of its own, for which 0 is the end of input.</summary>
    public static int Received(int count) =>
        count > 0 ? count : throw new ConnectionException(ConnectionErrorKind.Disconnected, "The connection's input has ended.");
}
