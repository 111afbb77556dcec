using System.CommandLine;

namespace DeviceFramework.Cli;

internal sealed class ListCommand : Command
{
    public ListCommand(Terminal terminal)
        : base("list", "Lists the drivers.") =>
        SetAction(_ => terminal.CreateConsole().WriteColumns([["Driver", "Buses", "devfw read", "Chip"], .. Driver.All.Select(Row)], hasHeader: true));

    private static string[] Row(Driver driver) =>
        [driver.Name, driver.BusList, string.Join(", ", Device.For(driver)?.Names ?? ["-"]), new Summaries(driver).Of(driver.Logic)];
}
