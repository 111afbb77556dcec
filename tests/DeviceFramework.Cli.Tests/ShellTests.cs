namespace DeviceFramework.Cli.Tests;

public class ShellTests
{
    [Fact]
    public async Task Help_goes_to_standard_output() => Assert.Contains("devfw", (await Devfw.Run("--help")).Succeeded().Out);

    [Fact]
    public async Task A_misspelt_option_is_wrong_usage() => (await Devfw.Run("--verison")).Failed(2, "Did you mean '--version'?", "devfw --help");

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
