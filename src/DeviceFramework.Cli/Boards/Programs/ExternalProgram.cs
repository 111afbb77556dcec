using System.CommandLine;
using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards;

/// <summary>A program that the board commands drive: where to look for it, and how to install it.</summary>
internal sealed record ExternalProgram(string Name, string Purpose, string Variable, Func<OSPlatform, string> Install)
{
    public static ExternalProgram Dotnet { get; } = new("dotnet", "builds projects", "DOTNET_HOST_PATH", platform =>
        platform == OSPlatform.Windows ? "winget install Microsoft.DotNet.SDK.10"
        : platform == OSPlatform.OSX ? "brew install --cask dotnet-sdk"
        : "sudo apt-get install dotnet-sdk-10.0");

    public static ExternalProgram Nanoff { get; } = new("nanoff", "flashes firmware", "DEVFW_NANOFF", _ => "dotnet tool install --global nanoff");

    public static ExternalProgram NanoClr { get; } = new("nanoclr", "runs tests without a board", "DEVFW_NANOCLR", _ => "dotnet tool install --global nanoclr");

    public static ExternalProgram Stm32Flash { get; } = new("stm32flash", "deploys to an STM32 over a UART", "DEVFW_STM32FLASH", platform =>
        platform == OSPlatform.Windows ? "download it from https://sourceforge.net/projects/stm32flash/"
        : platform == OSPlatform.OSX ? "brew install stm32flash"
        : "sudo apt-get install stm32flash");

    public Option<string> CreateOption() =>
        new($"--{Name}") { Description = $"Where {Name} is. The default is {Variable}, then the PATH.", HelpName = "PATH" };

    /// <summary>Null if it is not installed. A place that the user named must hold it.</summary>
    public string? Find(Workstation workstation, string? given = null)
    {
        string? named = given ?? workstation.GetVariable(Variable);
        if (string.IsNullOrEmpty(named))
        {
            return Search(workstation, Name);
        }

        return File.Exists(named) ? Path.GetFullPath(named)
            : (Path.GetFileName(named) == named ? Search(workstation, named) : null)
                ?? throw new FileNotFoundException($"{(given == null ? Variable : $"--{Name}")} names {named}, but there is no such file.");
    }

    /// <summary>Its path. A dry run goes on without it.</summary>
    public string Require(Job job, string? given = null)
    {
        if (Find(job.Workstation, given) is { } path)
        {
            return path;
        }

        string missing = $"{Name} is not installed; it {Purpose}. To install it: {Install(job.Workstation.Platform)}";
        if (!job.DryRun)
        {
            throw new FileNotFoundException($"{missing}\nOr set {Variable} to its path.");
        }

        job.Terminal.Warn(missing);
        return Name;
    }

    private static string? Search(Workstation workstation, string name)
    {
        bool windows = workstation.Platform == OSPlatform.Windows;
        IEnumerable<string> folders = (workstation.GetVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => folder.Trim('"'));

        // A global tool is often installed before its folder is on the PATH.
        if (workstation.GetVariable(windows ? "USERPROFILE" : "HOME") is { } home)
        {
            folders = folders.Append(Path.Combine(home, ".dotnet", "tools"));
        }

        // Only .exe: Windows runs a .cmd or .bat through a shell, which would read the arguments.
        string file = windows && !name.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) ? $"{name}.exe" : name;
        return folders.Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
    }
}
