namespace DeviceFramework.Cli.Boards;

/// <summary>An image that runs only some of its tests, and the calls that its launcher will make.</summary>
/// <remarks>The launcher takes no arguments, and runs whatever has an attribute. So the other tests lose their attributes.</remarks>
internal sealed record TestSelection(DeploymentImage Image, IReadOnlyList<TestCase> Cases)
{
    /// <summary>Selects the first of the wanted calls, and as many after it as one image can. Null if no test is wanted.</summary>
    /// <param name="image">The image as it was built.</param>
    /// <param name="all">All of its calls.</param>
    /// <param name="wanted">The calls from some point on, in the launcher's order.</param>
    public static TestSelection? Of(DeploymentImage image, IReadOnlyList<TestCase> all, IReadOnlyList<TestCase> wanted)
    {
        if (wanted.FirstOrDefault(found => found.IsTest) is not { } first)
        {
            return null;
        }

        // The first class may be half done. It runs its [Setup] and [Cleanup] again, around the tests that are left.
        HashSet<TestCase> left = [.. wanted];
        TestCase[] ofFirstClass = [.. all.Where(found => found.ClassMark == first.ClassMark && found.WhyNeverRun == null)];
        TestCase[] done = [.. ofFirstClass.Where(found => found.IsTest && !left.Contains(found))];
        List<TestCase> cases = [.. ofFirstClass.Except(done)];
        HashSet<AttributeRow?> hidden = [.. done.SelectMany(found => new[] { found.Mark, found.SpareMark })];
        hidden.Remove(null);

        // Two classes can inherit one test. If it is hidden now, the later classes must wait for another image.
        TestCase[] later = [.. wanted.SkipWhile(found => found != first).Where(found => found.ClassMark != first.ClassMark)];
        if (!later.Any(found => hidden.Contains(found.Mark)))
        {
            cases.AddRange(later);
        }

        hidden.UnionWith(all.Select(found => found.ClassMark).Except(cases.Select(found => found.ClassMark)));
        ILookup<PeAssembly, int> rows = hidden.OfType<AttributeRow>().ToLookup(mark => mark.Assembly, mark => mark.Row);
        return new TestSelection(image.With(assembly => rows.Contains(assembly) ? assembly.WithoutAttributes(rows[assembly]) : assembly), cases);
    }
}
