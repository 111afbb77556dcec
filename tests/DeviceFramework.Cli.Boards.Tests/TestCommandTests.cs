using System.Xml.Linq;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>The lines that the doubles print here are the real launcher's: see <see cref="RealRuntimeTests"/>.</summary>
public sealed class TestCommandTests : IDisposable
{
    private const string FirstPassed = "Test passed,My.Tests.First.0,120000\r\n";
    private const string SecondPassed = "Test passed,My.Tests.Second.0,5\r\n";
    private const string Done = "Done.\r\nExiting.\r\n";

    private readonly Bench _bench = new();
    private PeDouble[] _assemblies = [PeDouble.Tests().Class("[TestClass] My.Tests", "[TestMethod] First", "Helper", "[TestMethod] Second")];

    private XElement Report => XElement.Load(_bench.Folder.PathOf("out/results.xml"));

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task PassingTestsAreReportedWithTheirOutputAndTime()
    {
        Outcome outcome = (await OnVirtualDevice($"hello\r\nno line end{FirstPassed}{SecondPassed}{Done}")).Succeeded();

        Assert.Equal(["passed  My.Tests.First (12 ms)", "passed  My.Tests.Second (0 ms)", "2 passed, 0 failed, 0 skipped, 0 without a result"], outcome.Lines);
        XElement first = Report.Descendants("testcase").First();
        Assert.Equal(["My.Tests", "First", "0.012000"], first.Attributes().Select(attribute => attribute.Value));
        Assert.Equal("hello\nno line end", first.Element("system-out").Value);
        Assert.Equal("tests=2 failures=0 errors=0 skipped=0", Totals());
    }

    [Fact]
    public async Task AFailureKeepsItsWholeMessageAsText()
    {
        Outcome outcome = await OnVirtualDevice($"</system-out>\0\r\nTest failed,My.Tests.First.0,a,b\n]]><x & \"y\">\e[2J\uFFFF\r\n{SecondPassed}{Done}");

        Assert.Equal(1, outcome.ExitCode);
        Assert.DoesNotContain('\e', outcome.Out + outcome.Error);
        Assert.Equal("a,b\n]]><x & \"y\">\\x1B[2J\\uFFFF", Assert.Single(Report.Descendants("failure")).Value);
        Assert.Equal("</system-out>\\x00\n", Assert.Single(Report.Descendants("system-out")).Value);
        Assert.Equal("tests=2 failures=1 errors=0 skipped=0", Totals());
    }

    [Theory]
    [InlineData(FirstPassed + Done, 0, "stopped before its end")]
    [InlineData(FirstPassed + FirstPassed + "Test passed,My.Tests.Other.0,1\r\n" + Done, 0, "stopped before its end")]
    [InlineData(FirstPassed + "Test passed,My.Tests.Sec", 139, "crashed (exit code 139)")]
    [InlineData(FirstPassed, ProgramsDouble.Hangs, "did not finish within 0.05 s")]
    public async Task AMissingResultACrashOrATimeOutFailsAndNamesTheTest(string output, int exitCode, string reason)
    {
        Outcome outcome = await OnVirtualDevice(output, exitCode, "--timeout", "0.05");

        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith("MISSING My.Tests.Second: No result.", outcome.Lines[1]);
        Assert.Contains(reason, outcome.Error);
        Assert.Contains(reason, Report.Descendants("testcase").Single(test => (string)test.Attribute("name") == "Second").Element("error").Value);
    }

    [Theory]
    [InlineData(Done, 139)]
    [InlineData("", 0)]
    [InlineData("", ProgramsDouble.Hangs)]
    [InlineData("Test failed,My.Tests.Unknown.0,oh\r\n" + Done, 0)]
    public async Task AFaultAfterTheLastPassStillFails(string ending, int exitCode)
    {
        Assert.Equal(1, (await OnVirtualDevice(FirstPassed + SecondPassed + ending, exitCode, "--timeout", "0.05")).ExitCode);
        Assert.Single(Report.Descendants(), element => element.Name == "error" || element.Name == "failure");
    }

    [Fact]
    public async Task AProgramThatNeverStartsShowsWhatTheRuntimeSaid() =>
        Assert.Contains("| Invalid native checksum: mscorlib", (await OnVirtualDevice($"Invalid native checksum: mscorlib\r\n{Done}")).Error);

