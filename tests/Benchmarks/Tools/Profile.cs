namespace DeviceFramework.Benchmarks;

/// <summary>The totals of one part of a callgrind profile of nanoCLR.</summary>
/// <param name="Instructions">All that the process ran.</param>
/// <param name="Objects">The calls that took an array, an object or a struct from the managed heap.</param>
internal sealed record Profile(long Instructions, long Objects)
{
    /// <summary>The native half of <c>GC.WaitForPendingFinalizers</c>, which the app calls on each side of a run.</summary>
    public const string Cut = "Library_corlib_native_System_GC::AnyPendingFinalizers*";

    private const string Allocator = "CLR_RT_ExecutionEngine::ExtractHeapBlocks(";

    public static Profile Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new ToolException($"callgrind did not find {Cut}: nanoCLR must be built with its symbols.");
        }

        // A function is named where it first appears, and is only a number after that.
        long instructions = 0, objects = 0;
        string? allocator = null, callee = null;
        foreach (string[] words in File.ReadLines(path).Select(line => line.Split(['=', ' '], 3)))
        {
            if (words is ["fn" or "cfn", var number, var name] && name.StartsWith(Allocator, StringComparison.Ordinal))
            {
                allocator = number;
            }

            switch (words)
            {
                case ["totals:", var count]:
                    instructions = long.Parse(count, null);
                    break;
                case ["cfn", var called, ..]:
                    callee = called;
                    break;
                case ["calls", var count, ..] when callee == allocator:
                    objects += long.Parse(count, null);
                    break;
            }
        }

        return new Profile(instructions, objects);
    }
}
