using System.Globalization;
using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>A setting with the values that were typed for it.</summary>
internal sealed record Assignment(Setting Setting, object?[] Values, string Typed);

/// <summary>What <c>--set</c> can name: a driver's <c>Set…</c> method, or a parameter of its constructor.</summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Method">The method's name; null for a parameter of the constructor.</param>
/// <param name="Mode">The mode that has the method; null if the logic has it.</param>
/// <param name="Parameters">The values that it takes.</param>
internal sealed record Setting(string Name, string? Method, DriverMode? Mode, ParameterInfo[] Parameters)
{
    /// <summary>What to type after the equals sign, in lines.</summary>
    public IEnumerable<string> Usage
    {
        get
        {
            string inMode = Mode == null ? "" : $" (in mode {Mode.TypedName})";
            if (Parameters is [var only])
            {
                // A parameter's name tells the unit of a number, and what "on" means.
                bool saysMore = !only.ParameterType.IsEnum && only.Name is not ("on" or "enabled") && !Name.Contains(Words.Typed(only.Name!), StringComparison.Ordinal);
                return [(saysMore ? $"{Placeholder(only)}: " : "") + Choices(only.ParameterType) + inMode];
            }

            return
            [
                string.Concat(Parameters.Select((parameter, i) => i == 0 ? Placeholder(parameter) : parameter.IsOptional ? $"[,{Placeholder(parameter)}]" : $",{Placeholder(parameter)}")) + inMode,
                .. Parameters.GroupBy(parameter => Choices(parameter.ParameterType), Placeholder).Select(alike => $"  {string.Join(", ", alike)}: {alike.Key}"),
            ];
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
        type.IsEnum ? string.Join(" | ", Choice.AllOf(type).Select(choice => choice.Spelling)) + (type.IsDefined(typeof(FlagsAttribute)) ? ", joined by +" : "")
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
            : throw new UsageException($"Write --set {Name}=VALUE, where VALUE is {string.Join('\n', Usage)}");
    }

    private object ValueOf(string word, Type type)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        object? value = word.ToLowerInvariant() switch
        {
            _ when type.IsDefined(typeof(FlagsAttribute)) => Enum.ToObject(type, word.Split('+').Aggregate(0, (all, flag) => all | Convert.ToInt32(Choice.Parse(type, Name, flag), invariant))),
            _ when type.IsEnum => Choice.Parse(type, Name, word),
            "on" or "true" or "yes" or "1" when type == typeof(bool) => true,
            "off" or "false" or "no" or "0" when type == typeof(bool) => false,
            "now" when type == typeof(DateTime) => DateTime.UtcNow,
            _ when type == typeof(int) && int.TryParse(word, invariant, out int whole) => whole,
            _ when type == typeof(long) && long.TryParse(word, invariant, out long whole) => whole,
            _ when type == typeof(double) && double.TryParse(word, NumberStyles.Float, invariant, out double number) && double.IsFinite(number) => number,
            _ when type == typeof(DateTime) && DateTime.TryParseExact(word.Replace(' ', 'T').TrimEnd('Z'), "s", invariant, DateTimeStyles.None, out DateTime time) => time,
            _ => null,
        };
        return value ?? throw new UsageException($"'{word}' is no value for {Name}, which takes {string.Join('\n', Usage)}");
    }
}
