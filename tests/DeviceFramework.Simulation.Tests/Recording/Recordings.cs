using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

internal static class Recordings
{
    public static string Fixture(string bus, int version = 1) => Repository.PathOf($"tests/DeviceFramework.Simulation.Tests/Recording/version-{version}-{bus}.devfw");

    public static RecordingReader Reader(object text) => new(new StringReader(text.ToString()), "test");

    public static List<string> Lines(RecordingReader reader)
    {
        using (reader)
        {
            List<string> lines = [];
            while (reader.Read() is { } e)
            {
                lines.Add(e.ToString());
            }

            return lines;
        }
    }
}
