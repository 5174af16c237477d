using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Matches the waivers of a design's modules with its points of coverage.</summary>
internal static class Waivers
{
    /// <summary>The waivers of which a run has covered all that they name, which shows them to be wrong.</summary>
    public static IEnumerable<Waiver> Disproved(Design design, IEnumerable<CoveragePoint> missed)
    {
        var ids = missed.Select(point => point.Id).ToHashSet();
        var open = new Lazy<List<Point>>(() => [.. Point.AllOf(design).Where(point => ids.Contains(point.Id))]);
        bool IsOpen(string prefix, Waiver waiver) =>
            open.Value.Any(point =>
                point.Scope.Prefix == prefix && (point.Rule is { } rule ? waiver.Covers(rule) : waiver.Covers(point.Comparison!))
            );
        return design.Waivers.Where(entry => !IsOpen(entry.Prefix, entry.Waiver)).Select(entry => entry.Waiver).Distinct();
    }

    /// <summary>The reason for each point that is waived. A state takes its rules along, and a rule its comparisons.</summary>
    public static Dictionary<Point, string> Of(Design design)
    {
        var waivers = design.Waivers.ToLookup(entry => entry.Prefix, entry => entry.Waiver);
        if (waivers.Count == 0)
            return [];
        var goals = new Goals(design);
        var states = design.Comparisons.Where(comparison => comparison.State is not null).ToDictionary(comparison => (Term)comparison.Term);
        string? OfComparison(Comparison comparison) =>
            waivers[comparison.Scope.Prefix].FirstOrDefault(waiver => waiver.Covers(comparison))?.Reason;
        string? OfRule(FlatRule rule) =>
            waivers[rule.Scope.Prefix].FirstOrDefault(waiver => waiver.Covers(rule))?.Reason
            ?? (rule.Conditions is [var first, ..] && states.TryGetValue(first, out var state) ? OfComparison(state) : null);
        string? OfItsRules(Comparison comparison) =>
            goals.RulesWith(comparison.Term).Select(OfRule).ToList() is [_, ..] reasons && !reasons.Contains(null) ? reasons[0] : null;
        return Point
            .AllOf(design)
            .Select(point =>
                (
                    Point: point,
                    Reason: point.Comparison is { } comparison ? OfComparison(comparison) ?? OfItsRules(comparison) : OfRule(point.Rule!)
                )
            )
            .Where(entry => entry.Reason is not null)
            .ToDictionary(entry => entry.Point, entry => entry.Reason!);
    }
}
