using System.Text.RegularExpressions;

namespace DeviceFramework.Board.Tests;

public class ErrorCodeTests
{
    [Fact]
    public void Each_code_that_the_build_gives_is_documented_with_a_cause_and_a_fix()
    {
        IEnumerable<string> given = Directory.GetFiles(Repository.PathOf("src/DeviceFramework.Board"), "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".cs" or ".targets")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), "\"(DF\\d+)\""))
            .Select(found => found.Groups[1].Value);
        string page = File.ReadAllText(Repository.PathOf("docs/boards.md"));
        string[] documented = [.. Regex.Matches(page, @"^\| (DF\d+) \| .+ \| .+ \|", RegexOptions.Multiline).Select(found => found.Groups[1].Value)];

        Assert.NotEmpty(documented);
        Assert.Equal(given.Distinct().Order(StringComparer.Ordinal), documented);
    }
}