    [Fact]
    public async Task ExpectsWhatTheLauncherRuns()
    {
        _assemblies =
        [
            new PeDouble("Shared").Class("Lib.Base", "[TestMethod] Inherited"),
            PeDouble.Tests().Uses("Shared", "1.0.0.0")
                .Class("[TestClass] A : 1/Lib.Base", "[Cleanup] Down", "[TestMethod] [DataRow] [DataRow] Rows", "[TestMethod] Add", "[Setup] Up")
                .Class("[TestClass] Inner in 0 : 1/Lib.Base")
                .Class("[TestClass] Wired", "[Setup] Up", "[TestMethod] Chip", "[Cleanup] Down"),
        ];
        string[] passed = ["A.Up.0", "A.Add.0", "Lib.Base.Inherited.0", "A.Rows.0", "A.Rows.1", "A.Down.0", "Lib.Base.Inherited.0"];
        string Output(IEnumerable<string> names) => $"{string.Concat(names.Select(name => $"Test passed,{name},1\r\n"))}Test skipped,Wired.Up.0,no chip\r\n{Done}";

        (await OnVirtualDevice(Output(passed))).Succeeded();

        Assert.Equal(
            ["A Add", "A Inherited", "A Rows(row 1)", "A Rows(row 2)", "A+Inner Inherited", "Wired Chip"],
            Report.Descendants("testcase").Select(test => $"{(string)test.Attribute("classname")} {(string)test.Attribute("name")}"));
        Assert.Equal("no chip", (string)Assert.Single(Report.Descendants("skipped")).Attribute("message"));
        for (int lost = 0; lost < passed.Length; lost++)
        {
            Assert.Equal(1, (await OnVirtualDevice(Output(passed.Where((_, index) => index != lost)))).ExitCode);
        }
    }

    [Fact]
    public async Task AFailedSetupFails()
    {
        _assemblies = [PeDouble.Tests().Class("[TestClass] My.Tests", "[Setup] Up", "[TestMethod] First")];

        Outcome outcome = await OnVirtualDevice($"Test failed,My.Tests.Up.0,no bus\r\n{FirstPassed}{Done}");

        Assert.Equal((1, "FAILED  My.Tests.Up: no bus"), (outcome.ExitCode, outcome.Lines[0]));
    }

    [Fact]
    public async Task ATestThatTheLauncherCannotFindFails()
    {
        _assemblies = [PeDouble.Tests().Class("[TestClass] My.Tests", "[TestMethod] First", "[TestMethod] private Hidden").Class("Plain", "[TestMethod] Lost")];

        Outcome outcome = await OnVirtualDevice(FirstPassed + Done);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(["MISSING My.Tests.Hidden: Never run: it is not public.", "MISSING Plain.Lost: Never run: its class has no [TestClass]."], outcome.Lines[1..3]);
    }

    [Fact]
    public async Task AttributesThatTheProcessorMisplacedFailThoughAllThatRunsPasses()
    {
        _assemblies = [new PeDouble("NFUnitTest") { DroppedMethods = 1 }.Class("[TestClass] My.Tests", "[TestMethod] First", "[TestMethod] Second")];

        (await OnVirtualDevice(SecondPassed + Done)).Failed(1, "wrong classes or methods", "noRefSafetyRulesAttribute");
    }

    [Fact]
    public async Task NoTestsFailAndReplaceAnEarlierReport()
    {
        (await OnVirtualDevice(FirstPassed + SecondPassed + Done)).Succeeded();
        _assemblies = [PeDouble.Tests().Class("[TestClass] Empty", "[Setup] Up")];

        (await OnVirtualDevice(Done)).Failed(1, "No tests");
        Assert.Equal("tests=1 failures=0 errors=1 skipped=0", Totals());

        _assemblies = [new PeDouble("MyTests").Class("[TestClass] My.Tests", "[TestMethod] First")];
        (await OnVirtualDevice(Done)).Failed(1, "named NFUnitTest");
    }

    [Fact]
    public async Task SkipsPassUnlessNothingElseRan()
    {
        const string skipped = "Test skipped,My.Tests.Second.0,no chip\r\n" + Done;

        (await OnVirtualDevice(FirstPassed + skipped)).Succeeded();
        Assert.Equal(1, (await OnVirtualDevice($"Test skipped,My.Tests.First.0,no chip\r\n{skipped}")).ExitCode);
    }

