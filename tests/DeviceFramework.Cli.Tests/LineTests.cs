using System.Net;
using System.Net.Sockets;

namespace DeviceFramework.Cli.Tests;

/// <summary>devfw read over real connections, to peers on loopback.</summary>
public sealed class LineTests : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LineTests() => _listener.Start();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _listener.Dispose();

    [Fact]
    public async Task Tcp_gives_readings_and_warns_of_garbage()
    {
        Task<Outcome> run = Read("pms5003", Token, "--count", "2");
        using Socket peer = await _listener.AcceptSocketAsync(Token);
        peer.Send(Hex.Bytes($"{CaptureTests.PmsFrame} 01 02 03 {CaptureTests.PmsFrame}"));

        Outcome outcome = (await run).Succeeded();
        Assert.Equal([8, 8], outcome.Readings.Select(reading => (int)reading["pm2_5"]));
        Assert.Contains("warning: skipped 3 bytes", outcome.Error);
    }

    [Fact]
    public async Task A_peer_that_leaves_is_a_failure_after_its_readings()
    {
        Task<Outcome> run = Read("pms5003-listener", Token);
        using (Socket peer = await _listener.AcceptSocketAsync(Token))
        {
            peer.Send(Hex.Bytes(CaptureTests.PmsFrame));
        }

        Outcome outcome = await run;
        Assert.Equal((1, 1), (outcome.ExitCode, outcome.Lines.Length));
        Assert.Contains("TCP 127.0.0.1", outcome.Error);
    }

    [Fact]
    public async Task A_silent_line_times_out() => (await Read("mhz19b", Token)).Failed(1, "silent");

    [Fact]
    public async Task An_interrupt_ends_a_blocked_read_cleanly()
    {
        using var interrupt = new CancellationTokenSource();
        Task<Outcome> run = Read("pms5003-listener", interrupt.Token);
        using Socket peer = await _listener.AcceptSocketAsync(Token);
        await interrupt.CancelAsync();
        Assert.Equal(new Outcome(0, "", ""), await run);
    }

    [Fact]
    public async Task Udp_asks_a_device_that_answers()
    {
        using var peer = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        Task<Outcome> run = Devfw.Run("read", "mhz19b", "--udp", $"{peer.Client.LocalEndPoint}", "--count", "1", "--format", "json");
        UdpReceiveResult request = await peer.ReceiveAsync(Token);
        peer.Send(Hex.Bytes("FF 86 02 7C 42 00 00 00 BA"), request.RemoteEndPoint);
        Assert.Equal(636, (int)Assert.Single((await run).Succeeded().Readings)["co2Ppm"]);
    }

    [Theory]
    [InlineData("bme280", "--i2c", "999", "/dev/i2c-999")]
    [InlineData("bme280", "--spi", "999.0", "/dev/spidev999.0")]
    [InlineData("nmea", "--serial", "/dev/devfw-absent", "/dev/devfw-absent")]
    public async Task A_missing_bus_is_named(string device, string option, string value, string path)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The paths are Linux's.");
        (await Devfw.Run("read", device, option, value)).Failed(1, path);
    }

    private Task<Outcome> Read(string device, CancellationToken interrupt, params string[] options) =>
        Devfw.RunUntil(interrupt, ["read", device, "--tcp", $"{_listener.LocalEndpoint}", "--format", "json", .. options]);
}
