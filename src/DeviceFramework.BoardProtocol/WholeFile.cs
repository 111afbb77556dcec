namespace DeviceFramework.BoardProtocol;

/// <summary>Reads and writes files all at once.</summary>
public static class WholeFile
{
    /// <summary>Reads a file or a pipe, and refuses one that is longer than any file of its kind.</summary>
    public static byte[] Read(string path, int maxMebibytes)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: no such file.");
        }

        using FileStream file = File.OpenRead(path);
        using var content = new MemoryStream();
        byte[] buffer = new byte[64 * 1024];
        while (file.Read(buffer) is > 0 and int count)
        {
            content.Write(buffer, 0, count);
            if (content.Length > maxMebibytes << 20)
            {
                throw new InvalidDataException($"{path}: larger than the limit of {maxMebibytes} MiB.");
            }
        }

        return content.ToArray();
    }

    /// <summary>Replaces a file so that an interruption leaves either the old text or the new.</summary>
    public static void Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="Write(string, string)"/>
    public static void Write(string path, byte[] bytes)
    {
        path = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllBytes(partial, bytes);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
