using System.Globalization;
using System.Reflection;

namespace DeviceFramework.Cli;

/// <summary>One value of a reading: a double, a bool, a string or null.</summary>
internal readonly record struct Field(string Key, object? Value)
{
    /// <summary>The characters that a table keeps for it, whatever its first value is.</summary>
    public int Width { get; init; }

    /// <summary>The public properties of a reading. Those of a struct within it get its name before their own.</summary>
    public static IEnumerable<Field> AllOf(object reading, string prefix = "") =>
        reading.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance).OrderBy(property => property.MetadataToken).SelectMany(property =>
        {
            object? value = property.GetValue(reading);
            return value is ValueType and not IConvertible ? AllOf(value, prefix + property.Name) : [Of(Words.CamelCase(prefix + property.Name), value)];
        });

    public static string Iso(DateTime time) => time.ToString("yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);

    public static Field Of(string key, object? value) => new(key, value switch
    {
        null or bool or string => value,
        Enum name => Words.Typed(name.ToString()),
        DateTime time => Iso(time),
        _ => Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number) ? number : null,
    })
    {
        Width = value switch { bool => "yes".Length, int or short or ushort or byte => "-32768".Length, _ => "-0.0000001".Length },
    };
}
