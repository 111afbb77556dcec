namespace DeviceFramework.Cli.Boards;

/// <summary>Runs the tests of one or more images into one report, and goes on after a test that hangs or crashes.</summary>
internal sealed class TestSeries(Job job, ITestDevice device, TestLimits limits, Action<TestResult> onResult)
{
    private TestReport _report = new([], Fault: null);
    private bool _hasStopped;

    /// <summary>Null in a dry run.</summary>
    public async Task<TestReport?> RunAsync(IReadOnlyList<NamedImage> images)
    {
        // All are checked before any runs. In a series, the project's own image may be left with no tests.
        var plan = new List<(NamedImage Image, IReadOnlyList<TestCase> Cases)>();
        foreach ((int index, NamedImage image) in images.Index())
        {
            IReadOnlyList<TestCase> cases = TestDiscovery.Find(image.Image, mayBeEmpty: index == 0 && images.Count > 1);
            if (cases.Any(found => found.IsTest))
            {
                image.Image.CheckRunnable();
                plan.Add((image, cases));
            }
        }

        foreach ((NamedImage image, IReadOnlyList<TestCase> cases) in plan)
        {
            if (job.DryRun)
            {
                await device.PrintPlanAsync(image.Image);
            }
            else
            {
                await RunImageAsync(image.Image, cases, plan.Count > 1 ? image.Name : null);
            }
        }

        if (_report.Succeeded && _report.Count(TestOutcome.Passed) == 0)
        {
            _report = _report with { Fault = "No test ran: all were skipped." };
        }

        return job.DryRun ? null : _report;
    }

    private async Task RunImageAsync(DeploymentImage image, IReadOnlyList<TestCase> all, string? name)
    {
        TestSelection? selection = new(image, all);
        IReadOnlyList<TestCase> waiting = [];
        while (selection != null)
        {
            IReadOnlyList<TestCase> postponed = await RunOnceAsync(selection, name);
            IReadOnlyList<TestCase> wanted = [.. postponed, .. waiting];
            selection = TestSelection.Of(image, all, wanted);
            waiting = [.. wanted.SkipWhile(found => !found.IsTest).Except(selection?.Cases ?? [])];
        }
    }

    // Returns the calls that are left for another run.
    private async Task<IReadOnlyList<TestCase>> RunOnceAsync(TestSelection selection, string? name)
    {
        if (_hasStopped)
        {
            _report = _report.Join(new TestRun([.. selection.Cases.Where(found => found.IsTest)], onResult).Finish(fault: null));
            return [];
        }

        string source = name == null ? "" : $" of {name}";
        job.Terminal.Note($"Running {selection.Cases.Count(found => found.IsTest)} test(s){source} on {device.Name}...");
        var run = new TestRun(selection.Cases, onResult);
        RunEnd end = await RunOnDeviceAsync(selection.Image, run);
        _hasStopped |= limits.IsUsedUp;

        IReadOnlyList<TestCase> postponed = end.BlamesTest ? run.Postpone() : [];
        TestReport report = run.Finish(end.Fault);
        _report = _report.Join(name == null || end.Fault == null ? report : report with { Fault = $"{name}: {end.Fault}" });
        return postponed;
    }

    private async Task<RunEnd> RunOnDeviceAsync(DeploymentImage image, TestRun run)
    {
        try
        {
            return await device.RunAsync(image, run, limits);
        }
        catch (InvalidDataException unsuitable)
        {
            // It is too large, or needs other firmware. The next image may suit.
            return new RunEnd(unsuitable.Message);
        }
        catch (Exception failure) when (failure is IOException or TimeoutException or OperationCanceledException)
        {
            _hasStopped = true;
            return new RunEnd(failure is OperationCanceledException ? "Interrupted." : failure.Message);
        }
    }
}
