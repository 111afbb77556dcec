using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>A workstation on which every program and port is a double, and a folder for files.</summary>
internal sealed class Bench : IDisposable
{
    public const string Port = "COM7";

    public Bench(string nanoff = "2.5.162")
    {
        Nanoff = new NanoffDouble(nanoff);
        Board = new BoardDouble(Clock);
        Ports = new PortsDouble(Clock) { Boards = { [Port] = Board } };
        Programs.Installed["nanoff"] = Nanoff.Run;
        Variables["PATH"] = Folder.PathOf("bin");
        foreach (string name in (string[])["nanoff", "nanoclr", "dotnet", "stm32flash"])
        {
            Folder.Write($"bin/{name}", "");
            Folder.Write($"bin/{name}.exe", "");
        }
    }

    public TemporaryFolder Folder { get; } = new();

    public ClockDouble Clock { get; } = new();

    public ProgramsDouble Programs { get; } = new();

    public NanoffDouble Nanoff { get; }

    public BoardDouble Board { get; }

    public PortsDouble Ports { get; }

    public Dictionary<string, string> Variables { get; } = [];

    public OSPlatform Platform { get; set; } = OSPlatform.Linux;

    public Workstation Workstation => new() { GetVariable = Variables.GetValueOrDefault, Programs = Programs, Ports = Ports, Time = Clock, Platform = Platform };

    public static string CoreLibrary(string file) => Path.Combine(AppContext.BaseDirectory, "CoreLibrary", file);

    public static byte[] Mscorlib => File.ReadAllBytes(CoreLibrary("mscorlib.pe"));

    /// <summary>The real mscorlib, then these.</summary>
    public static byte[] Image(params PeDouble[] assemblies) => [.. Mscorlib, .. assemblies.SelectMany(assembly => assembly.ToBytes())];

    public string Write(string name, byte[] bytes)
    {
        string path = Folder.Write(name, "");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public void Uninstall(string name)
    {
        File.Delete(Folder.PathOf($"bin/{name}"));
        File.Delete(Folder.PathOf($"bin/{name}.exe"));
    }

    public Task<Outcome> Run(params string[] arguments) => RunUntil(TestContext.Current.CancellationToken, arguments);

    public async Task<Outcome> RunUntil(CancellationToken interrupted, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await Tool.RunAsync(arguments, new Terminal(output, error), interrupted, Workstation);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    public void Dispose() => Folder.Dispose();
}
