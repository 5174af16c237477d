using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Warns of repeats that write out nothing, and notes those for which that can hardly be meant.</summary>
/// <param name="messages">Where both go.</param>
/// <param name="outerVariables">Those of repeats that were written out earlier, of which only one value is seen here.</param>
internal sealed partial class RepeatLint(DiagnosticBag messages, string[] outerVariables)
{
    public static readonly string[] Keys = ["var", "range", "body"];

    private readonly Dictionary<YamlMap, Use> _uses = [];

    // Ordered so that the largest tells most. [1, N] stops just short where N is 0.
    private enum Extent
    {
        JustShort,
        Backwards,
        Filled,
    }

    /// <summary>For a mapping that has a repeat, and further keys.</summary>
    public void CheckSiblings(YamlMap map)
    {
        foreach (var (key, _) in map.Entries.Where(entry => Keys.Contains(entry.Key.Text)))
            messages.Warning(
                Code.MistakenRepeat.At(key.Span),
                $"'{key.Text}' stands beside 'repeat', and not inside it",
                "Indent it further."
            );
    }

    /// <summary>Takes one use of a repeat, in the top-level <paramref name="section"/> of its file.</summary>
    public void Note(YamlMap repeat, string section, long count, bool stopsJustShort)
    {
        var extent =
            count > 0 ? Extent.Filled
            : stopsJustShort ? Extent.JustShort
            : Extent.Backwards;
        if (!_uses.TryGetValue(repeat, out var earlier) || earlier.Extent < extent)
            _uses[repeat] = new Use(section, extent);
    }

    public void Finish()
    {
        var variables = _uses.Keys.Select(repeat => repeat.Required("var").Text).ToHashSet();
        foreach (var (repeat, (section, extent)) in _uses)
        {
            var hasStrayKey = repeat.Entries.Any(entry => entry.Key.Text != "description" && !Keys.Contains(entry.Key.Text));
            var hasNoBody = repeat.List("body").Count == 0;
            if (hasNoBody)
                messages.Warning(Code.MistakenRepeat.At(repeat.Span), "this repeat has no body", "Indent its items under 'body'.");
            var hasWrongRange = extent != Extent.Filled && CheckEmptyRange(repeat, extent, variables);
            if (hasStrayKey || hasNoBody || hasWrongRange)
                messages.MistakenRepeats[repeat.Span] = section;
        }
    }

    [GeneratedRegex(@"\b[A-Za-z_]\w*")]
    private static partial Regex Name();

    // True if it looks like a slip.
    private bool CheckEmptyRange(YamlMap repeat, Extent extent, HashSet<string> variables)
    {
        var names = repeat.List("range").OfType<YamlScalar>().SelectMany(end => Name().Matches(end.Text), (_, name) => name.Value).ToList();
        if (names.Exists(outerVariables.Contains) || (extent == Extent.JustShort && names.Exists(variables.Contains)))
            return false;
        messages.Warning(
            Code.MistakenRepeat.At(repeat["range"]!.Span),
            "this range is empty",
            "To count down, give a negative step, and to count up a positive one."
        );
        return names.Count == 0 || extent == Extent.Backwards;
    }

    private sealed record Use(string Section, Extent Extent);
}
