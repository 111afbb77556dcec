using System.IO.Compression;
using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using DeviceFramework.Board.Tests.Doubles;

namespace DeviceFramework.Board.Tests;

/// <summary>The packed SDK in projects outside the checkout, with a double of the metadata processor.</summary>
public class SdkTests(PackedSdk sdk)
{
    private const string Exe = "<OutputType>Exe</OutputType>";
    private const string EmptyProgram = "class Program { static void Main() { } }";

    [Fact]
    public async Task An_app_builds_into_an_image_of_what_it_uses_and_is_converted_again_only_where_it_changed()
    {
        sdk.Project("Inner", "public class Inner { } namespace N { [System.Runtime.CompilerServices.ExcludeType] public class NoteAttribute : System.Attribute { } }");
        sdk.Project("Outer", "[N.Note] public class Outer : Inner { }", items: """<ProjectReference Include="../Inner/Inner.csproj" />""");
        string app = sdk.Project("App", "System.Console.WriteLine(typeof(Outer).Name);", Exe, """<ProjectReference Include="../Outer/Outer.csproj" />""");
        Task<string> BuildAgain() => sdk.Run(app, "build", "--no-restore", "--no-dependencies", PackedSdk.WithProcessorDouble).Succeeds();
        string failSwitch = Path.Combine(app, "App" + MetaDataProcessorTask.FailSwitch);

        File.WriteAllText(failSwitch, "");
        string output = await sdk.Run(app, "build", PackedSdk.WithProcessorDouble).Exits(1);
        Assert.Equal(["Inner", "Outer"], Converted(output));
        Assert.Contains("Converted Outer, without [N.NoteAttribute].", output);
        Assert.Contains("Unable to compile App.", output);

        // What a failed conversion left must not pass for up to date.
        File.Delete(failSwitch);
        output = await BuildAgain();
        string image = (await sdk.Run(app, "build", "-getProperty:DeploymentImagePath").Succeeds()).Trim();
        byte[] mscorlib = File.ReadAllBytes(PackedSdk.CoreLibrary("mscorlib.pe"));
        Assert.Equal(["App"], Converted(output));
        Assert.EndsWith(Path.Combine("bin", "Debug", "netnano1.0", "App.bin"), image);
        Assert.Equal([.. mscorlib, .. Pe("Inner"), 0, 0, 0, .. Pe("Outer"), 0, 0, 0, .. Pe("App"), 0], File.ReadAllBytes(image));
        Assert.Matches(@"32,536  mscorlib\s+132  Inner\s+132  Outer\s+128  App\s+32,928  in all", output);

        File.WriteAllText(Path.Combine(app, "Code.cs"), EmptyProgram);
        Assert.Equal(["App"], Converted(await BuildAgain()));
        Assert.Equal([.. mscorlib, .. Pe("App"), 0], File.ReadAllBytes(image));
    }

