namespace DeviceFramework.Cli.Boards;

internal enum TestOutcome
{
    Passed,
    Failed,
    Skipped,

    /// <summary>No result came.</summary>
    Missing,
}

/// <summary>The launcher's passes over a class, in its order.</summary>
internal enum TestRole
{
    Setup,
    TestMethod,
    DataRow,
    Cleanup,
}

/// <summary>A row of an assembly's table of attributes.</summary>
internal sealed record AttributeRow(PeAssembly Assembly, int Row);

/// <summary>One call that the launcher should make and report.</summary>
/// <param name="Class">The test class that it is run for.</param>
/// <param name="DeclaringClass">The class that the launcher names: a base class, if the method is inherited.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Role">The attribute that makes it run.</param>
/// <param name="Row">Which of a method's data rows it is, from 1.</param>
/// <param name="WhyNeverRun">Why the launcher will not find it, if it will not.</param>
internal sealed record TestCase(string Class, string DeclaringClass, string Method, TestRole Role, int Row = 0, string? WhyNeverRun = null)
{
    /// <summary>The [TestClass] that makes the launcher look at its class.</summary>
    public AttributeRow? ClassMark { get; init; }

    /// <summary>The attribute that makes the launcher call it.</summary>
    public AttributeRow? Mark { get; init; }

    /// <summary>A [TestMethod] beside a [DataRow]. The launcher ignores it only as long as the method has a row.</summary>
    public AttributeRow? SpareMark { get; init; }

    public bool IsTest => Role is TestRole.TestMethod or TestRole.DataRow;

    public string Name => Role == TestRole.DataRow ? $"{Method}(row {Row})" : Method;
}

internal sealed record TestResult(TestCase Case, TestOutcome Outcome, string Message = "", TimeSpan Duration = default, string Output = "")
{
    /// <summary>A [Setup] or [Cleanup] is not a test, and is reported only if it goes wrong.</summary>
    public bool IsReported => Case.IsTest || Outcome is TestOutcome.Failed or TestOutcome.Missing;
}

/// <summary>A finished run.</summary>
/// <param name="Results">One for each test.</param>
/// <param name="Fault">What went wrong with the run as a whole: a crash, a time-out, no tests.</param>
/// <param name="LastOutput">What the device wrote after the last result.</param>
internal sealed record TestReport(IReadOnlyList<TestResult> Results, string? Fault, string LastOutput = "")
{
    public bool Succeeded => Fault == null && Count(TestOutcome.Failed) + Count(TestOutcome.Missing) == 0;

    /// <summary>Both runs as one. The output that is kept is that of the first fault.</summary>
    public TestReport Join(TestReport next)
    {
        IReadOnlyList<TestResult> results = [.. Results, .. next.Results];
        if (Fault == null)
        {
            return next with { Results = results };
        }

        return new TestReport(results, next.Fault == null ? Fault : $"{Fault}\n{next.Fault}", LastOutput);
    }

    public int Count(TestOutcome outcome) => Results.Count(result => result.Outcome == outcome);
}
