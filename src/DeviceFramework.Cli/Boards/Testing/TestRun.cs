using System.Text;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli.Boards;

/// <summary>Matches the launcher's lines to the tests that the assembly holds.</summary>
internal sealed partial class TestRun(IReadOnlyList<TestCase> cases, Action<TestResult> onResult)
{
    /// <summary>How many characters are kept of each test's output, and of its message.</summary>
    public const int MaxTextLength = 32 * 1024;

    private const int MaxStrayFailures = 100;

    private readonly TestResult?[] _results = new TestResult?[cases.Count];
    private readonly List<TestResult> _strayFailures = [];
    private readonly HashSet<(string Class, string Reported)> _seen = [];
    private readonly StringBuilder _output = new();
    private int _end = cases.Count;
    private int? _unfinished;
    private bool _endsLinesWithReturn;
    private bool _ready;

    /// <summary>Whether the runtime has said that the program ended, with no result since.</summary>
    public bool SaidDone { get; private set; }

    public bool HasResults => _seen.Count > 0;

    /// <summary>Whether the launcher has begun, so that a hang or a crash is a test's doing.</summary>
    public bool HasStarted => _ready || HasResults;

    /// <summary>Goes up with each result, also that of a [Setup] or [Cleanup].</summary>
    public int ResultCount => _seen.Count;

    /// <summary>The call that the launcher is making now.</summary>
    public TestCase? Running => RunningIndex() is >= 0 and int index ? cases[index] : null;

    public bool HasAllResults => Open().All(index => cases[index].WhyNeverRun != null);

    /// <summary>Takes the device's next line, and says whether it was a result.</summary>
    public bool Add(TextLine line)
    {
        _endsLinesWithReturn |= line.End == LineEnd.ReturnAndLineFeed;
        if (ResultLine().Match(line.Text) is { Success: true } match && TakeResult(line, match))
        {
            return true;
        }

        if (_unfinished is { } index)
        {
            TestResult result = _results[index]!;
            _results[index] = result.Message.Length < MaxTextLength ? result with { Message = $"{result.Message}\n{line.Text}" } : result;
            Announce(line.End);
        }
        else if (line.Text == "Ready." && !_ready && !HasResults)
        {
            // All before it is the runtime's account of what it loaded.
            _ready = true;
            _output.Clear();
        }
        else
        {
            SaidDone |= line.Text.EndsWith("Done.", StringComparison.Ordinal);
            Keep($"{line.Text}\n");
        }

        return false;
    }

    /// <summary>After a hang or a crash: takes the calls after the running one out of this run, for another to make.</summary>
    public IReadOnlyList<TestCase> Postpone()
    {
        Announce();
        int running = RunningIndex();
        if (running < 0 || !HasStarted)
        {
            return [];
        }

        // A class's tests cannot run without its [Setup].
        TestCase stuck = cases[running];
        _end = running + 1;
        while (stuck.Role == TestRole.Setup && _end < cases.Count && cases[_end].Class == stuck.Class)
        {
            _end++;
        }

        return [.. cases.Skip(_end).Where(later => later.WhyNeverRun == null)];
    }

    /// <summary>Ends the run.</summary>
    /// <param name="fault">Why it ended early, if it did.</param>
    public TestReport Finish(string? fault)
    {
        Announce();
        int running = RunningIndex();
        foreach (int index in Open().ToArray())
        {
            // What a class would have done before or after tests that never ran is of no interest.
            if (running >= 0 && index > running && !cases[index].IsTest)
            {
                continue;
            }

            var result = new TestResult(cases[index], TestOutcome.Missing, cases[index].WhyNeverRun ?? "No result.");
            if (index == running && fault != null)
            {
                result = result with { Message = $"No result. {fault}", Output = _output.ToString() };
            }

            Record(index, result);
            Announce();
        }

        return new TestReport([.. _results.OfType<TestResult>().Where(result => result.IsReported), .. _strayFailures], fault, _output.ToString());
    }

    // A name from the firmware's table of common names is not in the file, so any name fits there.
    private static bool Fits(TestCase expected, string reported)
    {
        string[] parts = $"{expected.DeclaringClass}.{expected.Method}".Split('.', '+');
        string[] given = reported.Split('.', '+');
        return parts.Length == given.Length
            && parts.Zip(given).All(pair => pair.First == pair.Second || pair.First.StartsWith(PeTables.BuiltInName, StringComparison.Ordinal));
    }

