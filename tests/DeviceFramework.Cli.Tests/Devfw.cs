using System.Text.Json.Nodes;

namespace DeviceFramework.Cli.Tests;

/// <summary>What one run of the tool gave.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    public string[] Lines => Out.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);

    public JsonObject[] Readings => [.. Lines.Select(line => JsonNode.Parse(line).AsObject())];

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Checks for no result, no stack trace, and a message with all of these words.</summary>
    public void Failed(int exitCode, params string[] words)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}: {Error}{Out}");
        Assert.Empty(Out);
        Assert.DoesNotContain("Exception", Error);
        Assert.All(words, word => Assert.Contains(word, Error));
    }
}

/// <summary>Runs the tool in process.</summary>
internal static class Devfw
{
    public static Task<Outcome> Run(params string[] arguments) => RunUntil(TestContext.Current.CancellationToken, arguments);

    /// <summary>Reads a capture with this text, as JSON.</summary>
    public static async Task<Outcome> ReadCapture(string device, string capture, params string[] options)
    {
        using var folder = new TemporaryFolder();
        return await Run(["read", device, "--capture", folder.Write("capture", capture), "--format", "json", .. options]);
    }

    public static async Task<Outcome> RunUntil(CancellationToken interrupted, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await Task.Run(() => Tool.RunAsync(arguments, new Terminal(output, error), interrupted), CancellationToken.None);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }
}
