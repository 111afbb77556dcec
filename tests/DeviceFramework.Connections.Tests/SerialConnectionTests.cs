using System.IO.Ports;

namespace DeviceFramework.Connections.Tests;

public sealed class SerialConnectionTests
{
    // From Linux's asm-generic/termbits.h.
    private const int B4800 = 0x000C;
    private const int B115200 = 0x1002;

    [Theory]
    [InlineData(-1, B115200)]
    [InlineData(4800, B4800)]
    public void TheBaudRateIsTheAppsOrElseTheDrivers(int given, int expected)
    {
        using var peer = new PtyPeer();
        using var connection = new SerialConnection(peer.PortName, given);
        connection.UseDefaults(115_200);
        connection.Write([1], 0, 1);
        Assert.Equal(expected, peer.SpeedCode);
    }

    [Fact]
    public void AnOpenPortKeepsItsSettingsAndIsClosedWithTheConnection()
    {
        using var peer = new PtyPeer();
        var port = new SerialPort(peer.PortName, 4800);
        port.Open();
        using (var connection = new SerialConnection(port))
        {
            connection.UseDefaults(115_200);
            connection.Write([1], 0, 1);
            Assert.Equal(B4800, peer.SpeedCode);
        }

        Assert.False(port.IsOpen);
    }

    [Fact]
    public void TheTransmitterIsOnFromBeforeTheFirstByteUntilTheLastHasLeft()
    {
        using var peer = new PtyPeer();
        var seen = new List<string>();
        var pin = new ReportingPin(high => seen.Add(high ? "high" : seen.Contains("high") ? "low after " + peer.Receive(3) : "low"));
        using var connection = new SerialConnection(peer.PortName) { TransmitEnable = pin };
        connection.Write([1, 2, 3], 0, 3);
        Assert.Equal(["low", "high", "low after 01 02 03"], seen);
    }

    [Fact]
    public void TheTransmitterIsReleasedWhenAWriteFails()
    {
        using var peer = new PtyPeer();
        bool level = false;
        using var connection = new SerialConnection(peer.PortName) { TransmitEnable = new ReportingPin(high => level = high), TimeoutMilliseconds = 100 };
        Check.Fails(ConnectionErrorKind.Timeout, () => connection.Write(new byte[1 << 20], 0, 1 << 20));
        Assert.False(level);
    }

    [Fact]
    public void AMissingPortAndAFileThatIsNoPortSaySo()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no ports in folders.");
        using var folder = new TemporaryFolder();
        using SerialConnection missing = new(folder.PathOf("absent")), file = new(folder.Write("plain", ""));
        Check.Fails(ConnectionErrorKind.Disconnected, missing.Reopen, folder.PathOf("absent"), "no such port");
        Check.Fails(ConnectionErrorKind.Other, file.Reopen, "not a serial port");
    }

    [Fact]
    public void AForbiddenPortSaysHowToGetPermission()
    {
        Assert.SkipWhen(Environment.IsPrivilegedProcess, "Nothing is forbidden to root.");
        using var peer = new PtyPeer();
        if (OperatingSystem.IsLinux())
        {
            File.SetUnixFileMode(peer.PortName, UnixFileMode.None);
        }

        using StreamConnectionBase connection = peer.Connect();
        Check.Fails(ConnectionErrorKind.Other, connection.Reopen, "usermod -aG dialout");
    }

    [Fact]
    public void APortThatIsOpenAlreadySaysSo()
    {
        Assert.SkipWhen(Environment.IsPrivilegedProcess, "Root may open a port twice.");
        using var peer = new PtyPeer();
        using StreamConnectionBase first = peer.Greet(), second = peer.Connect();
        Check.Fails(ConnectionErrorKind.Other, second.Reopen, "another program has it open");
    }
}
