using System.Security;
using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Reading;

/// <summary>Reads a member's doc comment for its forwarder.</summary>
internal static class DocReader
{
    /// <summary>The comment itself, or a pointer to it where the compiler does not load it, as for a referenced assembly.</summary>
    public static IEnumerable<string> Lines(ISymbol symbol)
    {
        var lines = (symbol.GetDocumentationCommentXml() ?? "")
            .Split('\n')
            .Select(line => line.TrimEnd())
            .Where(line => line.Length > 0)
            .ToList();

        // The compiler wraps the comment in a <member> element, on lines of its own.
        if (lines.Count < 3 || !lines[0].TrimStart().StartsWith("<member", StringComparison.Ordinal) || lines.Any(line => line.Contains("<inheritdoc")))
        {
            return [$"/// <inheritdoc cref=\"{SecurityElement.Escape(symbol.OriginalDefinition.GetDocumentationCommentId())}\"/>"];
        }

        var comment = lines.GetRange(1, lines.Count - 2);
        int indent = comment.Min(line => line.Length - line.TrimStart().Length);
        return comment.Select(line => "/// " + line.Substring(indent));
    }
}
