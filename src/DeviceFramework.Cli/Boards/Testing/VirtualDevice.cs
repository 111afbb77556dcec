namespace DeviceFramework.Cli.Boards;

/// <summary>nanoCLR on this computer: the nanoclr tool, or the harness of nf-interpreter's POSIX target.</summary>
internal sealed class VirtualDevice(string program, Job job) : ITestDevice
{
    private const string HarnessRefusal = "unexpected argument 'run'";

    public string Name => "the virtual device";

    public Task PrintPlanAsync(DeploymentImage? image)
    {
        job.Print(Call(IsHarness(), image == null ? ["ASSEMBLY.pe..."] : FileNames(image)));
        return Task.CompletedTask;
    }

    public async Task<RunEnd> RunAsync(DeploymentImage image, TestRun run, TestLimits limits)
    {
        using var scratch = new ScratchFolder();
        string[] files = [.. FileNames(image).Select(scratch.PathOf)];
        foreach ((string file, PeAssembly assembly) in files.Zip(image.Assemblies))
        {
            await File.WriteAllBytesAsync(file, assembly.Bytes, job.Cancellation);
        }

        ProgramResult? result = await RunAsync(Call(IsHarness(), files), run, limits);
        if (!run.HasResults && result?.Lines.Any(line => line.Contains(HarnessRefusal, StringComparison.Ordinal)) == true)
        {
            // It is the harness under another name.
            result = await RunAsync(Call(harness: true, files), run, limits);
        }

        if (result == null)
        {
            return limits.Expired(run);
        }

        // Neither "Done." nor exit code 0 means success: both follow an unhandled exception too.
        if (result.ExitCode != 0)
        {
            return RunEnd.InATest($"The runtime crashed (exit code {result.ExitCode}).");
        }

        return run.SaidDone && run.HasAllResults ? RunEnd.Whole : RunEnd.Early;
    }

    // Null if it was stopped because its time was up.
    private async Task<ProgramResult?> RunAsync(ProgramCall call, TestRun run, TestLimits limits)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Cancellation);
        stop.CancelAfter(limits.StartRun());
        try
        {
            return await (job with { Cancellation = stop.Token }).RunAsync(call, Timeout.InfiniteTimeSpan, line =>
            {
                bool isResult = run.Add(line);
                if (isResult)
                {
                    stop.CancelAfter(limits.StartTest());
                }

                return isResult;
            });
        }
        catch (OperationCanceledException) when (!job.Cancellation.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            limits.EndRun();
        }
    }

    // The harness loads files in the order of their names.
    private static IEnumerable<string> FileNames(DeploymentImage image) => image.Assemblies.Select((assembly, index) =>
        $"{index:D3}-{string.Concat(assembly.Name.Where(character => char.IsAsciiLetterOrDigit(character) || character == '.').Take(64))}.pe");

    private bool IsHarness() =>
        Path.GetFileName((File.Exists(program) ? File.ResolveLinkTarget(program, returnFinalTarget: true)?.Name : null) ?? program)
            .Contains("nanoCLR.test", StringComparison.OrdinalIgnoreCase);

    private ProgramCall Call(bool harness, IEnumerable<string> files) => new(program, harness ? [.. files] : ["run", "--assemblies", .. files]);
}
