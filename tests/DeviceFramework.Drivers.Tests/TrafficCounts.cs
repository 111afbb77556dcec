using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

internal static class TrafficCounts
{
    /// <summary>The traffic since the last call.</summary>
    public static (int Transfers, int Written, int Read) TakeCounts(this SimulatedConnection connection)
    {
        (int, int, int) counts = (connection.Transfers, (int)connection.BytesWritten, (int)connection.BytesRead);
        connection.ResetCounters();
        return counts;
    }
}
