using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace DeviceFramework.Docs.Tests;

/// <summary>A page of the manual, or a README.</summary>
internal sealed class Page(string path)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(File.ReadAllText(Repository.PathOf(path)), Pipeline);

    public static string[] All { get; } =
    [
        "README.md",
        "CONTRIBUTING.md",
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")
            .Concat(new[] { "drivers", "samples" }.SelectMany(folder => Directory.GetDirectories(Repository.PathOf(folder))).Select(folder => Path.Combine(folder, "README.md")))
            .Where(File.Exists)
            .Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];

    public IEnumerable<string> Links => _document.Descendants<LinkInline>().Select(link => link.Url);

    public IEnumerable<string> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public IEnumerable<Snippet> Snippets => _document.Descendants<FencedCodeBlock>()
        .Where(block => block.Info == "csharp")
        .Select(block => new Snippet(path, block.Line + 2, block.Arguments ?? "", block.Lines.ToString()));
}

/// <summary>A C# block. <paramref name="Arguments"/> is what follows the language on its fence.</summary>
internal sealed record Snippet(string Page, int Line, string Arguments, string Code);
