namespace DeviceFramework.Cli;

/// <summary>The addresses that a chip's pins allow. A chip that is no sensor has a subclass in its Bench folder, so that a scan can name it.</summary>
internal abstract class I2cWiring(Type logic, int first, int last)
{
    public static IReadOnlyList<I2cWiring> All { get; } = [.. Subclasses.Create<I2cWiring>().OrderBy(wiring => wiring.Driver.Name, StringComparer.Ordinal)];

    public Driver Driver { get; } = Driver.All.Single(driver => driver.Logic == logic);

    public bool Allows(int address) => address >= first && address <= last;
}
