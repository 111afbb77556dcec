using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Looks at what a driver puts on the wire.</summary>
internal static class WireExtensions
{
    /// <summary>The transfers, and the bytes written and read, since the connection was made or last asked.</summary>
    public static (int Transfers, long Written, long Read) TakeCounts(this SimulatedConnection connection)
    {
        var counts = (connection.Transfers, connection.BytesWritten, connection.BytesRead);
        connection.ResetCounters();
        return counts;
    }

    /// <summary>Asserts that each call refuses its arguments, and sends nothing.</summary>
    public static void AssertRefusedUnsent(this SimulatedConnection connection, params Action[] calls)
    {
        connection.ResetCounters();
        Assert.All(calls, call => Assert.Throws<ArgumentOutOfRangeException>(call));
        Assert.Equal(0, connection.Transfers);
    }

    /// <summary>Writes as another program would, with no driver.</summary>
    public static void Send(this IWriteable connection, string hex) => connection.Write(Hex.Bytes(hex), 0, Hex.Bytes(hex).Length);
}
