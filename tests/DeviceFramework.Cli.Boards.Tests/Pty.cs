using System.Diagnostics;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>A pseudo-terminal, with the device's end as streams.</summary>
internal sealed class Pty : IDisposable
{
    private readonly Process _socat;

    public Pty(string path)
    {
        string socat = ExternalTool.Require("socat", "socat").TargetFilePath;
        _socat = Process.Start(new ProcessStartInfo(socat, [$"PTY,link={path},rawer", "STDIO"]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        Assert.True(SpinWait.SpinUntil(() => File.Exists(path), TimeSpan.FromSeconds(30)), "socat made no pseudo-terminal.");
    }

    public Stream FromHost => _socat.StandardOutput.BaseStream;

    public void ToHost(params byte[] bytes)
    {
        _socat.StandardInput.BaseStream.Write(bytes);
        _socat.StandardInput.BaseStream.Flush();
    }

    public void Unplug()
    {
        _socat.Kill();
        _socat.WaitForExit();
    }

    public void Dispose()
    {
        Unplug();
        _socat.Dispose();
    }
}
