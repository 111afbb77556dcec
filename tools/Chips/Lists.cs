using System.Text;
using CliWrap;

namespace DeviceFramework.Chips;

/// <summary>Rewrites the files that list chips. All else finds them by their folders.</summary>
internal static class Lists
{
    /// <summary>Updates the chip table, the solution, and the public API lists of the <paramref name="changed"/> chips.</summary>
    public static async Task Update(Checkout checkout, string[] changed, CancellationToken cancellation)
    {
        if (changed.Except(checkout.Chips).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no chip '{unknown}'. There are: {string.Join(", ", checkout.Chips)}.");
        }

        await File.WriteAllTextAsync(checkout.PathOf(ChipTable.Page), ChipTable.UpdatedPage(checkout), cancellation);
        await UpdateSolution(checkout, cancellation);
        foreach (string project in changed.SelectMany(ProjectsOf))
        {
            await Dotnet(checkout, ["build", project, "--framework", "net10.0", "-p:UpdateApi=true", "--verbosity", "quiet", "--nologo"]).ExecuteAsync(cancellation);
        }
    }

    private static async Task UpdateSolution(Checkout checkout, CancellationToken cancellation)
    {
        StringBuilder listing = new();
        await Dotnet(checkout, ["sln", Checkout.Solution, "list"]).WithStandardOutputPipe(PipeTarget.ToStringBuilder(listing)).ExecuteAsync(cancellation);
        string[] listed = [.. listing.Replace('\\', '/').ToString().Split('\n', StringSplitOptions.TrimEntries).Where(line => line.StartsWith("drivers/", StringComparison.Ordinal))];
        string[] present = [.. checkout.Chips.SelectMany(ProjectsOf)];

        foreach (string project in listed.Except(present))
        {
            await Dotnet(checkout, ["sln", Checkout.Solution, "remove", project]).ExecuteAsync(cancellation);
        }

        foreach (string project in present.Except(listed))
        {
            await Dotnet(checkout, ["sln", Checkout.Solution, "add", project, "--solution-folder", "drivers"]).ExecuteAsync(cancellation);
        }
    }

    private static string[] ProjectsOf(string chip) => [Checkout.DriverProject(chip), Checkout.ModelProject(chip)];

    private static Command Dotnet(Checkout checkout, string[] arguments) => CliWrap.Cli.Wrap("dotnet")
        .WithArguments(arguments)
        .WithWorkingDirectory(checkout.Root)
        .WithStandardOutputPipe(PipeTarget.ToDelegate(Console.WriteLine))
        .WithStandardErrorPipe(PipeTarget.ToDelegate(Console.Error.WriteLine));
}
