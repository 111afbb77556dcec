using System.CommandLine;
using System.CommandLine.Parsing;
using Fastenshtein;

namespace DeviceFramework.Cli;

/// <summary>The command line is wrong. The message says what to type instead.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>A name that is not among the choices, with the nearest of them if one is near.</summary>
    public static UsageException Unknown(string kind, string name, IEnumerable<string> choices)
    {
        string[] all = [.. choices];
        string list = all.Length == 0 ? " There are none to choose from." : $" Choose from: {string.Join(", ", all)}.";
        return new UsageException($"Unknown {kind} '{name}'.{Suggest(name, all)}{list}");
    }

    public static UsageException From(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string problem = Describe(parsed.Errors[0]);
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            IEnumerable<string> names = command.Subcommands.Concat<Symbol>(command.Options).Select(symbol => symbol.Name);
            problem = $"Unexpected '{word}'.{Suggest(word, names)}";
        }

        string path = "";
        for (SymbolResult? result = parsed.CommandResult; result is CommandResult level; result = result.Parent)
        {
            path = $"{level.Command.Name} {path}";
        }

        return new UsageException($"{problem}\nSee '{path}--help'.");
    }

    // System.CommandLine's own words for these name .NET types, or leave out what is missing.
    private static string Describe(ParseError error) => error.SymbolResult switch
    {
        OptionResult { Tokens: [var token] } result when error.Message.Contains("System.Int", StringComparison.Ordinal) => $"{result.Option.Name} takes a whole number, not '{token.Value}'.",
        OptionResult { Tokens: [], Implicit: false, Option.HelpName: { } value } result => $"{result.Option.Name} needs {value}.",
        ArgumentResult { Tokens: [], Parent: CommandResult, Argument: { HasDefaultValue: false } argument } => $"Give {argument.Name}. {argument.Description}",
        CommandResult { Command: { Action: null, Subcommands: [_, ..] commands } } => $"Give a command: {string.Join(", ", commands.Select(command => command.Name))}.",
        _ => error.Message,
    };

    private static string Suggest(string name, IEnumerable<string> choices)
    {
        var typed = new Levenshtein(name.ToLowerInvariant());
        string? nearest = choices
            .Select(choice => (Name: choice, Distance: typed.DistanceFrom(choice.ToLowerInvariant())))
            .Where(choice => choice.Distance <= Math.Min(name.Length - 1, Math.Max(2, name.Length / 3))
                || (name.Length > 2 && choice.Name.Contains(name, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(choice => choice.Distance)
            .Select(choice => choice.Name)
            .FirstOrDefault();
        return nearest == null ? "" : $" Did you mean '{nearest}'?";
    }
}
