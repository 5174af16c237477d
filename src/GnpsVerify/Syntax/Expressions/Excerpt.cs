using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Syntax.Expressions;

/// <summary>A part of a scalar's text.</summary>
internal readonly record struct Excerpt(YamlScalar Scalar, int Start, int End)
{
    public Excerpt(YamlScalar whole)
        : this(whole, 0, whole.Text.Length) { }

    public SourceSpan Span => Scalar.SpanOf(Start, End);

    public string Text => Scalar.Text[Start..End];

    public override string ToString() => Printable.Shortened(Scalar.Text.AsSpan(Start, End - Start));
}
