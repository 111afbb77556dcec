using System.CommandLine;

namespace DeviceFramework.Cli;

internal sealed class ListCommand : Command
{
    public ListCommand(Terminal terminal)
        : base("list", "List the drivers: the sensors, which 'devfw read' takes, and the others.") =>
        SetAction(_ => terminal.CreateConsole().WriteColumns(
            [
                ["Sensor", "Buses", "Chip"],
                .. Driver.All.Where(driver => Device.For(driver) != null).Select(Row),
                ["", "", ""],
                ["Other driver", "Buses", "Chip"],
                .. Driver.All.Where(driver => Device.For(driver) == null).Select(Row),
            ],
            isHeading: row => row[1] == "Buses"));

    private static string[] Row(Driver driver) =>
    [
        driver.Name,
        driver.BusList,
        new Summaries(driver).Of(driver.Logic) + (Device.For(driver)?.Names is [_, _, ..] names ? $" Also named {string.Join(", ", names[1..])}." : ""),
    ];
}
