namespace DeviceFramework.BoardProtocol;

/// <summary>The assemblies of one program in the order in which they load. As a file they lie back to back, each padded to 4 bytes.</summary>
public sealed class DeploymentImage
{
    public const int MaxAssemblies = 256;
    public const int MaxFileMebibytes = 16;

    private DeploymentImage(IReadOnlyList<PeAssembly> assemblies) => Assemblies = assemblies;

    public IReadOnlyList<PeAssembly> Assemblies { get; }

    public int Size => Assemblies.Sum(assembly => Padded(assembly.Bytes.Length));

    /// <summary>The files that it came from, for messages.</summary>
    public string Source => string.Join(", ", Assemblies.Select(assembly => assembly.File).Distinct());

    /// <summary>Reads images and .pe files. One file keeps its order; the assemblies of several are put after those that they refer to.</summary>
    public static DeploymentImage Load(IReadOnlyList<string> files)
    {
        var assemblies = new List<PeAssembly>();
        foreach (string file in files)
        {
            assemblies.AddRange(Parse(WholeFile.Read(file, MaxFileMebibytes), file).Assemblies);
            CheckCount(assemblies, file);
        }

        return new DeploymentImage(files.Count == 1 ? assemblies : InLoadOrder(assemblies));
    }

    public static DeploymentImage Parse(ReadOnlyMemory<byte> bytes, string file)
    {
        if (IsErased(bytes.Span))
        {
            throw new InvalidDataException($"{file}: {(bytes.IsEmpty ? "the file is empty" : "it holds only erased flash")}.");
        }

        var assemblies = new List<PeAssembly>();
        for (int offset = 0; offset < bytes.Length && !IsErased(bytes.Span[offset..]); offset += Padded(assemblies[^1].Bytes.Length))
        {
            try
            {
                assemblies.Add(PeAssembly.Read(bytes[offset..], file));
            }
            catch (InvalidDataException fault)
            {
                string place = offset == 0 ? "" : $" at byte {offset}, after {assemblies[^1].Name}:";
                throw new InvalidDataException($"{file}:{place} {fault.Message}");
            }

            CheckCount(assemblies, file);
        }

        return new DeploymentImage(assemblies);
    }

    /// <summary>A copy with each assembly exchanged for what the function gives.</summary>
    public DeploymentImage With(Func<PeAssembly, PeAssembly> exchange) => new([.. Assemblies.Select(exchange)]);

    public byte[] ToBytes()
    {
        byte[] bytes = new byte[Size];
        int offset = 0;
        foreach (PeAssembly assembly in Assemblies)
        {
            assembly.Bytes.CopyTo(bytes.AsMemory(offset));
            offset += Padded(assembly.Bytes.Length);
        }

        return bytes;
    }

    /// <summary>One sentence for each reference that no assembly here satisfies.</summary>
    public IEnumerable<string> UnresolvedReferences() =>
        from assembly in Assemblies
        from reference in assembly.References
        where !Assemblies.Any(reference.Matches)
        let other = Assemblies.FirstOrDefault(candidate => candidate.Name == reference.Name)
        select $"{assembly.Name} needs {reference}, " + (other == null ? "which is missing." : $"but version {other.Version} is here.");

    /// <summary>Refuses what a board would take without complaint and then never start.</summary>
    public void CheckRunnable()
    {
        List<string> faults =
        [
            .. UnresolvedReferences(),
            .. Assemblies.CountBy(assembly => assembly.Name).Where(name => name.Value > 1).Select(name => $"{name.Key} is there {name.Value} times."),
        ];
        if (!Assemblies.Any(assembly => assembly.HasEntryPoint))
        {
            faults.Add("No assembly has a Main method. An app needs OutputType Exe; tests need nanoFramework.UnitTestLauncher.pe.");
        }

        if (faults.Count > 0)
        {
            throw new InvalidDataException($"{Source} would not start:\n  {string.Join("\n  ", faults)}");
        }
    }

    private static int Padded(int length) => (length + 3) & ~3;

    private static bool IsErased(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0x00, (byte)0xFF);

    private static void CheckCount(List<PeAssembly> assemblies, string file)
    {
        if (assemblies.Count > MaxAssemblies)
        {
            throw new InvalidDataException($"{file}: more than the limit of {MaxAssemblies} assemblies.");
        }
    }

    // Static constructors run in load order, so an assembly must follow all that it uses.
    private static List<PeAssembly> InLoadOrder(List<PeAssembly> assemblies)
    {
        var ordered = new List<PeAssembly>();
        var seen = new HashSet<PeAssembly>();
        foreach (PeAssembly assembly in assemblies.OrderBy(assembly => assembly.HasEntryPoint))
        {
            Visit(assembly);
        }

        return ordered;

        void Visit(PeAssembly assembly)
        {
            if (seen.Add(assembly))
            {
                assemblies.FindAll(other => assembly.References.Any(reference => reference.Matches(other))).ForEach(Visit);
                ordered.Add(assembly);
            }
        }
    }
}
