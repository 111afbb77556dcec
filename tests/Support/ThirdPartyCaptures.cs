namespace DeviceFramework.Tests.Support;

/// <summary>Real chips' traffic. It is other people's data, so it is not kept in the repository.</summary>
internal static class ThirdPartyCaptures
{
    private const string Variable = "DEVFW_CAPTURES";

    /// <summary>The path of a capture. Skips the test if no folder is named, and fails it if the folder lacks the file.</summary>
    public static string PathOf(string file)
    {
        string folder = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{Variable} is not set to the folder of third-party captures.");

        string path = Path.Combine(Repository.PathOf(folder), file);
        Assert.True(File.Exists(path), $"{Variable} names a folder that lacks {file}: {folder}");
        return path;
    }
}
