using System.Reflection;
using System.Text.Json;

namespace DeviceFramework.Drivers.Tests;

/// <summary>The readings that expected.json gives for each third-party capture.</summary>
internal static class CapturedReadings
{
    /// <summary>Compares each expected value with the reading's property of the same name.</summary>
    public static void Match<T>(string capture, IReadOnlyList<T> readings, double tolerance = 0)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(ThirdPartyCaptures.PathOf("expected.json")));
        JsonElement expected = all.RootElement.GetProperty(capture);

        Assert.Equal(expected.GetArrayLength(), readings.Count);
        foreach ((JsonElement values, T reading) in expected.EnumerateArray().Zip(readings))
        {
            foreach (JsonProperty value in values.EnumerateObject())
            {
                PropertyInfo property = typeof(T).GetProperty(value.Name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase);
                Assert.Equal(value.Value.GetDouble(), Convert.ToDouble(property.GetValue(reading), null), tolerance);
            }
        }
    }
}
