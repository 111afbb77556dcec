using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace DeviceFramework.Cli;

/// <summary>A setting with the values that were typed for it.</summary>
internal sealed record Assignment(Setting Setting, object?[] Values, string Typed);

/// <summary>What <c>--set</c> can name: a driver's <c>Set…</c> method, or a parameter of its constructor.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Method">The method's name; null for a parameter of the constructor.</param>
/// <param name="Mode">The mode that has the method; null if the logic has it.</param>
/// <param name="Parameters">The values that it takes.</param>
internal sealed partial record Setting(string Name, string? Method, DriverMode? Mode, ParameterInfo[] Parameters)
{
    /// <summary>What to type after the equals sign.</summary>
    public string Usage
    {
        get
        {
            string names = string.Concat(Parameters.Select((parameter, i) => i == 0 ? Placeholder(parameter) : parameter.IsOptional ? $"[,{Placeholder(parameter)}]" : $",{Placeholder(parameter)}"));
            string choices = string.Join("; ", Parameters.Select(parameter => Choices(parameter.ParameterType)).Distinct());
            return (Parameters.Length == 1 ? choices : $"{names}: {choices}") + (Mode == null ? "" : $" (in mode {Mode.TypedName})");
        }
    }

    public static IEnumerable<Setting> AllOf(Driver driver) =>
        driver.Parameters.Select(parameter => new Setting(Words.Typed(parameter.Name!), null, null, [parameter]))
            .Concat(MethodsOf(driver.Logic, null))
            .Concat(driver.Modes.SelectMany(mode => MethodsOf(mode.Type, mode)))
            .Where(setting => setting.Parameters.Length > 0 && setting.Parameters.All(parameter => Choices(parameter.ParameterType) != null));

    /// <summary>Reads NAME=VALUE, where several values have commas between them.</summary>
    public static Assignment Parse(Driver driver, DriverMode? mode, string typed)
    {
        string[] halves = typed.Split('=', 2, StringSplitOptions.TrimEntries);
        Setting[] named = [.. AllOf(driver).Where(setting => Words.Match(setting.Name, halves[0]))];
        if (named.Length == 0)
        {
            throw UsageException.Unknown($"{driver.Name} setting", halves[0], AllOf(driver).Select(setting => setting.Name).Distinct());
        }

        Setting setting = named.FirstOrDefault(setting => setting.Mode == null || setting.Mode == mode)
            ?? throw new UsageException($"'{named[0].Name}' is a setting of another mode. Add --mode {named[0].Mode!.TypedName}.");
        return new Assignment(setting, setting.ValuesOf(halves is [_, [_, ..] text] ? text.Split(',', StringSplitOptions.TrimEntries) : []), typed);
    }

    private static IEnumerable<Setting> MethodsOf(Type type, DriverMode? mode) => Driver.OperationsOf(type).OfType<MethodInfo>()
        .Where(method => method.Name.StartsWith("Set", StringComparison.Ordinal))
        .Select(method => new Setting(Words.Typed(method.Name["Set".Length..]), method.Name, mode, method.GetParameters()));

    private static string Placeholder(ParameterInfo parameter) => Words.Typed(parameter.Name!).ToUpperInvariant();

    private static string? Choices(Type type) =>
        type.IsEnum ? string.Join(" | ", Enum.GetNames(type).Select(Words.Typed))
        : type == typeof(bool) ? "on | off"
        : type == typeof(int) || type == typeof(long) ? "a whole number"
        : type == typeof(double) ? "a number"
        : type == typeof(DateTime) ? "a time, such as 2026-01-31T18:30:00, or now"
        : null;

    private object?[] ValuesOf(string[] words)
    {
        int required = Math.Max(1, Parameters.Count(parameter => !parameter.IsOptional));

        // One choice serves for all of its kind: oversampling=x4.
        if (words.Length == 1 && Parameters.All(parameter => parameter.ParameterType.IsEnum && parameter.ParameterType == Parameters[0].ParameterType))
        {
            words = [.. Enumerable.Repeat(words[0], required)];
        }

        return words.Length >= required && words.Length <= Parameters.Length
            ? [.. Parameters.Select((parameter, i) => i < words.Length ? ValueOf(words[i], parameter.ParameterType) : parameter.DefaultValue)]
            : throw new UsageException($"Write --set {Name}=VALUE, where VALUE is {Usage}.");
    }

    private object ValueOf(string word, Type type)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        object? value = word.ToLowerInvariant() switch
        {
            _ when type.IsDefined(typeof(FlagsAttribute)) => Enum.ToObject(type, word.Split('+').Aggregate(0, (all, flag) => all | Convert.ToInt32(Choice(flag, type), invariant))),
            _ when type.IsEnum => Choice(word, type),
            "on" or "true" or "yes" or "1" when type == typeof(bool) => true,
            "off" or "false" or "no" or "0" when type == typeof(bool) => false,
            "now" when type == typeof(DateTime) => DateTime.UtcNow,
            _ when type == typeof(int) && int.TryParse(word, invariant, out int whole) => whole,
            _ when type == typeof(long) && long.TryParse(word, invariant, out long whole) => whole,
            _ when type == typeof(double) && double.TryParse(word, NumberStyles.Float, invariant, out double number) && double.IsFinite(number) => number,
            _ when type == typeof(DateTime) && DateTime.TryParseExact(word, "s", invariant, DateTimeStyles.None, out DateTime time) => time,
            _ => null,
        };
        return value ?? throw new UsageException($"'{word}' is no value for {Name}, which takes {Usage}.");
    }

    // A choice may also be its number, with or without a unit: 16 and 16g are G16.
    private object Choice(string word, Type type)
    {
        string[] names = Enum.GetNames(type);
        Match typed = Quantity().Match(word);
        string[] byNumber = [.. names.Where(name => typed.Success
            && NamedQuantity().Match(name) is { Success: true } named
            && Words.Match(named.Groups["number"].Value, typed.Groups["number"].Value)
            && name.StartsWith(typed.Groups["unit"].Value, StringComparison.OrdinalIgnoreCase))];
        string name = names.FirstOrDefault(name => Words.Match(name, word)) ?? (byNumber is [var only] ? only : throw UsageException.Unknown(Name, word, names.Select(Words.Typed)));
        return Enum.Parse(type, name);
    }

    [GeneratedRegex(@"^(?<number>\d+(\.\d+)?)((?<unit>[a-zA-Z])[a-zA-Z]*)?$")]
    private static partial Regex Quantity();

    [GeneratedRegex(@"^[a-zA-Z]+(?<number>\d+(_\d+)?)$")]
    private static partial Regex NamedQuantity();
}
