using System.Diagnostics;

namespace DeviceFramework.Cli.Tests;

/// <summary>What only a real process shows: pipes, signals and memory.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(1));
    private readonly Dictionary<string, string> _environment = new() { ["LC_ALL"] = "de_DE.UTF-8" };
    private Process _tool;

    public void Dispose()
    {
        _tool?.Kill();
        _tool?.Dispose();
        _patience.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_closed_pipe_ends_it_cleanly()
    {
        await StartEndless();
        _tool.StandardOutput.Close();
        await AssertCleanEnd();
    }

    [Fact]
    public async Task A_signal_ends_it_cleanly()
    {
        // SIGTERM has Ctrl-C's handler. SIGINT itself is ignored in whatever a shell starts in the background.
        CliWrap.Command shell = ExternalTool.Require("sh", "dash");
        await StartEndless();
        await shell.WithArguments(["-c", $"kill -TERM {_tool.Id}"]).ExecuteAsync(_patience.Token);
        await _tool.StandardOutput.ReadToEndAsync(_patience.Token);
        await AssertCleanEnd();
    }

    [Fact]
    public async Task A_live_line_on_standard_input_is_read_as_it_comes()
    {
        Start("read", "mhz19b", "--capture", "-", "--format", "csv");
        _tool.StandardInput.WriteLine("ff86027c42000000ba");
        Assert.Equal("co2Ppm", await _tool.StandardOutput.ReadLineAsync(_patience.Token));

        _tool.StandardInput.Write("ff86027b42000000bb");
        _tool.StandardInput.Close();
        Assert.Equal("636\n635\n", (await _tool.StandardOutput.ReadToEndAsync(_patience.Token)).ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task A_capture_may_be_larger_than_the_heap()
    {
        _environment["DOTNET_GCHeapHardLimit"] = "0x1000000";
        Start("read", "sht3x", "--capture", "-", "--format", "csv");
        Task<string> output = _tool.StandardOutput.ReadToEndAsync(_patience.Token);
        string trace = Sample.I2c("44 W 24 00", "44 R BE EF 92 BE EF 92");
        string events = trace[(trace.IndexOf('[') + 1)..trace.LastIndexOf(']')] + ",";
        int count = (32 << 20) / events.Length;
        foreach (string piece in Enumerable.Repeat(events, count).Prepend("{\"traceEvents\": [").Append("]}"))
        {
            _tool.StandardInput.Write(piece);
        }

        _tool.StandardInput.Close();
        Assert.Equal(count + 1, (await output).Count(character => character == '\n'));
    }

    private async Task StartEndless()
    {
        Start("read", "bme280", "--sim", "--interval", "20ms", "--plot", _folder.PathOf("plot.svg"));
        Assert.Contains("celsius", await _tool.StandardOutput.ReadLineAsync(_patience.Token));
    }

    private async Task AssertCleanEnd()
    {
        await _tool.WaitForExitAsync(_patience.Token);
        Assert.Equal((0, "Reading a simulated bme280."), (_tool.ExitCode, (await _tool.StandardError.ReadToEndAsync(_patience.Token)).Trim()));
        Assert.Contains("celsius", File.ReadAllText(_folder.PathOf("plot.svg")));
    }

    private void Start(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments]) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in _environment)
        {
            start.Environment[name] = value;
        }

        _tool = Process.Start(start);
    }
}