    [Fact]
    public async Task A_library_packs_with_no_processor_and_with_its_pe_on_request()
    {
        string library = sdk.Project("Library", "public class Library { }");
        async Task<string[]> Pack(params string[] switches)
        {
            await sdk.Run(library, ["pack", .. switches]).Succeeds();
            using ZipArchive package = ZipFile.OpenRead(Path.Combine(library, "bin", "Release", "Library.1.0.0.nupkg"));
            return [.. package.Entries.Select(entry => entry.FullName).Where(name => name.StartsWith("lib/", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
        }

        Assert.Equal(["lib/netnano1.0/Library.dll"], await Pack());
        Assert.Equal(["lib/netnano1.0/Library.dll", "lib/netnano1.0/Library.pdbx", "lib/netnano1.0/Library.pe"], await Pack("--no-restore", "-p:PackPe=true", PackedSdk.WithProcessorDouble));
    }

    [Fact]
    public async Task A_test_project_builds_an_image_for_each_TestImage_from_that_image_s_own_code()
    {
        sdk.Project("nanoFramework.UnitTestLauncher", "public class Launcher { }");
        sdk.Project("Left", "public class Left { }");
        sdk.Project("Right", "public class Right { }");
        string tests = sdk.Project("Series", "", "<AssemblyName>NFUnitTest</AssemblyName>", """
            <ProjectReference Include="../Left/*.csproj;../Right/*.csproj;../nanoFramework.UnitTestLauncher/*.csproj" />
            <TestImage Include="A;B" />
            <Compile Remove="A.cs" Condition="'$(TestImage)' != 'A'" />
            <Compile Remove="B.cs" Condition="'$(TestImage)' != 'B'" />
            """);
        File.WriteAllText(Path.Combine(tests, "A.cs"), "class Tests : Left { }");
        File.WriteAllText(Path.Combine(tests, "B.cs"), "class Tests : Right { }");
        string[] Held(string image) => [.. Regex.Matches(
            File.ReadAllText(Path.Combine(tests, "bin", "Debug", "netnano1.0", image)), @"\0(Left|Right)").Select(match => match.Groups[1].Value)];

        string output = await sdk.Run(tests, "build", PackedSdk.WithProcessorDouble).Succeeds();

        Assert.Equal([[], ["Left"], ["Right"]], [Held("NFUnitTest.bin"), Held("NFUnitTest.A.bin"), Held("NFUnitTest.B.bin")]);
        Assert.Equal(1, Regex.Count(output, "Converted nanoFramework.UnitTestLauncher"));
        Assert.Matches(@"(?s)NFUnitTest\.A\.bin.*NFUnitTest\.B\.bin", await sdk.Run(tests, "build", "-getItem:TestImageFile").Succeeds());
        Assert.Contains("DF158: The project has no TestImage 'C'. It has: A, B.", await sdk.Run(tests, "build", "--no-restore", "-p:TestImage=C").Exits(1));
    }

    [Fact]
    public async Task A_project_on_nanoFramework_v2_gets_one_error()
    {
        string library = sdk.Project("OnV2", "class UsesV1 { int Length(System.SpanByte span) => span.Length; }", items: """
            <PackageReference Remove="nanoFramework.CoreLibrary" />
            <Reference Include="mscorlib.dll" />
            """);
        var core = new PersistedAssemblyBuilder(new AssemblyName("mscorlib") { Version = new Version(2, 0, 0, 0) }, typeof(object).Assembly);
        core.DefineDynamicModule("mscorlib");
        core.Save(Path.Combine(library, "mscorlib.dll"));

        string output = await sdk.Run(library, "build").Exits(1);

        Assert.Contains("DF157: This project is on nanoFramework v2 (mscorlib 2.0.0.0)", output);
        Assert.Contains(" 1 Error(s)", output);
    }

    [Fact]
    public async Task A_missing_processor_is_named()
    {
        string app = sdk.Project("NoProcessor", EmptyProgram, Exe);

        Assert.Contains("Unable to find package nanoFramework.Tools.MetadataProcessor.MsBuildTask", await sdk.Run(app, "restore").Exits(1));
        Assert.Matches("DF151: .*nowhere.dll.*set MetadataProcessorPath", await sdk.Run(app, "build", "-p:MetadataProcessorPath=nowhere.dll").Exits(1));
    }

    [Fact]
    public async Task A_PackageReference_to_the_SDK_says_what_to_write_instead()
    {
        string app = sdk.Project("Referenced", "", "<TargetFramework>net10.0</TargetFramework>", PackedSdk.PackageReference, sdk: "Microsoft.NET.Sdk");

        Assert.Contains("""<Project Sdk="DeviceFramework.Board/9.8.7">""", await sdk.Run(app, "build").Exits(1));
    }

    private static byte[] Pe(string name) => MetaDataProcessorTask.PeOf(name);

    private static IEnumerable<string> Converted(string output) => Regex.Matches(output, @"Converted (\w+),").Select(match => match.Groups[1].Value);
}
