using BenchmarkDotNet.Attributes;

namespace DeviceFramework.Benchmarks;

/// <summary>The board app's BME280 readings on .NET: what the layers and each policy add.</summary>
public class Workloads
{
    private const int Runs = 100;

    public static IEnumerable<Workload> All { get; } = Barometers.Workloads();

    [Benchmark(OperationsPerInvoke = Runs)]
    [ArgumentsSource(nameof(All))]
    public void Read(Workload workload) => workload.Run(Runs);
}
