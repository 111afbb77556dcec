using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class InspectCommand : BoardCommand
{
    private readonly ImageInput _input;

    public InspectCommand()
        : base("inspect", "List the assemblies of an image or of .pe files, and the references that they leave unresolved.") => _input = new ImageInput(this);

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        if (await _input.LoadAsync(parsed, job) is not { } image)
        {
            return ExitCode.Success;
        }

        int width = image.Assemblies.Select(assembly => SafeText.Line(assembly.Name).Length).Append("Assembly".Length).Max();
        Row("Assembly", "Version", "Bytes", "Native checksum");
        foreach (PeAssembly assembly in image.Assemblies)
        {
            Row(assembly.Name, assembly.Version, assembly.Bytes.Length, assembly.NativeChecksum == 0 ? "none" : $"0x{assembly.NativeChecksum:X8}");
        }

        Row("Total", "", image.Size, "");
        job.Print("");
        job.Print($"Entry point: {string.Join(", ", image.Assemblies.Where(assembly => assembly.HasEntryPoint).Select(assembly => assembly.Name).DefaultIfEmpty("none"))}");
        List<string> unresolved = [.. image.UnresolvedReferences()];
        job.Print($"Unresolved references: {(unresolved.Count == 0 ? "none" : unresolved.Count)}");
        unresolved.ForEach(reference => job.Print($"  {reference}"));
        return ExitCode.Success;

        void Row(string name, object version, object size, string checksum) =>
            job.Print($"{SafeText.Line(name).PadRight(width)}  {version,-13}  {size,8}  {checksum}".TrimEnd());
    }
}
