using System.Diagnostics;

namespace DeviceFramework.Cli.Tests;

/// <summary>What only a real process shows: pipes and signals.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(1));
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
    public async Task A_capture_comes_through_standard_input()
    {
        Start("read", "mhz19b", "--capture", "-", "--format", "csv");
        _tool.StandardInput.Write("ff86027c42000000ba");
        _tool.StandardInput.Close();
        Assert.Equal("co2Ppm\n636\n", (await _tool.StandardOutput.ReadToEndAsync(_patience.Token)).ReplaceLineEndings("\n"));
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

    private void Start(params string[] arguments) => _tool = Process.Start(new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    });
}
