using System.Globalization;
using System.Text.RegularExpressions;

namespace DeviceFramework.Firmware.Tests;

/// <summary>The NAME=VALUE lines of a program that has run to its end.</summary>
internal sealed class Findings
{
    private readonly Dictionary<string, string> _values = [];

    public Findings(string output)
    {
        foreach (Match line in Regex.Matches(output, @"^\s*([\w.]+)=(.*?)\r?$", RegexOptions.Multiline))
        {
            _values[line.Groups[1].Value] = line.Groups[2].Value;
        }

        Assert.True(_values.GetValueOrDefault("end") == "well", $"The program did not end well:\n{output}");
    }

    public string this[string name] => _values[name];

    public double Number(string name) => double.Parse(_values[name], CultureInfo.InvariantCulture);

    /// <summary>What the programs print for these bytes.</summary>
    public static int Digest(IEnumerable<byte> bytes) => bytes.Aggregate(0, (digest, value) => ((digest * 31) + value) & 0xFFFFFF);

    /// <summary>The bytes that the programs send.</summary>
    public static byte[] Pattern(int count) => [.. Enumerable.Range(0, count).Select(i => (byte)((i * 7) + (i >> 8)))];
}
