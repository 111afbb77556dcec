using Spectre.Console;

namespace DeviceFramework.Cli.Tests;

/// <summary>What a person sees.</summary>
public sealed class TableTests : IDisposable
{
    private readonly StringWriter _screen = new() { NewLine = "\n" };

    private string[] Lines => _screen.ToString().ReplaceLineEndings("\n").TrimEnd().Split('\n');

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void Columns_stay_straight_when_the_first_values_are_short()
    {
        var table = new TableOutput(_screen, 80);
        table.Write(new Row([Field.Of("x", 0.0), Field.Of("n", 1)]));
        table.Write(new Row([Field.Of("x", -0.19140625), Field.Of("n", 65535)]));
        Assert.Equal(["         x       n", "         0       1", "-0.1914062   65535"], Lines);
    }

    [Fact]
    public void A_row_wider_than_the_terminal_is_a_line_for_each_value()
    {
        new TableOutput(_screen, 20).Write(new Row([Field.Of("celsius", 21.5), Field.Of("humidityPercent", double.NaN)]));
        Assert.Equal(["celsius          21.5", "humidityPercent  -"], Lines);
    }

    [Theory]
    [InlineData("nmea", 1, "^value +4 +1 +2.5 +4$")]
    [InlineData("nmea", 5, "^value +- +1 +2.5 +4$")]
    [InlineData("ina219", 1, "^value +- +1 +2.5 +4$")]
    public void The_live_table_keeps_a_value_only_while_another_sentence_may_bring_it(string device, double seconds, string line)
    {
        ShowLive(device, new([Field.Of("value", 1)], 0), new([Field.Of("value", 4)], 0), new([Field.Of("value", null)], seconds));
        Assert.Matches(line, Lines[2]);
    }

    [Fact]
    public void The_live_table_of_many_values_fits_a_small_terminal()
    {
        ShowLive("bno055", new Row([.. Enumerable.Range(10, 28).Select(i => Field.Of($"rotationDegreesPerSecond{i}"[1..], -0.7070923))], 0));
        Assert.InRange(Lines.Length, 1, 23);
        Assert.Equal(28, Lines.Sum(line => line.Split("-0.7070923").Length - 1));
    }

    private void ShowLive(string device, params Row[] rows)
    {
        IAnsiConsole console = new Terminal(_screen, _screen).CreateConsole();
        (console.Profile.Width, console.Profile.Height) = (80, 24);
        var table = new LiveTable(SensorPlan.Parse(device, null, []), console);
        Array.ForEach(rows, table.Write);
        console.Write(table.View());
    }
}
