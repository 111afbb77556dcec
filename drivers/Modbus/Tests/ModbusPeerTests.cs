using System.Diagnostics;
using System.Globalization;
using CliWrap;

namespace DeviceFramework.Drivers.Tests;

/// <summary>The client against pymodbus, over the real serial and TCP connections.</summary>
public sealed class ModbusPeerTests
{
    // Debian's modules are not seen by any other Python that may be first on the PATH.
    private const string Python = "/usr/bin/python3";
    private const int PatienceMilliseconds = 30_000;

    [Fact]
    public Task TalksRtuToPymodbusOverAPty() =>
        TalkTo("rtu", path => new ModbusRtuClient(new SerialConnection(path), PatienceMilliseconds));

    [Fact]
    public Task TalksTcpToPymodbusOverLoopback() =>
        TalkTo("tcp", port => new ModbusTcpClient(new TcpConnection("127.0.0.1", int.Parse(port, CultureInfo.InvariantCulture)), PatienceMilliseconds));

    private static async Task TalkTo(string framing, Func<string, IModbusClient> connect)
    {
        CancellationToken cancel = TestContext.Current.CancellationToken;
        bool installed = File.Exists(Python) && (await new Command(Python).WithArguments(["-c", "import pymodbus.server"])
            .WithValidation(CommandResultValidation.None).ExecuteAsync(cancel)).IsSuccess;
        Assert.SkipUnless(installed, "pymodbus is not installed (Debian packages python3-pymodbus and python3-serial-asyncio).");

        string script = Repository.PathOf("drivers/Modbus/Tests/pymodbus_server.py");
        using var server = Process.Start(new ProcessStartInfo(Python, [script, framing]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        try
        {
            string where = await server.StandardOutput.ReadLineAsync(cancel).AsTask().WaitAsync(TimeSpan.FromMinutes(1), cancel);
            Assert.False(where == null, "The pymodbus server did not start.");
            using IModbusClient client = connect(where);
            ModbusTests.UseEveryFunction(client);
        }
        finally
        {
            server.Kill();
        }
    }
}
