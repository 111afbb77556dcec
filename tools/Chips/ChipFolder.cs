using System.Text.RegularExpressions;

namespace DeviceFramework.Chips;

/// <summary>Copies the skeleton to a new folder under drivers/.</summary>
internal static partial class ChipFolder
{
    private const string Placeholder = "MyChip";

    public static void Create(Checkout checkout, string chip)
    {
        if (!ClassName().IsMatch(chip))
        {
            throw new ArgumentException($"'{chip}' is not a chip's name. Use letters and digits, starting with a capital: Tmp117.");
        }

        // Package names ignore case, and so do some file systems.
        string? taken = Directory.GetDirectories(checkout.PathOf("drivers")).Select(Path.GetFileName)
            .FirstOrDefault(other => chip.Equals(other, StringComparison.OrdinalIgnoreCase));
        if (taken != null)
        {
            throw new IOException($"drivers/{taken} exists already.");
        }

        string skeleton = checkout.PathOf("tools/Chips/Skeleton");
        foreach (string source in Directory.GetFiles(skeleton, "*", SearchOption.AllDirectories))
        {
            string file = Path.GetRelativePath(skeleton, source).Replace(Placeholder, chip, StringComparison.Ordinal);
            Write(checkout.PathOf($"drivers/{chip}/{file}"), File.ReadAllText(source).Replace(Placeholder, chip, StringComparison.Ordinal));
        }

        Write(checkout.PathOf(Checkout.DriverProject(chip)), Project($"The {chip} thermometer, over I2C."));
        Write(checkout.PathOf(Checkout.ModelProject(chip)), Project($"A simulated {chip}, for tests and demonstrations with no hardware."));
    }

    private static string Project(string description) => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <Description>{description}</Description>
          </PropertyGroup>
        </Project>

        """;

    private static void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
    }

    [GeneratedRegex(@"\A[A-Z][A-Za-z0-9]*\z")]
    private static partial Regex ClassName();
}
