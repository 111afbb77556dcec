using System.Text;
using Microsoft.Build.Framework;
using static System.FormattableString;

namespace DeviceFramework.Board;

/// <summary>Joins .pe files into the image that goes into a board's deployment region, and says what flash each takes.</summary>
public sealed class WriteDeploymentImage : Microsoft.Build.Utilities.Task
{
    // From CLR_RECORD_ASSEMBLY, in nf-interpreter's nanoCLR_Types.h. The header has the offset of each of 16 tables.
    private const int HeaderBytes = 124;
    private const int SignaturesOffset = 40 + (4 * 12);
    private const int ByteCodeOffset = 40 + (4 * 13);
    private const int EndOffset = 40 + (4 * 15);

    // c_MaxAssemblies, in nanoCLR_Runtime.h.
    private const int MaxAssemblies = 64;

    /// <summary>The .pe files, in load order.</summary>
    [Required]
    public ITaskItem[] PeFiles { get; set; } = [];

    /// <summary>The file to write. One that already holds this image is not touched.</summary>
    [Required]
    public string ImagePath { get; set; } = "";

    /// <summary>The most that the image may take, or 0 for no limit.</summary>
    public int FlashBytes { get; set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        var image = new List<byte>();
        var report = new StringBuilder($"Flash for {ImagePath}, in bytes:");
        foreach (string path in PeFiles.Select(file => file.ItemSpec))
        {
            byte[] pe = File.ReadAllBytes(path);
            if (Fault(pe) is { } fault)
            {
                Log.Error("DF154", $"'{path}' {fault}.");
                return false;
            }

            Array.Resize(ref pe, (pe.Length + 3) & ~3);
            image.AddRange(pe);
            report.AppendLine().Append(Invariant($"{pe.Length,9:N0}  {Path.GetFileNameWithoutExtension(path)}"));
        }

        Log.LogMessage(MessageImportance.High, report.AppendLine().Append(Invariant($"{image.Count,9:N0}  in all")).ToString());
        if (FlashBytes > 0 && image.Count > FlashBytes)
        {
            Log.Error("DF155", Invariant($"The image takes {image.Count:N0} bytes, which is {image.Count - FlashBytes:N0} more than DeploymentFlashBytes allows."));
            return false;
        }

        if (PeFiles.Length > MaxAssemblies)
        {
            Log.Error("DF155", Invariant($"The image has {PeFiles.Length} assemblies, and nanoCLR loads at most {MaxAssemblies}."));
            return false;
        }

        if (!File.Exists(ImagePath) || !File.ReadAllBytes(ImagePath).SequenceEqual(image))
        {
            File.WriteAllBytes(ImagePath, [.. image]);
        }

        return true;
    }

    private static string? Fault(byte[] pe)
    {
        string marker = pe.Length < HeaderBytes ? "" : Encoding.ASCII.GetString(pe, 0, 6);
        if (marker == "NFMRK2")
        {
            return "is for nanoFramework v2, and v1 firmware rejects it: use a 1.x version of its package, or a 3.x metadata processor";
        }

        if (marker != "NFMRK1" || BitConverter.ToInt32(pe, EndOffset) > pe.Length)
        {
            return "is not a whole .pe file: restore or rebuild it";
        }

        // The processor checks its other 16-bit offsets, but lets these wrap round.
        int signatureBytes = BitConverter.ToInt32(pe, ByteCodeOffset) - BitConverter.ToInt32(pe, SignaturesOffset);
        return signatureBytes > ushort.MaxValue + 1
            ? Invariant($"has {signatureBytes:N0} bytes of constant arrays and signatures, and nanoCLR v1 can address 65,536: split the assembly")
            : null;
    }
}
