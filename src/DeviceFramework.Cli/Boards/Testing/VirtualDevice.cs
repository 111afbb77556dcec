namespace DeviceFramework.Cli.Boards;

/// <summary>nanoCLR on this computer: the nanoclr tool, or the harness of nf-interpreter's POSIX target.</summary>
internal sealed class VirtualDevice(string program, Job job)
{
    private const string HarnessRefusal = "unexpected argument 'run'";

    public void PrintCall(DeploymentImage? image) => job.Print(Call(IsHarness(), image == null ? ["ASSEMBLY.pe..."] : FileNames(image)));

    /// <summary>Runs the program to its end. Returns what went wrong, if anything did.</summary>
    public async Task<string?> RunAsync(DeploymentImage image, TestRun run, TimeSpan limit)
    {
        using var scratch = new ScratchFolder();
        string[] files = [.. FileNames(image).Select(scratch.PathOf)];
        foreach ((string file, PeAssembly assembly) in files.Zip(image.Assemblies))
        {
            await File.WriteAllBytesAsync(file, assembly.Bytes, job.Cancellation);
        }

        ProgramResult result = await job.RunAsync(Call(IsHarness(), files), limit, run.Add);
        if (!run.HasResults && result.Lines.Any(line => line.Contains(HarnessRefusal, StringComparison.Ordinal)))
        {
            // It is the harness under another name.
            result = await job.RunAsync(Call(harness: true, files), limit, run.Add);
        }

        // Neither "Done." nor exit code 0 means success: both follow an unhandled exception too.
        return result.ExitCode != 0 ? $"The runtime crashed (exit code {result.ExitCode})."
            : !run.SaidDone || !run.HasAllResults ? "The program stopped before its end."
            : null;
    }

    // The harness loads files in the order of their names.
    private static IEnumerable<string> FileNames(DeploymentImage image) => image.Assemblies.Select((assembly, index) =>
        $"{index:D3}-{string.Concat(assembly.Name.Where(character => char.IsAsciiLetterOrDigit(character) || character == '.').Take(64))}.pe");

    private bool IsHarness() =>
        Path.GetFileName((File.Exists(program) ? File.ResolveLinkTarget(program, returnFinalTarget: true)?.Name : null) ?? program)
            .Contains("nanoCLR.test", StringComparison.OrdinalIgnoreCase);

    private ProgramCall Call(bool harness, IEnumerable<string> files) => new(program, harness ? [.. files] : ["run", "--assemblies", .. files]);
}
