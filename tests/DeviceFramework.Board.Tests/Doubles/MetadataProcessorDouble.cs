using System.Text;
using Microsoft.Build.Framework;

namespace DeviceFramework.Board.Tests.Doubles;

/// <summary>A double of the metadata processor's task, by which name MSBuild finds it. It writes a header and the assembly's name.</summary>
public sealed class MetaDataProcessorTask : Microsoft.Build.Utilities.Task
{
    /// <summary>The double fails half way through an assembly while the project's folder has a file of its name and this extension.</summary>
    public const string FailSwitch = ".fails";

    public string Parse { get; set; }

    public string Compile { get; set; }

    public ITaskItem[] LoadHints { get; set; }

    public string[] ExcludeClassByName { get; set; } = [];

    public static byte[] PeOf(string name)
    {
        byte[] pe = [.. "NFMRK1"u8, .. new byte[118], .. Encoding.ASCII.GetBytes(name)];
        BitConverter.TryWriteBytes(pe.AsSpan(100), pe.Length);
        return pe;
    }

    public override bool Execute()
    {
        string name = Path.GetFileNameWithoutExtension(Parse);
        if (File.Exists(name + FailSwitch) || !LoadHints.Any(hint => hint.GetMetadata("Filename") == "mscorlib"))
        {
            File.WriteAllText(Compile, "half");
            Log.LogError($"Unable to compile {name}.");
            return false;
        }

        File.WriteAllBytes(Compile, PeOf(name));
        File.WriteAllText(Path.ChangeExtension(Compile, "pdbx"), name);
        Log.LogMessage(MessageImportance.High, $"Converted {name}, without [{string.Join(", ", ExcludeClassByName)}].");
        return true;
    }
}
