using System.Globalization;
using System.Xml.Linq;

namespace DeviceFramework.Cli.Boards;

/// <summary>A run as JUnit XML: a suite for each class, and one more for a fault of the run as a whole.</summary>
internal static class JUnitReport
{
    public static string Format(TestReport report)
    {
        TestResult[] results = report.Fault == null
            ? [.. report.Results]
            : [.. report.Results, new TestResult(new TestCase("devfw", "devfw", "Run", TestRole.TestMethod), TestOutcome.Missing, report.Fault, Output: report.LastOutput)];
        var root = new XElement("testsuites", Totals(results), results.GroupBy(result => result.Case.Class).Select(suite =>
            new XElement("testsuite", Text("name", suite.Key), Totals([.. suite]), suite.Select(Case))));
        return $"{new XDeclaration("1.0", "utf-8", null)}{Environment.NewLine}{root}{Environment.NewLine}";
    }

    private static XAttribute[] Totals(TestResult[] results) =>
    [
        new("tests", results.Length),
        new("failures", results.Count(result => result.Outcome == TestOutcome.Failed)),
        new("errors", results.Count(result => result.Outcome == TestOutcome.Missing)),
        new("skipped", results.Count(result => result.Outcome == TestOutcome.Skipped)),
        Time(results.Sum(result => result.Duration.TotalSeconds)),
    ];

    private static XElement Case(TestResult result) => new(
        "testcase",
        Text("classname", result.Case.Class),
        Text("name", result.Case.Name),
        Time(result.Duration.TotalSeconds),
        result.Outcome switch
        {
            TestOutcome.Failed => new XElement("failure", Text("message", result.Message), SafeText.Lines(result.Message)),
            TestOutcome.Missing => new XElement("error", Text("message", result.Message), SafeText.Lines(result.Message)),
            TestOutcome.Skipped => new XElement("skipped", Text("message", result.Message)),
            _ => null,
        },
        result.Output.Length > 0 ? new XElement("system-out", SafeText.Lines(result.Output)) : null);

    private static XAttribute Text(string name, string text) => new(name, SafeText.Lines(text));

    private static XAttribute Time(double seconds) => new("time", seconds.ToString("F6", CultureInfo.InvariantCulture));
}
