using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Hands out names for generated code that step round the user's.</summary>
internal sealed class Names(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken];
    private readonly Dictionary<string, string> _given = [];

    /// <summary>The same name each time that <paramref name="wanted"/> is asked for.</summary>
    public string this[string wanted] => For(wanted, wanted);

    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name.Substring(1);

    /// <summary>The same name each time for one <paramref name="key"/>.</summary>
    public string For(string key, string wanted) => _given.TryGetValue(key, out string? name) ? name : _given[key] = Unique(wanted);

    /// <summary>A name that nothing else has.</summary>
    public string Unique(string wanted)
    {
        string name = Syntax.Identifier(wanted);
        for (int number = 2; !_taken.Add(name); number++)
        {
            name = wanted + number;
        }

        return name;
    }
}
