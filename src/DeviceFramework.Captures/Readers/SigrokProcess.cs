using System.ComponentModel;
using System.Diagnostics;

namespace DeviceFramework.Captures;

/// <summary>sigrok-cli, decoding a .sr file into a trace that is read as it comes.</summary>
internal sealed class SigrokProcess : IDisposable
{
    private readonly Capture _capture;
    private readonly string _decoder;
    private readonly Process _process;
    private string? _complaint;

    private SigrokProcess(Capture capture, string decoder, Process process)
    {
        (_capture, _decoder, _process) = (capture, decoder, process);
        process.ErrorDataReceived += (_, line) => _complaint ??= string.IsNullOrWhiteSpace(line.Data) ? null : line.Data;
        process.BeginErrorReadLine();
    }

    public static SigrokProcess Start(Capture capture, string? path)
    {
        if (path == null)
        {
            throw capture.Error(0, "sigrok-cli reads a .sr session only from a file, not from a stream.");
        }

        string decoder = capture.Options.Decoder ?? SigrokDecoder.Guess(capture, path);
        if (!SigrokDecoder.Annotations.TryGetValue(decoder.Split(':')[0], out string? annotations))
        {
            throw capture.Error(0, $"the decoder {Capture.Quote(decoder)} is not i2c, spi or uart.");
        }

        var start = new ProcessStartInfo("sigrok-cli", ["-i", Path.GetFullPath(path), "-P", decoder, "-A", annotations, "--protocol-decoder-jsontrace"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        try
        {
            return new SigrokProcess(capture, decoder, Process.Start(start)!);
        }
        catch (Win32Exception failure)
        {
            throw capture.Error(0, "a .sr file needs sigrok-cli, which is not on the PATH. On Debian: sudo apt install sigrok-cli.", failure);
        }
    }

    public IEnumerable<CapturedTransfer> Read()
    {
        var trace = new PeekedStream(_process.StandardOutput.BaseStream, 1);
        bool hasTraffic = !trace.Head.IsEmpty;
        foreach (CapturedTransfer transfer in hasTraffic ? TraceReader.Read(_capture, trace) : [])
        {
            yield return transfer;
        }

        _process.WaitForExit();
        if (_process.ExitCode != 0 || !hasTraffic)
        {
            throw _capture.Error(0, $"sigrok-cli {(_process.ExitCode == 0 ? "found no traffic" : "failed")} with the decoder {_decoder}. {_complaint}".TrimEnd());
        }

        // It goes on with a channel of its own choice when the one asked for does not exist.
        if (_complaint != null)
        {
            _capture.Warn(0, $"sigrok-cli says: {_complaint}");
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
