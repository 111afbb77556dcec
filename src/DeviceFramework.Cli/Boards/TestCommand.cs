using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed class TestCommand : BoardCommand
{
    private const int DefaultSeconds = 300;
    private const int ShownLines = 20;

    private readonly ImageInput _input;
    private readonly Option<string> _port;
    private readonly Option<int?> _baud;
    private readonly Option<string> _junit;
    private readonly Option<TimeSpan?> _timeout;
    private readonly Option<TimeSpan?> _testTimeout;
    private readonly Option<string> _nanoClr;
    private readonly Option<string> _nanoff;

    public TestCommand()
        : base("test", "Run nanoFramework.TestFramework tests on the virtual device or on a board.")
    {
        _port = With(BoardOptions.Port("Deploy to the board on this serial port, and run there. The default is the virtual device."));
        _baud = With(BoardOptions.Baud("The board's baud rate. The default is the one that it answers at."));
        _junit = With(new Option<string>("--junit") { Description = "Write the results as JUnit XML.", HelpName = "FILE" });
        _timeout = With(BoardOptions.Seconds("--timeout", "How long all the tests together may take. The default is no limit."));
        _testTimeout = With(BoardOptions.Seconds(
            "--test-timeout", $"How long one test may take; the run then goes on with the next. The default is --timeout, or else {DefaultSeconds}."));
        _nanoClr = With(ExternalProgram.NanoClr.CreateOption());
        _nanoff = With(BoardOptions.DeployingNanoff());
        _input = new ImageInput(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, Job job)
    {
        string? port = parsed.GetValue(_port);
        BoardOptions.Refuse(parsed, port == null ? "needs --port" : "does not go with --port", port == null ? [_baud, _nanoff] : [_nanoClr]);
        string? junit = job.DryRun ? null : parsed.GetValue(_junit);
        CheckReportFile(junit);

        TestReport report = new([], "The run did not finish.");
        Save();
        try
        {
            if (await RunTestsAsync(parsed, job, port) is not { } finished)
            {
                return ExitCode.Success;
            }

            report = finished;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            report = report with { Fault = failure.Message };
            throw;
        }
        finally
        {
            Save();
        }

        Say(job, $"{report.Count(TestOutcome.Passed)} passed, {report.Count(TestOutcome.Failed)} failed, "
            + $"{report.Count(TestOutcome.Skipped)} skipped, {report.Count(TestOutcome.Missing)} without a result");
        if (report.Fault != null)
        {
            job.Terminal.Fail(report.LastOutput.Length == 0 ? report.Fault : $"{report.Fault} Its last output:\n{Tail(report.LastOutput)}");
        }

        return report.Succeeded ? ExitCode.Success : ExitCode.Failed;

        // Also before the run and after a fault, so that CI never reads an earlier run's passes.
        void Save()
        {
            if (junit != null)
            {
                WholeFile.Write(junit, JUnitReport.Format(report));
            }
        }
    }

    // "--junit App.bin", with the report's name left out, must not cost the user that file.
    private static void CheckReportFile(string? junit)
    {
        if (junit != null && !junit.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && (junit.Length == 0 || Path.Exists(junit)))
        {
            throw new UsageException($"--junit would replace '{junit}', which is not an .xml file.");
        }
    }

    private static string Tail(string output) => string.Join('\n', output.TrimEnd().Split('\n').TakeLast(ShownLines).Select(line => $"    | {line}"));

    private static void Show(Job job, TestResult result)
    {
        string verdict = result.Outcome is TestOutcome.Failed or TestOutcome.Missing ? $"{result.Outcome}".ToUpperInvariant() : $"{result.Outcome}".ToLowerInvariant();
        string detail = result.Outcome == TestOutcome.Passed ? $" ({result.Duration.TotalMilliseconds:F0} ms)" : $": {result.Message.Replace("\n", "\n    ", StringComparison.Ordinal)}";
        Say(job, $"{verdict,-7} {result.Case.Class}.{result.Case.Name}{detail}");
        if (result is { Outcome: TestOutcome.Failed, Output.Length: > 0 })
        {
            Say(job, Tail(result.Output));
        }
    }

    private static void Say(Job job, string lines)
    {
        try
        {
            job.Terminal.Out.WriteLine(SafeText.Lines(lines));
        }
        catch (OutputClosedException)
        {
            // The exit code is the verdict, also under `devfw test | head`.
        }
    }

    // Null in a dry run.
    private async Task<TestReport?> RunTestsAsync(ParseResult parsed, Job job, string? port)
    {
        ITestDevice device = port == null
            ? new VirtualDevice(ExternalProgram.NanoClr.Require(job, parsed.GetValue(_nanoClr)), job)
            : new PhysicalDevice(job, port, parsed.GetValue(_baud), await Nanoff.FindIfNamedAsync(job, parsed.GetValue(_nanoff)));
        IReadOnlyList<NamedImage>? images = await _input.LoadSeriesAsync(parsed, job);
        TimeSpan? whole = parsed.GetValue(_timeout);
        TimeSpan each = parsed.GetValue(_testTimeout) ?? whole ?? TimeSpan.FromSeconds(DefaultSeconds);
        var series = new TestSeries(job, device, new TestLimits(job.Workstation.Time, each, whole), result => Show(job, result));
        if (images == null)
        {
            await device.PrintPlanAsync(null);
            return null;
        }

        return await series.RunAsync(images);
    }
}
