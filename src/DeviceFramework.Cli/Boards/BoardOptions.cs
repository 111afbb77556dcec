using System.CommandLine;
using System.Globalization;

namespace DeviceFramework.Cli.Boards;

/// <summary>Options that several board commands have.</summary>
internal static class BoardOptions
{
    private const int MaxSeconds = 7 * 24 * 60 * 60;

    public static Option<string> Port(string description, bool required = false) => Word("--port", "PORT", description, required);

    /// <summary>A value that goes to another program, which must not take it for an option of its own.</summary>
    public static Option<string> Word(string name, string helpName, string description, bool required = false)
    {
        var option = new Option<string>(name) { Description = description, HelpName = helpName, Required = required };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" or ['-', ..] } token])
            {
                result.AddError($"{name} takes a {helpName}, not '{token.Value}'.");
            }
        });
        return option;
    }

    public static Option<int?> Baud(string description) => Parsed<int>("--baud", "RATE", description, "a baud rate such as 115200", text =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int rate) && rate > 0 ? rate : null);

    public static Option<TimeSpan?> Seconds(string name, string description) => Parsed<TimeSpan>(name, "SECONDS", description, $"a number of seconds up to {MaxSeconds}", text =>
        double.TryParse(text.EndsWith('s') ? text[..^1] : text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds) && seconds is > 0 and <= MaxSeconds
            ? TimeSpan.FromSeconds(seconds)
            : null);

    public static Option<uint?> Bytes(string name, string helpName, string description) => Parsed<uint>(name, helpName, description, "a number such as 0x60000, 393216 or 384K", text =>
    {
        bool hex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        uint unit = !hex && text is [.., 'K' or 'k'] ? 1024u : 1;
        string digits = hex ? text[2..] : unit > 1 ? text[..^1] : text;
        return uint.TryParse(digits, hex ? NumberStyles.AllowHexSpecifier : NumberStyles.None, CultureInfo.InvariantCulture, out uint number) && number <= uint.MaxValue / unit
            ? number * unit
            : null;
    });

    public static Option<string> Configuration() => new("--configuration", "-c") { Description = "The project's configuration, such as Release.", HelpName = "NAME" };

    public static Option<string> DeployingNanoff() => new("--nanoff")
    {
        Description = $"Deploy through this nanoff. The default is {ExternalProgram.Nanoff.Variable}; without either, devfw writes to the board itself.",
        HelpName = "PATH",
    };

    public static Option<bool> DryRun() => new("--dry-run") { Description = "Print what would be done, and change nothing." };

    /// <summary>Refuses options that mean nothing without another, rather than ignore them.</summary>
    public static void Refuse(ParseResult parsed, string why, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UsageException($"{given.Name} {why}.");
        }
    }

    private static Option<T?> Parsed<T>(string name, string helpName, string description, string expected, Func<string, T?> parse)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                T? value = parse(result.Tokens[0].Value);
                if (value == null)
                {
                    result.AddError($"{name} takes {expected}, not '{result.Tokens[0].Value}'.");
                }

                return value;
            },
        };
}
