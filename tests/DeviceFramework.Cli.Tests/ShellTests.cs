namespace DeviceFramework.Cli.Tests;

public class ShellTests
{
    [Fact]
    public async Task Help_goes_to_standard_output() => Assert.Contains("devfw", (await Devfw.Run("--help")).Succeeded().Out);

    [Fact]
    public async Task A_misspelt_option_is_wrong_usage() => (await Devfw.Run("--verison")).Failed(2, "Did you mean '--version'?", "devfw --help");

    [Theory]
    [InlineData("", "Give a command: read, list")]
    [InlineData("read --sim", "Give DEVICE")]
    [InlineData("read bme280 --sim --mode", "--mode needs MODE")]
    [InlineData("read bme280 --sim --count 1.5", "--count takes a whole number, not '1.5'")]
    [InlineData("scan --i2c 999:0x76", "--i2c takes BUS")]
    public async Task What_is_missing_is_named(string command, string advice) =>
        (await Devfw.Run(command.Split(' ', StringSplitOptions.RemoveEmptyEntries))).Failed(2, advice);

    [Theory]
    [InlineData("25 °C\t✓ 😀", "25 °C\t✓ 😀")]
    [InlineData("\u001B[2J\r\n\u009B", @"\x1B[2J\x0D\x0A\x9B")]
    [InlineData("a\u202Eb\uFFFF", @"a\u202Eb\uFFFF")]
    public void Text_cannot_act_on_a_terminal(string text, string shown) => Assert.Equal(shown, SafeText.Line(text));

    [Theory]
    [InlineData("GP", "GP")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @A1", "' @A1")]
    [InlineData("a,\"b\"\n", "\"a,\"\"b\"\"\\x0A\"")]
    public void Text_cannot_act_on_a_spreadsheet(string text, string cell) => Assert.Equal(cell, SafeText.CsvCell(text));
}
