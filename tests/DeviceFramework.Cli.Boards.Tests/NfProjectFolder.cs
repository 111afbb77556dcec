using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DeviceFramework.Cli.Boards.Tests;

/// <summary>An app laid out as Visual Studio lays one out, with the real mscorlib and the core under packages/.</summary>
internal sealed class NfProjectFolder : IDisposable
{
    public const string Driver = """
        namespace Parts
        {
            public sealed class Lamp
            {
                private readonly IPort _port;
                public Lamp(IPort port) { _port = port; }
                public interface IPort { void WriteRegister(int address, int value); }
                public void Set(int level) { _port.WriteRegister(7, level); }
            }

            public sealed class Wire
            {
                public void Write(byte[] buffer, int offset, int count) { System.Console.WriteLine("sent " + buffer[offset] + " " + buffer[offset + 1]); }
            }
        }
        """;

    public const string App = """
        using DeviceFramework;
        namespace App
        {
            [Aggregate(typeof(Parts.Wire), typeof(Parts.Lamp))]
            public sealed partial class Light { }

            public static class Program
            {
                public static void Main() { new Light(new Parts.Wire()).Set(42); }
            }
        }
        """;

    private static readonly string Core = Path.Combine(AppContext.BaseDirectory, "nano", "DeviceFramework.dll");

    public NfProjectFolder()
    {
        File.Copy(Bench.CoreLibrary("mscorlib.dll"), Folder.Write("packages/nanoFramework.CoreLibrary.1.17.11/lib/mscorlib.dll", ""), overwrite: true);
        File.Copy(Core, Folder.Write("packages/DeviceFramework.1.0.0/lib/netnano1.0/DeviceFramework.dll", ""), overwrite: true);
        Folder.Write("my app/Parts/Lamp.cs", Driver);
        Folder.Write("my app/Program.cs", App);
        Project = WriteProject("my app/App.nfproj", """<Compile Include="Program.cs" /><Compile Include="parts\lamp.cs" /><Compile Include="Generated\App.Light.g.cs" />""");
    }

    public TemporaryFolder Folder { get; } = new();

    public string Project { get; }

    public string Light => Folder.PathOf("my app/Generated/App.Light.g.cs");

    /// <summary>Compiles for nanoFramework with no generator, as an .nfproj's build does, and returns the errors.</summary>
    public static IEnumerable<Diagnostic> CompileApp(params string[] files) => CSharpCompilation.Create(
        "App",
        files.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), new CSharpParseOptions(LanguageVersion.CSharp9))),
        [MetadataReference.CreateFromFile(Bench.CoreLibrary("mscorlib.dll")), MetadataReference.CreateFromFile(Core)])
        .Emit(Stream.Null).Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error);

    /// <summary>Leaves a file as an earlier run would have.</summary>
    public void WriteEarlierLight() =>
        new GeneratedFolder(Path.GetDirectoryName(Light), Path.GetFileName(Project)).Plan(new Dictionary<string, string> { [Path.GetFileName(Light)] = "// earlier" }).Apply();

    public string WriteProject(string name, string items) => Folder.Write(name, $"""
        <?xml version="1.0" encoding="utf-8"?>
        <Project ToolsVersion="Current" DefaultTargets="Build" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
          <PropertyGroup Label="Globals">
            <NanoFrameworkProjectSystemPath>$(MSBuildExtensionsPath)\nanoFramework\v1.0\</NanoFrameworkProjectSystemPath>
          </PropertyGroup>
          <Import Project="$(NanoFrameworkProjectSystemPath)NFProjectSystem.props" Condition="Exists('$(NanoFrameworkProjectSystemPath)NFProjectSystem.props')" />
          <PropertyGroup>
            <DefineConstants Condition="'$(Configuration)' == 'Release'">TRACE;SHIPPED</DefineConstants>
          </PropertyGroup>
          <ItemGroup>
            <Reference Include="mscorlib, Version=1.17.11.0"><HintPath>..\packages\nanoFramework.CoreLibrary.1.17.11\lib\mscorlib.dll</HintPath></Reference>
            <Reference Include="DeviceFramework"><HintPath>..\Packages\DeviceFramework.1.0.0\lib\netnano1.0\DeviceFramework.dll</HintPath></Reference>
            {items}
          </ItemGroup>
        </Project>
        """);

    public Task<Outcome> Generate(params string[] options) => Devfw.Run(["generate", Project, .. options]);

    public void Dispose() => Folder.Dispose();
}
