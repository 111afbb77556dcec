namespace DeviceFramework.Chips;

/// <summary>A working copy of this repository.</summary>
internal sealed record Checkout(string Root)
{
    public const string Solution = "DeviceFramework.sln";

    /// <summary>The folders under drivers/ that hold a project. Git leaves a removed chip's bin and obj behind.</summary>
    public string[] Chips =>
    [
        .. new DirectoryInfo(PathOf("drivers")).GetDirectories()
            .Where(folder => folder.GetFiles("*.csproj").Length > 0)
            .Select(folder => folder.Name)
            .Order(StringComparer.Ordinal),
    ];

    public static Checkout Above(string folder)
    {
        for (var parent = new DirectoryInfo(folder); parent != null; parent = parent.Parent)
        {
            if (File.Exists(Path.Combine(parent.FullName, Solution)))
            {
                return new Checkout(parent.FullName);
            }
        }

        throw new DirectoryNotFoundException($"No {Solution} above {folder}.");
    }

    public static string DriverProject(string chip) => $"drivers/{chip}/DeviceFramework.Drivers.{chip}.csproj";

    public static string ModelProject(string chip) => $"drivers/{chip}/Model/DeviceFramework.Models.{chip}.csproj";

    public string PathOf(string relativePath) => Path.Combine(Root, relativePath);
}
