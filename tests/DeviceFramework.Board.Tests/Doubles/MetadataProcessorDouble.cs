using System.Text;
using Microsoft.Build.Framework;

namespace DeviceFramework.Board.Tests.Doubles;

/// <summary>A double of the metadata processor's task, by which name MSBuild finds it. It writes a header and the assembly's name.</summary>
public sealed class MetaDataProcessorTask : Microsoft.Build.Utilities.Task
{
    /// <summary>While a file of this name is in the project's folder, the double fails half way.</summary>
    public const string FailSwitch = "processor-fails";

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
        if (File.Exists(FailSwitch) || !LoadHints.Any(hint => hint.GetMetadata("Filename") == "mscorlib"))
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
