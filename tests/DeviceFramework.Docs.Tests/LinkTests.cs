namespace DeviceFramework.Docs.Tests;

public sealed class LinkTests
{
    public static TheoryData<string> Pages => [.. Page.All];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsSomewhere(string page) => Assert.Empty(new Page(page).Links.Where(link => !link.Contains("://") && !Exists(page, link)).ToList());

    [Fact]
    public void TheReadmeListsEveryPage() =>
        Assert.Empty(Page.All.Where(page => page.StartsWith("docs/", StringComparison.Ordinal)).Except(new Page("README.md").Links));

    private static bool Exists(string page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(Repository.PathOf(target)) && (parts.Length == 1 || new Page(target).Anchors.Contains(parts[1]));
    }
}
