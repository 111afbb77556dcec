using System.Text;

namespace DeviceFramework.Generator.Emitting;

/// <summary>Writes lines of C#, indented and spaced as a person would.</summary>
internal sealed class CodeWriter
{
    private readonly List<(int Depth, string Text)> _lines = [];
    private int _depth;
    private bool _wantsGap;

    public void Line(string text)
    {
        bool continues = text is "}" or "else" or "finally" || text.StartsWith("catch", StringComparison.Ordinal);
        if (_wantsGap && !continues && _lines.Count > 0 && _lines[_lines.Count - 1].Text != "{")
        {
            _lines.Add((0, ""));
        }

        _lines.Add((_depth, text));
        _wantsGap = false;
    }

    /// <summary>A line that closes what is before it, and so has no empty line above it.</summary>
    public void Directive(string text)
    {
        _wantsGap = false;
        Line(text);
        Gap();
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Asks for an empty line before whatever follows in this block.</summary>
    public void Gap() => _wantsGap = true;

    public void Summary(string text)
    {
        Gap();
        Line($"/// <summary>{text}</summary>");
    }

    public void Block(string header, Action body)
    {
        Line(header);
        Line("{");
        Indented(body);
        Line("}");
        Gap();
    }

    public void Block(string header, params string[] lines) => Block(header, () => Lines(lines));

    /// <summary>One section of a switch.</summary>
    public void Case(string label, string statement)
    {
        Line(label + ":");
        Indented(() =>
        {
            Line(statement);
            if (!statement.StartsWith("return ", StringComparison.Ordinal) && !statement.StartsWith("throw ", StringComparison.Ordinal))
            {
                Line("break;");
            }
        });
    }

    public void Indented(Action body)
    {
        _depth++;
        body();
        _depth--;
    }

    /// <summary>A method or accessor; one that is a single statement gets an expression body.</summary>
    public void Method(string header, Action body)
    {
        Block(header, body);
        int first = _lines.Count - 4;
        if (first >= 0 && _lines[first] == (_depth, header) && _lines[first + 2].Text.EndsWith(";", StringComparison.Ordinal))
        {
            string statement = _lines[first + 2].Text;
            _lines.RemoveRange(first, 4);
            string expression = statement.StartsWith("return ", StringComparison.Ordinal) ? statement.Substring("return ".Length) : statement;
            _lines.Add((_depth, $"{header} => {expression}"));
        }
    }

    public void Method(string header, params string[] lines) => Method(header, () => Lines(lines));

    /// <summary>Runs <paramref name="body"/> in a try block if there is a handler, and bare if not. A catch throws again.</summary>
    public void Try(Action body, params (string Header, IReadOnlyList<string> Lines)[] handlers)
    {
        var present = handlers.Where(handler => handler.Lines.Count > 0).ToList();
        if (present.Count == 0)
        {
            body();
            return;
        }

        Block("try", body);
        foreach ((string header, IReadOnlyList<string> lines) in present)
        {
            Block(header, header == "finally" ? [.. lines] : [.. lines, "throw;"]);
        }
    }

    /// <summary>Takes in another writer's lines at this depth.</summary>
    public void Append(CodeWriter other)
    {
        if (other._lines.Count > 0)
        {
            Line(other._lines[0].Text);
            _lines.AddRange(other._lines.Skip(1).Select(line => (line.Text.Length == 0 ? 0 : line.Depth + _depth, line.Text)));
            Gap();
        }
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        _lines.ForEach(line => text.Append(' ', 4 * line.Depth).Append(line.Text).Append('\n'));
        return text.ToString();
    }
}
