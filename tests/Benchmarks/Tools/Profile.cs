namespace DeviceFramework.Benchmarks;

/// <summary>The totals of one part of a callgrind profile of nanoCLR.</summary>
/// <param name="Instructions">All that the process ran.</param>
/// <param name="Objects">The calls that took an array, an object or a struct from the managed heap.</param>
internal sealed record Profile(long Instructions, long Objects)
{
    /// <summary>The native half of <c>GC.WaitForPendingFinalizers</c>, which the app calls on each side of a run.</summary>
    public const string Cut = "Library_corlib_native_System_GC::AnyPendingFinalizers*";

    private static readonly string[] Allocators = ["ForArray(", "ForClassOrValueTypes(", "ForObjects("];

    public static Profile Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new ToolException($"callgrind did not find {Cut}: nanoCLR must be built with its symbols.");
        }

        long instructions = 0, objects = 0;
        bool allocates = false;
        foreach (string line in File.ReadLines(path))
        {
            switch (line.Split(['=', ' '], 3))
            {
                case ["totals:", var count]:
                    instructions = long.Parse(count, null);
                    break;
                case ["cfn", var callee, ..]:
                    allocates = Allocators.Any(allocator => callee.Contains("::ExtractHeapBlocks" + allocator, StringComparison.Ordinal));
                    break;
                case ["calls", var count, ..] when allocates:
                    objects += long.Parse(count, null);
                    break;
            }
        }

        return new Profile(instructions, objects);
    }
}
