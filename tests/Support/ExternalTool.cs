using CliWrap;

namespace DeviceFramework.Tests.Support;

/// <summary>Finds the programs that some tests use as peers.</summary>
internal static class ExternalTool
{
    /// <summary>A command for a program on the PATH. Skips the test where it is not installed.</summary>
    public static Command Require(string program, string debianPackage)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path == null, $"{program} is not installed (Debian package {debianPackage}).");
        return new Command(path);
    }
}
