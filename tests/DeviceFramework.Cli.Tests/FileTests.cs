using System.Net;
using System.Net.Sockets;

namespace DeviceFramework.Cli.Tests;

/// <summary>The files that the tool writes, and the recordings that it reads.</summary>
public sealed class FileTests : IDisposable
{
    private const string Earlier = "an hour of readings";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--plot", "<svg")]
    [InlineData("--record", "devfw-recording 1 i2c")]
    public async Task Only_force_replaces_a_file(string option, string content)
    {
        string path = _folder.Write("a.svg", Earlier);
        (await Devfw.Run("read", "bme280", "--sim", "--count", "1", option, path)).Failed(2, path, "--force");
        Assert.Equal(Earlier, File.ReadAllText(path));

        (await Devfw.Run("read", "bme280", "--sim", "--count", "1", option, path, "--force")).Succeeded();
        Assert.Contains(content, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_folder.Root));
    }

    [Theory]
    [InlineData("--plot")]
    [InlineData("--record")]
    public async Task A_device_that_sends_nothing_replaces_no_file(string option)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        string path = _folder.Write("a.svg", Earlier);
        Task<Outcome> run = Devfw.Run("read", "nmea", "--tcp", $"{listener.LocalEndpoint}", option, path, "--force");
        (await listener.AcceptSocketAsync(TestContext.Current.CancellationToken)).Dispose();

        (await run).Failed(1, "TCP 127.0.0.1");
        Assert.Equal(Earlier, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--plot", "absent/a.svg", "its folder does not exist")]
    [InlineData("--record", "absent/a", "its folder does not exist")]
    [InlineData("--record", "", "it is a folder")]
    public async Task A_file_that_cannot_be_written_is_refused_before_reading(string option, string name, string cause) =>
        (await Devfw.Run("read", "bme280", "--sim", option, _folder.PathOf(name))).Failed(1, cause);

    [Theory]
    [InlineData("absent", "no such file")]
    [InlineData("", "this is a folder")]
    public async Task A_recording_that_cannot_be_opened_is_named(string name, string cause)
    {
        (await Devfw.Run("vcd", _folder.PathOf(name))).Failed(1, cause);
        (await Devfw.Run("read", "bme280", "--replay", _folder.PathOf(name))).Failed(1, cause);
    }

    // A recording stands in for the bus.
    [Theory]
    [InlineData("error address-nack not-landed I2C bus 1, address 0x53: no answer.", "address 0x53: no answer")]
    [InlineData("60", "expected chip id 0xE5, got 0x60")]
    public async Task A_missing_or_wrong_chip_is_named(string answer, string cause)
    {
        string path = _folder.Write("a", $"devfw-recording 1 i2c\n0 defaults address=53\n0 write-read 00 1 -> {answer}\n");
        (await Devfw.Run("read", "adxl345", "--replay", path)).Failed(1, cause);
    }
}
