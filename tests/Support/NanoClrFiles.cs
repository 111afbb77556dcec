namespace DeviceFramework.Tests.Support;

/// <summary>Hands a deployment image to nanoCLR's virtual device, which takes a file for each assembly.</summary>
internal static class NanoClrFiles
{
    private const int SizeOffset = 100;

    /// <summary>Whether this is the harness of nf-interpreter's POSIX target, and not the nanoclr tool.</summary>
    public static bool IsHarness(string nanoClr) =>
        ((File.Exists(nanoClr) ? File.ResolveLinkTarget(nanoClr, returnFinalTarget: true)?.Name : null) ?? Path.GetFileName(nanoClr))
            .Contains("nanoCLR.test", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes the image's assemblies into the folder, and returns the arguments that make this nanoCLR run them.</summary>
    public static string[] Arguments(string nanoClr, byte[] image, TemporaryFolder folder)
    {
        // An image is .pe files end to end, each padded to four bytes. The harness loads files in the order of their names.
        List<string> files = [];
        for (int start = 0, end; start < image.Length; start = (end + 3) & ~3)
        {
            end = start + BitConverter.ToInt32(image, start + SizeOffset);
            files.Add(folder.PathOf($"{files.Count:D2}.pe"));
            File.WriteAllBytes(files[^1], image[start..end]);
        }

        return IsHarness(nanoClr) ? [.. files] : ["run", "--assemblies", .. files];
    }
}
