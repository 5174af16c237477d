using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Sources;

/// <summary>An unpacked array: where it is declared, and the lowest and highest index of each dimension.</summary>
internal sealed record ArrayShape(string Name, SourceSpan Span, ImmutableArray<(int Low, int High)> Bounds);

/// <summary>Changes to a copy of the RTL that only Yosys is given. Every line keeps its number.</summary>
internal static partial class YosysRewrites
{
    private const string Skipped = """ //.* | /\*[\s\S]*?\*/ | "(?:\\.|[^"\\\n])*" | \\\S+ """;
    private const string Brackets = """ \( (?> "(?:\\.|[^"\\\n])*" | [^()"] | (?<open>\() | (?<-open>\)) )* \) """;

    /// <summary>Takes out assertions and messages. They make no hardware, and Yosys refuses many forms of them.</summary>
    public static string WithoutChecks(string text) =>
        Check()
            .Replace(text, check =>
            {
                // What stands in for an assertion must still take its 'else'.
                var standIn =
                    check.Groups["concurrent"].Success ? "initial if (1'b1)"
                    : check.Groups["immediate"].Success ? "if (1'b1)"
                    : check.Groups["message"].Success ? "begin end"
                    : null;
                return standIn is null
                    ? check.Value
                    : $"{standIn}{(check.Groups["else"].Success ? " begin end else" : "")} {new string('\n', check.Value.Count('\n'))}";
            });

    /// <summary>Makes an index that is outside its array an x. Yosys would cut off its high bits, and so take a word that exists.</summary>
    public static string WithIndexGuards(string text, IReadOnlyList<ArrayShape> arrays)
    {
        var source = new SourceFile("", text);
        var declarations = arrays.Select(array => (array.Name, array.Span.Line)).ToHashSet();
        return Guarded(text, arrays, use => declarations.Remove((use.Groups["name"].Value, source.LineAt(use.Index))));
    }

    [GeneratedRegex(
        $$"""
            {{Skipped}}
            | (?<concurrent> (?:\b\w+ \s* : \s*)? \b(?:assert|assume|cover) \s+ property \s* {{Brackets}} ) (?<else> \s* else\b )?
            | (?<immediate> \b(?:assert|assume) \s* {{Brackets}} ) (?<else> \s* else\b )?
            | (?<message> \$(?:error|warning|info|fatal|finish|stop|f?display|f?write|strobe|monitor)\b (?: \s* {{Brackets}} )? \s* ; )
            | [`$]?\w+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Check();

    [GeneratedRegex(
        $$""" {{Skipped}} | [`$]?(?<name>\w+) (?: \s* \[ (?<index> (?> [^\[\]] | (?<open>\[) | (?<-open>\]) )* ) \] )* """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex IndexedName();

    private static string Guarded(string text, IReadOnlyList<ArrayShape> arrays, Func<Match, bool> isDeclaration) =>
        IndexedName()
            .Replace(text, use =>
            {
                var indexes = use.Groups["index"].Captures;
                if (indexes.Count == 0 || isDeclaration(use))
                    return use.Value;
                var shapes = arrays.Where(array => array.Name == use.Groups["name"].Value).ToList();
                var guarded = indexes.Select(
                    (index, dimension) =>
                        Guard(
                            Guarded(index.Value, arrays, _ => false),
                            [.. shapes.SelectMany(shape => shape.Bounds.Skip(dimension).Take(1))]
                        )
                );
                return $"{text[use.Index..(indexes[0].Index - 1)]}{string.Concat(guarded.Select(index => $"[{index}]"))}";
            });

    // Where the instances of a module differ in size, the index must fit them all.
    private static string Guard(string index, List<(int Low, int High)> bounds)
    {
        var isRange = index.Count(':') > index.Count('?') + 2 * Regex.Count(index, "::") && !index.Contains('[');
        if (bounds.Count == 0 || isRange || int.TryParse(index, out _))
            return index;
        var (inLine, low, high) = (index.Replace('\n', ' '), bounds.Max(bound => bound.Low), bounds.Min(bound => bound.High));
        return $"({inLine}) < 0 || $unsigned({inLine}) < {low} || $unsigned({inLine}) > {high} ? 'bx : $unsigned({index})";
    }
}
