namespace DeviceFramework.Cli;

/// <summary>Passes on the first few notes and counts the rest: the wrong chip's capture has a fault in every line.</summary>
internal sealed class CappedNotes(Action<string> note)
{
    public const int Most = 20;

    private long _count;

    public void Add(string text)
    {
        if (++_count <= Most)
        {
            note(text);
        }
    }

    public void Finish()
    {
        if (_count > Most)
        {
            note($"warning: {_count} warnings and errors in all; only the first {Most} are shown.");
        }
    }
}
