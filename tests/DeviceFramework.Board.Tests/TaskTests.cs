using System.Reflection;
using System.Reflection.Emit;
using DeviceFramework.Board.Tests.Doubles;
using Microsoft.Build.Utilities;

namespace DeviceFramework.Board.Tests;

/// <summary>What the build's tasks refuse, starting from CoreLibrary's real files.</summary>
public sealed class TaskTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly BuildEngineDouble _engine = new();
    private readonly byte[] _pe = File.ReadAllBytes(PackedSdk.CoreLibrary("mscorlib.pe"));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(123)]
    [InlineData(32532)]
    public void A_truncated_pe_is_refused(int length) => AssertRefused(_pe[..length], "DF154: .*Some.pe' is not a whole .pe file");

    [Fact]
    public void A_v2_pe_is_refused() => AssertRefused([.. "NFMRK2"u8, .. _pe[6..]], "DF154: .*Some.pe' is for nanoFramework v2");

    [Fact]
    public void A_signature_table_past_16_bits_is_refused()
    {
        BitConverter.TryWriteBytes(_pe.AsSpan(92), BitConverter.ToInt32(_pe, 88) + 65540);

        AssertRefused(_pe, "DF154: .*has 65,540 bytes of constant arrays and signatures");
    }

    [Fact]
    public void An_image_may_fill_the_flash_and_no_more()
    {
        AssertRefused(_pe, "DF155: The image takes 32,536 bytes, which is 1 more", flashBytes: 32535);

        _engine.Errors.Clear();
        Assert.True(Write(_pe, flashBytes: 32536));
    }

    [Fact]
    public void An_image_may_have_64_assemblies_and_no_more()
    {
        Assert.True(Write(_pe, flashBytes: 0, copies: 64));
        Assert.False(Write(_pe, flashBytes: 0, copies: 65));
        Assert.StartsWith("DF155: The image has 65 assemblies", Assert.Single(_engine.Errors));
    }

    [Fact]
    public void A_reference_of_another_version_is_refused()
    {
        File.Copy(PackedSdk.CoreLibrary("mscorlib.dll"), _folder.PathOf("System.Runtime.dll"));

        Assert.False(Select(typeof(TaskTests).Assembly.Location, isTestProject: false, _folder.PathOf("System.Runtime.dll")));
        Assert.Contains(_engine.Errors, error => error.Contains("needs 'System.Runtime' 10.0, but this project has 1.17", StringComparison.Ordinal));
    }

    [Fact]
    public void A_library_built_for_dotnet_is_refused_by_name()
    {
        Assert.False(Select(typeof(TaskTests).Assembly.Location, isTestProject: false));
        Assert.Contains(_engine.Errors, error => error.StartsWith("DF152: 'DeviceFramework.Board.Tests.dll' needs 'System.Runtime'", StringComparison.Ordinal));
    }

    [Fact]
    public void A_test_project_without_the_launcher_is_refused()
    {
        Assert.False(Select(PackedSdk.CoreLibrary("mscorlib.dll"), isTestProject: true));
        Assert.StartsWith("DF153: ", Assert.Single(_engine.Errors));
    }

    [Fact]
    public void An_image_that_has_not_changed_is_not_written_again()
    {
        Assert.True(Write(_pe, flashBytes: 0));
        File.SetLastWriteTimeUtc(_folder.PathOf("App.bin"), DateTime.UnixEpoch);

        Assert.True(Write(_pe, flashBytes: 0));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(_folder.PathOf("App.bin")));
    }

    [Theory]
    [InlineData("System.Type", "GetMethod")]
    [InlineData("System.Reflection.Assembly", "GetTypes")]
    [InlineData("System.Runtime.Serialization.Formatters.Binary.BinaryFormatter, System.Runtime.Serialization.Formatters", "Deserialize")]
    public void An_app_that_reflects_is_not_trimmed(string type, string method)
    {
        string[] assemblies = [PackedSdk.CoreLibrary("mscorlib.dll"), AppThatCalls(type, method)];
        TrimBoardAssemblies task = Trim(assemblies);

        Assert.True(task.Execute());
        Assert.Equal(assemblies, task.Trimmed.Select(assembly => assembly.ItemSpec));
        Assert.Equal(["The image is not trimmed, because App uses reflection."], _engine.Messages);
    }

    [Fact]
    public void An_app_that_only_asks_an_object_its_type_needs_the_trimmer_and_a_missing_one_is_named()
    {
        Assert.False(Trim(PackedSdk.CoreLibrary("mscorlib.dll"), AppThatCalls("System.Object", "GetType")).Execute());
        Assert.Matches("DF156: .*nowhere.dll.*set TrimDeploymentImage to false", Assert.Single(_engine.Errors));
    }

    private string AppThatCalls(string type, string method)
    {
        var app = new PersistedAssemblyBuilder(new AssemblyName("App"), typeof(object).Assembly);
        TypeBuilder program = app.DefineDynamicModule("App").DefineType("Program");
        program.DefineMethod("Main", MethodAttributes.Static).GetILGenerator().Emit(OpCodes.Call, Type.GetType(type).GetMethods().First(found => found.Name == method));
        program.CreateType();
        app.Save(_folder.PathOf("App.dll"));
        return _folder.PathOf("App.dll");
    }

    private TrimBoardAssemblies Trim(params string[] assemblies) => new()
    {
        BuildEngine = _engine,
        Assemblies = [.. assemblies.Select(assembly => new TaskItem(assembly))],
        Trimmer = _folder.PathOf("nowhere.dll"),
        Folder = _folder.Root,
    };

    private void AssertRefused(byte[] pe, string errorPattern, int flashBytes = 0)
    {
        Assert.False(Write(pe, flashBytes));
        Assert.Matches(errorPattern, Assert.Single(_engine.Errors));
        Assert.False(File.Exists(_folder.PathOf("App.bin")));
    }

    private bool Write(byte[] pe, int flashBytes, int copies = 1)
    {
        File.WriteAllBytes(_folder.PathOf("Some.pe"), pe);
        return new WriteDeploymentImage
        {
            BuildEngine = _engine,
            PeFiles = [.. Enumerable.Repeat(new TaskItem(_folder.PathOf("Some.pe")), copies)],
            ImagePath = _folder.PathOf("App.bin"),
            FlashBytes = flashBytes,
        }.Execute();
    }

    private bool Select(string assembly, bool isTestProject, string reference = null) => new SelectBoardAssemblies
    {
        BuildEngine = _engine,
        Assembly = assembly,
        References = [new TaskItem(reference ?? PackedSdk.CoreLibrary("mscorlib.dll"))],
        PeFolder = _folder.Root,
        IsTestProject = isTestProject,
    }.Execute();
}
