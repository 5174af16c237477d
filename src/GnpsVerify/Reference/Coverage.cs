using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

internal enum PointKind
{
    Rule,
    Transition,
    State,
    True,
    False,
    Boundary,
    Corner,
}

/// <summary>Something that a run should reach. Its <paramref name="Id"/> is the same in every run of the model.</summary>
internal sealed record CoveragePoint(int Id, PointKind Kind, string File, long Line, string Text);

internal sealed record Tally(int Total, int Covered);

/// <summary>What the compared cycles reached. A transition is a rule too.</summary>
internal sealed record Coverage(Tally Rules, Tally Comparisons, Tally States, Tally Transitions, IReadOnlyList<CoveragePoint> Missed)
{
    /// <summary>Null if the arithmetic has none. They are no part of <see cref="Percent"/>.</summary>
    public Tally? Corners { get; init; }

    public IReadOnlyList<CoveragePoint>? MissedCorners { get; init; }

    /// <summary>Rounded down, so that 100 means everything.</summary>
    public double Percent =>
        Rules.Total + Comparisons.Total + States.Total is > 0 and var total
            ? Math.Floor(1000.0 * (total - Missed.Count) / total) / 10
            : 100;

    public static Coverage Of(FixedMachine machine)
    {
        var points = Points(machine).ToList();
        Tally All(params PointKind[] kinds) => new(points.Count(point => kinds.Contains(point.Kind)), 0);
        var totals = new Coverage(
            All(PointKind.Rule, PointKind.Transition),
            All(PointKind.True, PointKind.False, PointKind.Boundary),
            All(PointKind.State),
            All(PointKind.Transition),
            []
        );
        return totals.Missing([.. points.Index().Where(point => !point.Item.Covered).Select(point => point.Item.Describe(point.Index))]);
    }

    /// <summary>Runs of one model together miss only what each of them missed.</summary>
    public Coverage Merge(Coverage other) =>
        Missing(InBoth(Missed, other.Missed))
            .MissingCorners(Corners?.Total ?? 0, InBoth(MissedCorners ?? [], other.MissedCorners ?? MissedCorners ?? []));

    public Coverage WithCorners(Design design, bool[] reached) =>
        MissingCorners(
            reached.Length,
            [.. design.Corners.Value.Index().Where(corner => !reached[corner.Index]).Select(corner => PointOf(corner.Index, corner.Item))]
        );

    private static CoveragePoint PointOf(int id, Corner corner) =>
        new(id, PointKind.Corner, corner.Span.Path, corner.Span.Line, corner.Missing + corner.Scope.Where);

    private static List<CoveragePoint> InBoth(IReadOnlyList<CoveragePoint> one, IReadOnlyList<CoveragePoint> other) =>
        [.. one.IntersectBy(other.Select(point => point.Id), point => point.Id)];

    private Coverage MissingCorners(int total, List<CoveragePoint> missed) =>
        total == 0 ? this : this with { Corners = new Tally(total, total - missed.Count), MissedCorners = missed };

    private static IEnumerable<(PointKind Kind, bool Covered, Func<int, CoveragePoint> Describe)> Points(FixedMachine machine)
    {
        static (PointKind, bool, Func<int, CoveragePoint>) Point(
            PointKind kind,
            bool covered,
            Scope scope,
            Func<(SourceSpan Span, string Text)> what
        ) => (kind, covered, id => new CoveragePoint(id, kind, what().Span.Path, what().Span.Line, what().Text + scope.Where));

        foreach (var rule in machine.Design.Rules)
            yield return Point(
                rule.Source.Transition is null ? PointKind.Rule : PointKind.Transition,
                machine.EverFired[rule.Index],
                rule.Scope,
                () => (rule.Source.Span, rule.Source.Text)
            );
        foreach (var (term, scope, at, state) in machine.Design.Comparisons)
        {
            var seen = machine.Seen[term.Index];
            (SourceSpan, string) Text() => (at.Span, state ?? $"{at}");
            yield return Point(state is null ? PointKind.True : PointKind.State, (seen & (int)term.Relation) != 0, scope, Text);
            if (state is not null)
                continue;
            yield return Point(PointKind.False, (seen & (int)(term.Relation.Opposite())) != 0, scope, Text);
            yield return Point(PointKind.Boundary, (seen & FixedMachine.AtBoundary) != 0, scope, Text);
        }
    }

    private Coverage Missing(List<CoveragePoint> missed)
    {
        Tally Less(Tally tally, params PointKind[] kinds) =>
            tally with
            {
                Covered = tally.Total - missed.Count(point => kinds.Contains(point.Kind)),
            };
        return new Coverage(
            Less(Rules, PointKind.Rule, PointKind.Transition),
            Less(Comparisons, PointKind.True, PointKind.False, PointKind.Boundary),
            Less(States, PointKind.State),
            Less(Transitions, PointKind.Transition),
            missed
        );
    }
}
