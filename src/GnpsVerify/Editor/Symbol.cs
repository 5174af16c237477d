using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>Names of different spaces do not meet. Constants, aliases, variables and ports are all values.</summary>
internal enum Space
{
    Value,
    Instance,
    Fsm,
    State,
    Parameter,
    Repeat,
    File,
}

/// <summary>
/// Something with a name. Its <paramref name="Owner"/> is the full path of its model or header, also where a fragment declares it.
/// A state is named <c>fsm.STATE</c>, and a file has only its owner.
/// </summary>
internal sealed record Symbol(string Owner, Space Space, string Name)
{
    /// <summary>For the variable of a repeat, where it is declared. Many repeats may have a variable of one name.</summary>
    public SourceSpan? Declared { get; private init; }

    public static Symbol OfRepeat(string owner, YamlScalar variable) =>
        new(owner, Space.Repeat, variable.Text) { Declared = variable.Span };
}

/// <summary>A place that names a symbol, and declares it if it has the role of a declaration.</summary>
internal sealed record Mention(Symbol Symbol, SourceSpan Span, Role Role)
{
    public bool Declares => Role >= Role.Constant;

    public bool Covers(int line, int column) => Span.Line == line && column >= Span.Column && column <= Span.Column + Span.Length;
}
