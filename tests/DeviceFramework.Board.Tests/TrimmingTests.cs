using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace DeviceFramework.Board.Tests;

/// <summary>A Release build through the packed SDK, with the real trimmer and a double of the metadata processor.</summary>
public class TrimmingTests(PackedSdk sdk)
{
    [Fact]
    public async Task What_an_app_cannot_reach_is_left_out_unless_it_is_native()
    {
        sdk.Project("Spare", "public class Spare { public static void Never() { } }");
        sdk.Project("Native", """
            public class Native
            {
                [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.InternalCall)] public static extern void Call();
                public static void Idle() => Parts.ForNative();
            }
            """, items: """<ProjectReference Include="../Parts/Parts.csproj" />""");
        sdk.Project(
            "Parts",
            "#nullable enable\npublic class Parts { public static void Used(string? text) => System.Console.WriteLine(text); public static void ForNative() { } public static void Unused() => Spare.Never(); }",
            items: """<ProjectReference Include="../Spare/Spare.csproj" />""");
        string app = sdk.Project("Small App", "Parts.Used(null); Native.Call();", "<OutputType>Exe</OutputType>", """<ProjectReference Include="../Native/Native.csproj" />""");
        string trimmed = Path.Combine(app, "obj", "Release", "netnano1.0", "trimmed");
        Task<string> Build(params string[] switches) => sdk.Run(app, ["build", "-c", "Release", "--no-restore", PackedSdk.WithProcessorDouble, .. switches]).Succeeds();

        // A plain restore is for Debug, and must still bring the trimmer.
        await sdk.Run(app, "restore", PackedSdk.WithProcessorDouble).Succeeds();

        Assert.Matches(@"mscorlib\s+\d+  Parts\s+\d+  Native\s+\d+  Small App\s+[\d,]+  in all", await Build());
        Assert.Equal(["Used", "ForNative"], Methods(Path.Combine(trimmed, "Parts.dll")));
        Assert.DoesNotContain("Converted", await Build("--no-dependencies"));
        Assert.Matches("Converted.*Small App", await Build("--no-dependencies", "-p:TrimDeploymentImage=false"));
    }

    private static List<string> Methods(string assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        MetadataReader metadata = file.GetMetadataReader();
        return [.. metadata.MethodDefinitions.Select(method => metadata.GetString(metadata.GetMethodDefinition(method).Name))];
    }
}
