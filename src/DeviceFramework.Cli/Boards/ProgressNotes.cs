namespace DeviceFramework.Cli.Boards;

/// <summary>Shows a deployment's progress: a line when a stage starts, and then at most one a second.</summary>
internal sealed class ProgressNotes(Job job)
{
    private WriteStage? _stage;
    private long _lastShown;

    public void Show(WriteProgress progress)
    {
        TimeProvider time = job.Workstation.Time;
        if (progress.Stage != _stage)
        {
            job.Terminal.Note($"{progress.Stage} {progress.TotalBytes} bytes...");
        }
        else if (time.GetElapsedTime(_lastShown) >= TimeSpan.FromSeconds(1))
        {
            job.Terminal.Note($"  {100 * progress.DoneBytes / progress.TotalBytes}%");
        }
        else
        {
            return;
        }

        _stage = progress.Stage;
        _lastShown = time.GetTimestamp();
    }
}
