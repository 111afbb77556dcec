namespace DeviceFramework.Cli.Boards;

/// <summary>A private temporary folder for the files that another program reads or writes.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("devfw-");

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // On Windows a program that was just stopped can still hold a file. That must not hide the command's result.
        }
    }
}
