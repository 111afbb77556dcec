using System.Text.Json;
using System.Xml.Linq;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>A run that goes on: after a test that hangs or crashes, and from one image to the next.</summary>
public sealed class TestSeriesTests : IDisposable
{
    private readonly Bench _bench = new();
    private readonly List<string> _called = [];

    // Given a call and how many came before it, the step that takes the place of its result.
    private Func<string, int, string> _mishap = (call, _) => call.Contains("Hangs", StringComparison.Ordinal) ? "stuck\r\n" : null;
    private TimeSpan _each = TimeSpan.Zero;

    public TestSeriesTests()
    {
        _bench.Board.Loader = Launch;
        _bench.Programs.Installed["nanoclr"] = (arguments, write) =>
        {
            string[] printed = [.. Launch([.. arguments[2..].SelectMany(File.ReadAllBytes)]).OfType<string>()];
            write(string.Concat(printed.Where(text => text[0] != '<')));
            return printed[^1] switch { BoardDouble.Exit => 0, BoardDouble.Reset => 139, _ => ProgramsDouble.Hangs };
        };
    }

    private XElement Report => XElement.Load(_bench.Folder.PathOf("results.xml"));

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(false, "stuck\r\n", "A.Hangs did not finish within 0.05 s")]
    [InlineData(true, "stuck\r\n", "A.Hangs did not finish within 0.05 s")]
    [InlineData(false, BoardDouble.Reset, "crashed (exit code 139)")]
    [InlineData(true, BoardDouble.Reset, "crashed and restarted")]
    [InlineData(true, BoardDouble.Unplug, "Lost the connection")]
    public async Task OnlyTheBadTestIsLost(bool onBoard, string step, string reason)
    {
        _mishap = (call, _) => call == "A.Hangs.0" ? step : null;
        PeDouble tests = PeDouble.Tests()
            .Class("[TestClass] Early", "[TestMethod] Zero")
            .Class("[TestClass] A", "[Setup] Up", "[TestMethod] One", "[TestMethod] Hangs", "[TestMethod] Two", "[Cleanup] Down")
            .Class("[TestClass] B", "[TestMethod] Three");

        Outcome outcome = await Run(Image(tests), onBoard, "--test-timeout", "0.05");

        Assert.Equal((1, "4 passed, 0 failed, 0 skipped, 1 without a result"), (outcome.ExitCode, outcome.Lines[^1]));
        Assert.Equal(["A.Up.0", "A.Two.0", "A.Down.0", "B.Three.0"], _called[^4..]);
        Assert.Contains(reason, Case("Hangs").Element("error").Value);
    }

    [Fact]
    public async Task LaterRowsRunAndTheMethodNeverRunsWithoutOne()
    {
        _mishap = (_, earlier) => earlier is 1 or 3 ? "stuck\r\n" : null;
        PeDouble tests = PeDouble.Tests().Class("[TestClass] A", "[TestMethod] [DataRow] [DataRow] [DataRow] [DataRow] Rows", "[DataRow] Last");

        Outcome outcome = await Run(Image(tests), onBoard: true);

        Assert.Equal(["A.Rows.0", "A.Rows.1", "A.Rows.0", "A.Rows.1", "A.Last.0"], _called);
        Assert.Equal(["passed", "MISSING", "passed", "MISSING", "passed"], outcome.Lines[..^1].Select(line => line.Split(' ')[0]));
        Assert.Equal("stuck\n", Case("Rows(row 4)").Element("system-out").Value);
    }

    [Fact]
    public async Task AnInheritedTestThatHangsForOneClassStillRunsForTheNext()
    {
        _mishap = (_, earlier) => earlier == 0 ? "stuck\r\n" : null;
        PeDouble tests = PeDouble.Tests().Class("Base", "[TestMethod] One", "[TestMethod] Two").Class("[TestClass] A : 0").Class("[TestClass] B : 0");

        Outcome outcome = await Run(Image(tests), onBoard: true);

        Assert.Equal(["MISSING A.One:", "passed A.Two", "passed B.One", "passed B.Two"], Verdicts(outcome));
    }

    [Fact]
    public async Task ASetupThatHangsCostsItsClassAndACleanupNothingElse()
    {
        PeDouble tests = PeDouble.Tests()
            .Class("[TestClass] A", "[Setup] Hangs", "[TestMethod] One")
            .Class("[TestClass] B", "[TestMethod] Two", "[Cleanup] Hangs")
            .Class("[TestClass] C", "[TestMethod] Three");

        Outcome outcome = await Run(Image(tests), onBoard: true);

        Assert.Equal(["MISSING A.Hangs:", "MISSING A.One:", "passed B.Two", "MISSING B.Hangs:", "passed C.Three"], Verdicts(outcome));
    }

    [Theory]
    [InlineData("", 200, 3)]
    [InlineData("--timeout 2000", 600, 3)]
    [InlineData("--timeout 500", 200, 2)]
    [InlineData("--timeout 250 --test-timeout 100", 200, 0)]
    public async Task EachTestHasItsOwnTimeAndTimeoutLimitsThemAll(string options, int secondsEach, int passed)
    {
        _each = TimeSpan.FromSeconds(secondsEach);
        PeDouble tests = PeDouble.Tests().Class("[TestClass] A", "[TestMethod] One", "[TestMethod] Two", "[TestMethod] Three");

        Outcome outcome = await Run(Image(tests), onBoard: true, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal($"{passed} passed, 0 failed, 0 skipped, {3 - passed} without a result", outcome.Lines[^1]);
        Assert.Equal(passed < 3, outcome.Error.Contains("The tests did not finish within", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AProjectsImagesRunIntoOneReport(bool onBoard)
    {
        string project = Project(PeDouble.Tests(), OneTest("A"), OneTest("B"));

        (await Run(project, onBoard)).Succeeded();

        Assert.Equal(["A", "B"], Report.Elements("testsuite").Select(suite => (string)suite.Attribute("name")));
    }

    [Fact]
    public async Task AnImageTooLargeForTheBoardDoesNotStopTheNext()
    {
        _bench.Board.Flash = FlashDouble.F091();
        PeDouble large = OneTest("B").Class("Filler", [.. Enumerable.Range(0, 40).Select(index => $"{new string('x', 900)}{index}")]);

        Outcome outcome = await Run(Project(OneTest("A"), large, OneTest("C")), onBoard: true);

        Assert.Equal(["passed A.One", "MISSING B.One:", "passed C.One"], Verdicts(outcome));
        Assert.Matches(@"error: 1\.bin: The image has \d+ bytes, and the deployment region only 69632", outcome.Error);
        Assert.Equal(1, outcome.ExitCode);
    }

    [Fact]
    public async Task ABoardThatIsGoneEndsTheSeriesWithEveryTestListed()
    {
        _bench.Board.SpeaksWireProtocol = false;

        Outcome outcome = await Run(Project(OneTest("A"), OneTest("B")), onBoard: true);

        Assert.Equal(["MISSING A.One:", "MISSING B.One:"], Verdicts(outcome));
        Assert.Equal(1, _bench.Ports.Opened);
    }

    [Fact]
    public async Task ANamedImageWithNoTestsFails() => (await Run(Project(OneTest("A"), PeDouble.Tests()), onBoard: false)).Failed(1, "1.bin: No tests");

    private static PeDouble OneTest(string name) => PeDouble.Tests().Class($"[TestClass] {name}", "[TestMethod] One");

    private static IEnumerable<string> Verdicts(Outcome outcome) =>
        outcome.Lines[..^1].Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[..2]));

    private XElement Case(string name) => Report.Descendants("testcase").Single(test => (string)test.Attribute("name") == name);

    private List<object> Launch(byte[] image)
    {
        List<object> steps = ["Ready.\r\n"];
        foreach (string call in LauncherDouble.Calls(image))
        {
            string mishap = _mishap(call, _called.Count);
            _called.Add(call);
            if (mishap != null)
            {
                return [.. steps, mishap];
            }

            steps.AddRange([_each, $"Test passed,{call},1\r\n"]);
        }

        return [.. steps, "Done.\r\n", BoardDouble.Exit];
    }

    private string Image(PeDouble tests, string name = "tests.bin") => _bench.Write(name, Bench.Image(tests, PeDouble.Launcher()));

    // The first is the project's own image, and the others are its TestImage items.
    private string Project(params PeDouble[] tests)
    {
        string[] images = [.. tests.Select((each, index) => Image(each, $"{index}.bin"))];
        _bench.Programs.Installed["dotnet"] = (arguments, _) =>
        {
            if (arguments[0] == "msbuild")
            {
                var items = new { TestImageFile = images[1..].Select(image => new { Identity = image }) };
                string answer = JsonSerializer.Serialize(new { Properties = new { DeploymentImagePath = images[0] }, Items = items });
                File.WriteAllText(arguments[^1]["-getResultOutputFile:".Length..], answer);
            }

            return 0;
        };
        return _bench.Folder.Write("Tests.csproj", "");
    }

    private Task<Outcome> Run(string path, bool onBoard, params string[] options)
    {
        string[] place = onBoard ? ["--port", Bench.Port] : [];
        return _bench.Run(["test", path, "--junit", _bench.Folder.PathOf("results.xml"), .. place, .. options]);
    }
}