    private IEnumerable<int> Open() => Enumerable.Range(0, cases.Count)
        .Where(index => _results[index] == null && (index < _end || cases[index].WhyNeverRun != null));

    // An open call before the last result has only lost its line.
    private int RunningIndex()
    {
        int last = Array.FindLastIndex(_results, result => result != null);
        return Open().FirstOrDefault(index => index > last && cases[index].WhyNeverRun == null, -1);
    }

    private bool TakeResult(TextLine line, Match match)
    {
        var outcome = Enum.Parse<TestOutcome>(match.Groups["outcome"].Value, ignoreCase: true);
        string name = match.Groups["name"].Value;
        string reported = $"{name}.{match.Groups["attribute"].Value}";
        string detail = match.Groups["detail"].Value;
        int dot = name.LastIndexOf('.');
        (string declaring, string method) = (name[..dot], name[(dot + 1)..]);
        int index = FindCase(declaring, method, reported);
        if (index < 0)
        {
            // A pass that nothing expects proves nothing, but a failure is never ignored.
            if (outcome == TestOutcome.Failed && _strayFailures.Count < MaxStrayFailures)
            {
                Announce();
                _strayFailures.Add(new TestResult(new TestCase(declaring, declaring, method, TestRole.TestMethod), outcome, detail));
                onResult(_strayFailures[^1]);
            }

            return false;
        }

        Announce();
        Keep(line.Text[..match.Index]);
        TestCase expected = cases[index];
        _seen.Add((expected.Class, reported));
        TestCase named = expected with { Method = method, Class = expected.Class == expected.DeclaringClass ? declaring : expected.Class };
        Record(index, outcome == TestOutcome.Passed
            ? new TestResult(named, outcome, Duration: TimeSpan.FromTicks(long.TryParse(detail, out long ticks) ? Math.Clamp(ticks, 0, TimeSpan.TicksPerDay) : 0), Output: _output.ToString())
            : new TestResult(named, outcome, detail, Output: _output.ToString()));
        _output.Clear();
        SaidDone = false;
        Announce(outcome == TestOutcome.Passed ? LineEnd.ReturnAndLineFeed : line.End);
        return true;
    }

    private int FindCase(string declaring, string method, string reported)
    {
        // The same line again, for the same class, comes from a board that has started over.
        IEnumerable<int> open = Open().Where(index => cases[index].WhyNeverRun == null && !_seen.Contains((cases[index].Class, reported)));
        bool spelledOut = cases.Any(known => known.Method == method && known.DeclaringClass == declaring);
        return open.FirstOrDefault(
            index => spelledOut ? cases[index].Method == method && cases[index].DeclaringClass == declaring : Fits(cases[index], $"{declaring}.{method}"), -1);
    }

    private void Record(int index, TestResult result)
    {
        _results[index] = result;
        _unfinished = index;
    }

    // The runtime ends a line with CR LF, so after any other ending a message goes on in the next line.
    private void Announce(LineEnd end = LineEnd.ReturnAndLineFeed)
    {
        if (_unfinished is not { } index || (end != LineEnd.ReturnAndLineFeed && _endsLinesWithReturn))
        {
            return;
        }

        _unfinished = null;
        TestResult result = _results[index]!;
        if (result.IsReported)
        {
            onResult(result);
        }
        else if (result is { Case.Role: TestRole.Setup, Outcome: TestOutcome.Skipped })
        {
            // The launcher then leaves out the whole class.
            foreach (int other in Open().Where(other => cases[other].Class == cases[index].Class && cases[other].WhyNeverRun == null).ToArray())
            {
                _results[other] = new TestResult(cases[other], TestOutcome.Skipped, result.Message);
                if (cases[other].IsTest)
                {
                    onResult(_results[other]!);
                }
            }
        }
    }

    // The end of a flood says more than its start.
    private void Keep(string text)
    {
        _output.Append(text);
        if (_output.Length > MaxTextLength)
        {
            _output.Remove(0, _output.Length - (MaxTextLength / 2)).Insert(0, "[earlier output left out]\n");
        }
    }

    // It can follow text that a test wrote with no line end. A message can hold commas.
    [GeneratedRegex(@"Test (?<outcome>passed|failed|skipped),(?<name>[^,]+\.[^,.]+)\.(?<attribute>[0-9]+),(?<detail>.*)", RegexOptions.NonBacktracking)]
    private static partial Regex ResultLine();
}
