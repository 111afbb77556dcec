namespace DeviceFramework.Cli;

/// <summary>A driver's modes as a Mermaid state diagram. An arrow is a switch that passes through no other mode.</summary>
internal static class ModeDiagram
{
    public static IEnumerable<string> Lines(Driver driver)
    {
        yield return "stateDiagram-v2";
        yield return $"    [*] --> {driver.InitialMode!.Name}";
        foreach (DriverMode from in driver.Modes)
        {
            foreach (DriverMode to in driver.Modes.Where(to => to != from && (to.Via ?? from.Name) == from.Name))
            {
                yield return $"    {from.Name} --> {to.Name}";
            }
        }
    }
}
