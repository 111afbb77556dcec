namespace DeviceFramework.Cli;

/// <summary>Checks a file that a reading will write before it starts, and not after an hour.</summary>
internal static class OutputFile
{
    /// <summary>Changes nothing on disk.</summary>
    public static void Check(string path, bool mayReplace)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"{path} cannot be written: it is a folder.");
        }

        try
        {
            bool exists = Path.Exists(path);
            if (exists && new FileInfo(path).Length == 0)
            {
                // It may be a named pipe, whose reader would take a trial opening for the end.
                return;
            }

            if (exists && !mayReplace)
            {
                throw new UsageException($"{path} exists already. Choose another name, or add --force to replace it.");
            }

            if (exists)
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.Write).Dispose();
            }

            // A plot is drawn beside the file that it replaces.
            File.OpenHandle($"{path}.{Path.GetRandomFileName()}", FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure switch
            {
                DirectoryNotFoundException => "its folder does not exist.",
                UnauthorizedAccessException => "permission is denied.",
                _ => failure.Message,
            };
            throw new IOException($"{path} cannot be written: {cause}", failure);
        }
    }
}
