using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>A file's YAML as it is written. After a fault, the tree holds what stood before it and each later top-level key.</summary>
internal sealed record YamlDocument(SourceFile File, YamlNode Root, ImmutableArray<Diagnostic> Faults, IReadOnlyList<SourceSpan> Scalars)
{
    /// <summary>These errors leave the tree whole.</summary>
    public IReadOnlyList<Diagnostic> RepeatedKeys { get; init; } = [];

    /// <summary>Each from its # to the end of its line.</summary>
    public IEnumerable<SourceSpan> Comments
    {
        get
        {
            var (text, position) = (File.Text, 0);
            foreach (var scalar in Scalars.Append(File.Span(text.Length, 0)))
            {
                var start = scalar.Offset;
                while (position < start && text.IndexOf('#', position, start - position) is >= 0 and var mark)
                {
                    position = text.IndexOf('\n', mark) is >= 0 and var end ? end : text.Length;
                    yield return File.Span(mark, position - mark);
                }
                position = Math.Max(position, start + scalar.Length);
            }
        }
    }

    /// <summary>The tree of a document that is whole. Only the first fault is told, as it may be the cause of the others.</summary>
    public YamlNode OrThrow() => Faults.IsEmpty ? Root : throw new InputException([Faults[0]]);

    /// <summary>The same, after adding its repeated keys to the <paramref name="messages"/>.</summary>
    public YamlNode Checked(DiagnosticBag messages)
    {
        foreach (var repeated in RepeatedKeys)
            messages.Add(repeated);
        return OrThrow();
    }
}
