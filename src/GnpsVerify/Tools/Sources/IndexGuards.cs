using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Sources;

/// <summary>A place at which an unpacked array is declared or indexed, with the lowest and highest index of each dimension.</summary>
internal sealed record ArrayMention(string Name, SourceSpan Span, ImmutableArray<(int Low, int High)> Bounds, bool IsDeclaration);

/// <summary>
/// Makes an index that is outside its array an x, in a copy for Yosys's own front end. That would cut off the index's high bits, and so take
/// a word that exists. The elaborated tree says where the indexes are, so one that the text does not show is known to be missed.
/// </summary>
internal sealed partial class IndexGuards(IEnumerable<ArrayMention> mentions)
{
    private readonly ILookup<Line, ArrayMention> _mentions = mentions.ToLookup(mention => new Line(
        Path.GetFullPath(mention.Span.Path),
        mention.Span.Line,
        mention.Name
    ));

    private readonly Dictionary<Line, HashSet<int>> _guarded = [];

    /// <summary>An index that was not found in the files that have been guarded, as one within a macro is not.</summary>
    public ArrayMention? Missed =>
        _mentions
            .Select(line => (line.Key, Indexes: line.Where(mention => !mention.IsDeclaration).DistinctBy(mention => mention.Span).ToList()))
            .FirstOrDefault(line => line.Indexes.Count > (_guarded.GetValueOrDefault(line.Key)?.Count ?? 0))
            .Indexes?[0];

    /// <summary>Every line keeps its number.</summary>
    public string AddTo(string text, string path)
    {
        var source = new SourceFile(path, text);
        var undeclared = _mentions.Where(line => line.Any(mention => mention.IsDeclaration)).Select(line => line.Key).ToHashSet();

        string Guarded(string part, int start) =>
            IndexedName()
                .Replace(part, use =>
                {
                    var line = new Line(path, source.LineAt(start + use.Index), use.Groups["name"].Value);
                    var indexes = use.Groups["index"].Captures;
                    if (undeclared.Remove(line) || indexes.Count == 0)
                        return use.Value;
                    _guarded.TryAdd(line, []);
                    _guarded[line].Add(start + use.Index);
                    var arrays = _mentions[line].Where(mention => !mention.IsDeclaration).ToList();
                    var guarded = indexes.Select(
                        (index, dimension) =>
                            Guard(
                                Guarded(index.Value, start + index.Index),
                                [.. arrays.SelectMany(array => array.Bounds.Skip(dimension).Take(1))]
                            )
                    );
                    return $"{part[use.Index..(indexes[0].Index - 1)]}{string.Concat(guarded.Select(index => $"[{index}]"))}";
                });

        return Guarded(text, 0);
    }

    [GeneratedRegex(
        $$""" {{CheckRemoval.NoCode}} | (?<name> [`$]?\w+ ) (?: {{CheckRemoval.Gap}} \[ (?<index> (?> [^\[\]] | (?<open>\[) | (?<-open>\]) )* ) \] )* """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex IndexedName();

    // Where the instances of a module differ in size, the index must fit them all.
    private static string Guard(string index, List<(int Low, int High)> bounds)
    {
        if (bounds.Count == 0 || int.TryParse(index, out _))
            return index;
        var inLine = index.Replace('\n', ' ');
        var low = bounds.Max(bound => bound.Low);
        var high = bounds.Min(bound => bound.High);
        return $"({inLine}) < 0 || $unsigned({inLine}) < {low} || $unsigned({inLine}) > {high} ? 'bx : $unsigned({index})";
    }

    private readonly record struct Line(string Path, long Number, string Array);
}
