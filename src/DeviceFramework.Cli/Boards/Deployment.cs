namespace DeviceFramework.Cli.Boards;

/// <summary>The routes by which an image reaches a board. The image is null when a dry run has left it unbuilt.</summary>
internal static class Deployment
{
    public static string DryRunLine(string port) => $"# open {port}, ping, check checksums and size, erase, write, verify, restart";

    /// <summary>Checks the image, and writes it. The board's program is left stopped, for the caller to restart.</summary>
    public static void OverLink(Job job, BoardLink link, DeploymentImage image)
    {
        (DeviceDetails details, DeploymentRegion region) = BoardQueries.Read(link);
        Compare(job, details, image);
        new ImageWriter(link, region, new ProgressNotes(job).Show).Write(image.ToBytes());
    }

    public static async Task ThroughNanoffAsync(Job job, Nanoff nanoff, string port, DeploymentImage? image)
    {
        Compare(job, await nanoff.ReadDetailsAsync(port), image);
        if (!job.DryRun && image != null)
        {
            CheckSize(job, port, image);
        }

        await WriteAsync(job, image, file => nanoff.DeployAsync(port, file));
    }

    public static async Task OverBootloaderAsync(Job job, Stm32Flash flasher, string port, DeploymentImage? image, DeviceDetails? details)
    {
        DeploymentRegion.CheckFits(image?.Size ?? 0, flasher.Region.Size);
        Compare(job, details, image);
        await WriteAsync(job, image, file => flasher.WriteAsync(job, port, file, image?.Size ?? 0));
    }

    // nanoff erases before it compares the sizes, and cannot tell us the region's. So we ask the board ourselves.
    private static void CheckSize(Job job, string port, DeploymentImage image)
    {
        try
        {
            using BoardLink link = BoardAccess.Connect(job, port, baudRate: null);
            DeploymentRegion.CheckFits(image.Size, BoardQueries.Read(link).Region.Size);
        }
        catch (IOException failure)
        {
            job.Terminal.Warn($"The image's size is not checked. If it is too large, nanoff erases the old program all the same. {failure.Message}");
        }
    }

    private static void Compare(Job job, DeviceDetails? details, DeploymentImage? image)
    {
        if (details != null && image != null)
        {
            details.CheckRuns(image);
            job.Terminal.Note("The native checksums match the firmware's.");
        }
    }

    // What is written is a copy of the bytes that were checked, whatever a build does to the file meanwhile.
    private static async Task WriteAsync(Job job, DeploymentImage? image, Func<string, Task> write)
    {
        if (job.DryRun || image == null)
        {
            await write(image != null && File.Exists(image.Source) ? Path.GetFullPath(image.Source) : "IMAGE.bin");
            return;
        }

        using var scratch = new ScratchFolder();
        string file = scratch.PathOf("image.bin");
        await File.WriteAllBytesAsync(file, image.ToBytes(), job.Cancellation);
        await write(file);
    }
}