    [Fact]
    public async Task TheToolAndTheHarnessEachGetTheirOwnFormWithFilesInLoadOrder()
    {
        _assemblies = [new PeDouble("../../Aardvark"), .. _assemblies];
        await OnVirtualDevice(Done);
        Assert.Equal(
            ["run", "--assemblies", "000-mscorlib.pe", "001-....Aardvark.pe", "002-NFUnitTest.pe", "003-nanoFramework.UnitTestLauncher.pe"],
            _bench.Programs.Calls[0].Arguments.Select(Path.GetFileName));

        _bench.Programs.Installed["nanoFramework.nanoCLR"] = _bench.Programs.Installed["renamed"] = (arguments, write) =>
        {
            write(arguments[0] == "run" ? "error: unexpected argument 'run' (expected a .pe file)\n" : $"Ready.\r\n{FirstPassed}{SecondPassed}{Done}");
            return arguments[0] == "run" ? 139 : 0;
        };
        _bench.Variables["DEVFW_NANOCLR"] = _bench.Folder.Write("nanoFramework.nanoCLR.test", "");
        (await Run()).Succeeded();
        Assert.Equal(2, _bench.Programs.Calls.Count);
        (await Run("--nanoclr", _bench.Folder.Write("renamed", ""))).Succeeded();
    }

    [Fact]
    public async Task ARuntimeThatIsNotThereIsExplained()
    {
        _bench.Uninstall("nanoclr");
        (await Run()).Failed(1, "dotnet tool install --global nanoclr");

        _bench.Variables["DEVFW_NANOCLR"] = _bench.Folder.PathOf("gone");
        (await Run()).Failed(1, "DEVFW_NANOCLR names", "gone");
    }

    [Fact]
    public async Task ADryRunRunsAndWritesNothing()
    {
        Assert.Contains(" run --assemblies 000-mscorlib.pe 001-NFUnitTest.pe ", (await Run("--dry-run")).Succeeded().Out);
        Assert.Empty(_bench.Programs.Calls);
        Assert.False(Directory.Exists(_bench.Folder.PathOf("out")));
    }

    [Fact]
    public async Task TheReportNeverReplacesAFileOfAnotherKind()
    {
        string image = _bench.Folder.Write("tests.bin", "mine");

        (await _bench.Run("test", "--junit", image)).Failed(2, "tests.bin");
        Assert.Equal("mine", File.ReadAllText(image));
    }

    [Theory]
    [InlineData(BoardDouble.Exit)]
    [InlineData(Done)]
    public async Task OnABoardItDeploysRestartsAndListens(string ending)
    {
        (_bench.Board.MaxReadBytes, _bench.Board.StepsDone) = (5, 2);
        _bench.Board.Program.AddRange(["Ready.\r\n", "Done.\r\n", FirstPassed[..9], Hex.Bytes("FE 00"), FirstPassed[9..], SecondPassed, ending]);

        (await Run("--port", Bench.Port)).Succeeded();

        Assert.Equal(File.ReadAllBytes(_bench.Folder.PathOf("tests.bin")), _bench.Board.Flash.Contents);
        Assert.Equal("tests=2 failures=0 errors=0 skipped=0", Totals());
    }

    [Theory]
    [InlineData(BoardDouble.Reset, "crashed and restarted")]
    [InlineData(BoardDouble.Exit, "stopped before its end")]
    [InlineData(BoardDouble.Unplug, "Lost the connection")]
    [InlineData("stuck\r\n", "did not finish within 300 s")]
    public async Task OnABoardARunThatEndsEarlyFails(string ending, string reason)
    {
        _bench.Board.Program.AddRange(["Ready.\r\n", FirstPassed, ending, "", ending == BoardDouble.Reset ? SecondPassed : ""]);

        Outcome outcome = await Run("--port", Bench.Port);

        Assert.Equal((1, "1 passed, 0 failed, 0 skipped, 1 without a result"), (outcome.ExitCode, outcome.Lines[^1]));
        Assert.Contains(reason, outcome.Error);
    }

    private string Totals() => string.Join(' ', Report.Attributes().SkipLast(1).Select(total => $"{total.Name}={total.Value}"));

    private Task<Outcome> OnVirtualDevice(string output, int exitCode = 0, params string[] options)
    {
        _bench.Programs.Installed["nanoclr"] = (arguments, write) =>
        {
            Assert.Equal(Bench.Mscorlib, File.ReadAllBytes(arguments[2]));
            write($"Loading Assemblies.\r\nReady.\r\n{output}");
            return exitCode;
        };
        return Run(options);
    }

    private Task<Outcome> Run(params string[] options) =>
        _bench.Run(["test", _bench.Write("tests.bin", Bench.Image([.. _assemblies, PeDouble.Launcher()])), "--junit", _bench.Folder.PathOf("out/results.xml"), .. options]);
}
