namespace DeviceFramework.Tests.Support;

/// <summary>Finds files in the checkout, and in the optional reference folder beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>The path of a file under ../shared. Skips the test where it is absent.</summary>
    public static string Shared(string relativePath)
    {
        string path = PathOf(Path.Combine("..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relativePath} is absent: third-party data is not kept in the repository.");
        return path;
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder != null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "DeviceFramework.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException($"No DeviceFramework.sln above {AppContext.BaseDirectory}.");
    }
}
