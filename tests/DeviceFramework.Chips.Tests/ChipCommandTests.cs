using DeviceFramework.Conformance;
using DeviceFramework.Drivers.Tests;

namespace DeviceFramework.Chips.Tests;

public sealed class ChipCommandTests : IDisposable
{
    private const string Table = "Before.\n\n| Name | Chips | Buses | Modes, the initial one first | Checked against |\n|---|---|---|---|---|\n";

    private readonly Checkout _checkout = new(Directory.CreateTempSubdirectory().FullName);

    public ChipCommandTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tools/Chips/Skeleton"), "*", SearchOption.AllDirectories))
        {
            Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllText(file));
        }

        Write(ChipTable.Page, Table + "| [Gone](../drivers/Gone/README.md) | GONE | I2C | None | Peer |\n\nAfter.\n");
        Write("drivers/Gone/obj/left-behind", "");
    }

    public void Dispose() => Directory.Delete(_checkout.Root, recursive: true);

    [Fact]
    public void TheSkeletonConforms() => ConformanceSuite.Run(new MyChipSubject()).ThrowIfFailed();

    [Fact]
    public void ThisRepositorysTableIsUpToDate() => Assert.True(
        File.ReadAllText(Repository.PathOf(ChipTable.Page)).ReplaceLineEndings("\n") == ChipTable.UpdatedPage(new Checkout(Repository.Root)),
        "docs/chips.md differs from the chips' pages. Run: dotnet run --project tools/Chips -- update");

    [Fact]
    public void ANewChipHasEveryPartUnderItsOwnName()
    {
        ChipFolder.Create(_checkout, "Tmp117");

        string folder = _checkout.PathOf("drivers/Tmp117");
        string[] files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        Assert.Equal(
            [
                "Bench/Tmp117Device.cs", "DeviceFramework.Drivers.Tmp117.csproj", "Model/DeviceFramework.Models.Tmp117.csproj", "Model/Tmp117Model.cs", "README.md",
                "Tests/Subjects/Tmp117Subject.cs", "Tests/Tmp117Tests.cs", "Tmp117.Traits.cs", "Tmp117.WarmStart.cs", "Tmp117.cs",
            ],
            files.Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/')).Order(StringComparer.Ordinal));
        Assert.All(files, file => Assert.DoesNotContain("MyChip", File.ReadAllText(file)));
    }

    [Fact]
    public void TheTableGainsNewChipsInOrderAndLosesRemovedOnes()
    {
        ChipFolder.Create(_checkout, "Tmp117");
        ChipFolder.Create(_checkout, "Lm75");

        Assert.Equal(
            Table
            + "| [Lm75](../drivers/Lm75/README.md) | Lm75: temperature | I2C | None | Only its model |\n"
            + "| [Tmp117](../drivers/Tmp117/README.md) | Tmp117: temperature | I2C | None | Only its model |\n\nAfter.\n",
            ChipTable.UpdatedPage(_checkout));
    }

    [Fact]
    public void APageWithNoRowIsNamed()
    {
        ChipFolder.Create(_checkout, "Lm75");
        Write("drivers/Lm75/README.md", "# LM75\n");

        Assert.StartsWith("drivers/Lm75/README.md has no table", Assert.Throws<InvalidDataException>(() => ChipTable.UpdatedPage(_checkout)).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("tmp117")]
    [InlineData("74Hc595")]
    [InlineData("Tmp-117")]
    [InlineData("../Tmp117")]
    public void ANameThatIsNoClassNameIsRefused(string name)
    {
        Assert.Contains("starting with a capital", Assert.Throws<ArgumentException>(() => ChipFolder.Create(_checkout, name)).Message);
        Assert.Empty(_checkout.Chips);
    }

    [Fact]
    public void AnExistingChipIsNotOverwritten()
    {
        ChipFolder.Create(_checkout, "Lm75");
        Write("drivers/Lm75/Lm75.cs", "my work");

        Assert.Equal("drivers/Lm75 exists already.", Assert.Throws<IOException>(() => ChipFolder.Create(_checkout, "LM75")).Message);
        Assert.Equal("my work", File.ReadAllText(_checkout.PathOf("drivers/Lm75/Lm75.cs")));
    }

    private void Write(string file, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_checkout.PathOf(file)));
        File.WriteAllText(_checkout.PathOf(file), text);
    }
}
