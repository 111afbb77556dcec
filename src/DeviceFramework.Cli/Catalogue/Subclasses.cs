namespace DeviceFramework.Cli;

/// <summary>Finds what the chips' Bench folders add to the tool.</summary>
internal static class Subclasses
{
    public static IEnumerable<T> Create<T>() => typeof(T).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
