using System.Text;

namespace GnpsVerify.Files;

/// <summary>Indented lines of generated code.</summary>
internal sealed class CodeWriter(int indent = 0, int step = 2)
{
    private readonly StringBuilder _text = new();

    public CodeWriter Line(string line = "")
    {
        _text.Append(' ', line.Length == 0 ? 0 : indent).Append(line).Append('\n');
        return this;
    }

    public CodeWriter Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Line(line);
        return this;
    }

    /// <summary>Lines with commas between them, each before the line's comment.</summary>
    public CodeWriter Separated(IEnumerable<(string Code, string? Comment)> items)
    {
        var all = items.ToList();
        return Lines(
            all.Select(
                (item, index) => item.Code + (index < all.Count - 1 ? "," : "") + (item.Comment is null ? "" : $"  // {item.Comment}")
            )
        );
    }

    public CodeWriter Open(string line)
    {
        Line(line);
        indent += step;
        return this;
    }

    public CodeWriter Close(string? line = null)
    {
        indent -= step;
        return line is null ? this : Line(line);
    }

    /// <summary>A blank line, unless the last one is blank.</summary>
    public CodeWriter EndParagraph() => _text is [.., '\n', '\n'] ? this : Line();

    public override string ToString() => _text.ToString();
}
