using System.Globalization;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli;

/// <summary>A member of a driver's enum. One that names a quantity is spelt as one: <c>Hertz12_5</c> is 12.5Hz.</summary>
internal sealed partial class Choice
{
    private static readonly Dictionary<string, string> Symbols = new()
    {
        ["Hertz"] = "Hz",
        ["Milliseconds"] = "ms",
        ["Volts"] = "V",
        ["G"] = "g",
        ["DegreesPerSecond"] = "dps",
        ["Bits"] = "bit",
    };

    private readonly string _name;
    private readonly string _unit = "";
    private readonly decimal? _number;

    private Choice(Type type, string name)
    {
        (_name, Value, Spelling) = (name, Enum.Parse(type, name), Words.Typed(name));
        if (Named().Match(name) is { Success: true } parts)
        {
            string number = parts.Groups["number"].Value.Replace('_', '.');
            _number = decimal.Parse(number, CultureInfo.InvariantCulture);
            _unit = Symbols.GetValueOrDefault(parts.Groups["unit"].Value, "");
            Spelling = _unit == "" ? Spelling : number + _unit;
        }
    }

    public object Value { get; }

    public string Spelling { get; }

    /// <summary>In the driver's order, but quantities from least to greatest.</summary>
    public static Choice[] AllOf(Type type) => [.. Enum.GetNames(type).Select(name => new Choice(type, name)).OrderBy(choice => choice._unit == "" ? decimal.MaxValue : choice._number)];

    /// <summary>By its spelling, its name in the driver, or its bare number if only one has that.</summary>
    public static object Parse(Type type, string setting, string word)
    {
        Choice[] all = AllOf(type);
        Match typed = Typed().Match(word);
        Choice[] byNumber = [.. all.Where(choice => typed.Success
            && choice._number == decimal.Parse(typed.Groups["number"].Value, CultureInfo.InvariantCulture)
            && (typed.Groups["unit"].Value == "" || Words.Match(typed.Groups["unit"].Value, choice._unit)))];
        return (all.FirstOrDefault(choice => Words.Match(choice._name, word))
            ?? (byNumber is [var only] ? only : throw UsageException.Unknown(setting, word, all.Select(choice => choice.Spelling)))).Value;
    }

    [GeneratedRegex(@"^(?<unit>[a-zA-Z]+)(?<number>[0-9]+(_[0-9]+)?)$")]
    private static partial Regex Named();

    [GeneratedRegex(@"^(?<number>[0-9]{1,9}(\.[0-9]{1,9})?) ?(?<unit>[a-zA-Z]*)$")]
    private static partial Regex Typed();
}
