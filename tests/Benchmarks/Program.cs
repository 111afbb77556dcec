using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DeviceFramework.Benchmarks;
using Perfolizer.Horology;

try
{
    return args switch
    {
        ["nanoclr"] => await InstructionCounts.RunAsync(i2c: false),
        ["nanoclr", "--i2c"] => await InstructionCounts.RunAsync(i2c: true),
        ["generator"] => await BuildTimes.RunAsync(),
        [] => Benchmark(["--filter", "*"]),
        [['-', ..], ..] => Benchmark(args),
        _ => Fail("Usage: Benchmarks [BenchmarkDotNet's options | nanoclr [--i2c] | generator]", 2),
    };
}
catch (ToolException error)
{
    return Fail(error.Message, 1);
}

// In this process, as BenchmarkDotNet would otherwise build every referenced project again.
static int Benchmark(string[] options)
{
    ManualConfig config = DefaultConfig.Instance
        .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(6).WithIterationCount(15).AsDefault())
        .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
        .AddColumn(StatisticColumn.Min, StatisticColumn.Median);
    return BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(options, config)
        .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}

static int Fail(string message, int exitCode)
{
    Console.Error.WriteLine(message);
    return exitCode;
}
