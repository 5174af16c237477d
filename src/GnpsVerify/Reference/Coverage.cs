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
internal sealed record CoveragePoint(int Id, PointKind Kind, string File, long Line, string Text)
{
    /// <summary>The reason for which the model waives it.</summary>
    public string? Waived { get; init; }

    /// <summary>For a waived point, whether it was proved that no run from reset gets there.</summary>
    public bool? Unreachable { get; init; }
}

/// <summary><paramref name="FromReset"/> leaves out what only made-up states covered.</summary>
internal sealed record Tally(int Total, int Covered, int? FromReset = null);

/// <summary>What the compared cycles reached. A transition is a rule too.</summary>
internal sealed record Coverage(Tally Rules, Tally Comparisons, Tally States, Tally Transitions, IReadOnlyList<CoveragePoint> Missed)
{
    private static readonly PointKind[] OfRules = [PointKind.Rule, PointKind.Transition];
    private static readonly PointKind[] OfComparisons = [PointKind.True, PointKind.False, PointKind.Boundary];

    /// <summary>Null if the arithmetic has none. They are no part of <see cref="Percent"/>.</summary>
    public Tally? Corners { get; init; }

    public IReadOnlyList<CoveragePoint>? MissedCorners { get; init; }

    /// <summary>What no cycle from reset covered. Reports of the first release lack it.</summary>
    public IReadOnlyList<CoveragePoint>? MissedFromReset { get; init; }

    public double Percent => PercentOf(Missed.Count, leftOut: 0);

    /// <summary>Without the points that are both waived and proved unreachable.</summary>
    public double? PercentFromReset =>
        MissedFromReset?.Count(point => point.Unreachable == true) is { } excused
            ? PercentOf(MissedFromReset.Count - excused, excused)
            : null;

    public static Coverage Of(FixedMachine machine) => Of(machine.Design, StepRecord.Of(machine), StepRecord.Of(machine));

    public static Coverage Of(Design design, StepRecord all, StepRecord fromReset)
    {
        var points = Point.AllOf(design);
        Tally All(params PointKind[] kinds) => new(points.Count(point => kinds.Contains(point.Kind)), 0);
        List<CoveragePoint> Missed(StepRecord record) => [.. points.Where(point => !point.IsIn(record)).Select(point => point.Described())];
        return new Coverage(All(OfRules), All(OfComparisons), All(PointKind.State), All(PointKind.Transition), []).Missing(
            Missed(all),
            Missed(fromReset)
        );
    }

    /// <summary>Runs of one model together miss only what each of them missed.</summary>
    public Coverage Merge(Coverage other) =>
        Missing(
                InBoth(Missed, other.Missed),
                MissedFromReset is null || other.MissedFromReset is null ? null : InBoth(MissedFromReset, other.MissedFromReset)
            )
            .MissingCorners(Corners?.Total ?? 0, InBoth(MissedCorners ?? [], other.MissedCorners ?? MissedCorners ?? []));

    /// <summary>Of these points, those that the run covered count as covered from reset.</summary>
    public Coverage AlsoFromReset(IReadOnlySet<int> ids)
    {
        var credited = ids.Except(Missed.Select(point => point.Id)).ToHashSet();
        return Missing([.. Missed], MissedFromReset?.Where(point => !credited.Contains(point.Id)).ToList()) with
        {
            Corners = Corners,
            MissedCorners = MissedCorners,
        };
    }

    public Coverage WithCorners(Design design, bool[] reached) =>
        MissingCorners(
            reached.Length,
            [.. design.Corners.Value.Index().Where(corner => !reached[corner.Index]).Select(corner => PointOf(corner.Index, corner.Item))]
        );

    private static CoveragePoint PointOf(int id, Corner corner) =>
        new(id, PointKind.Corner, corner.Span.Path, corner.Span.Line, corner.Missing + corner.Scope.Where);

    // What one run has learnt of a waived point holds for all of them.
    private static List<CoveragePoint> InBoth(IReadOnlyList<CoveragePoint> one, IReadOnlyList<CoveragePoint> other) =>
        [
            .. one.Join(
                other,
                point => point.Id,
                same => same.Id,
                (point, same) =>
                    point with
                    {
                        Waived = point.Waived ?? same.Waived,
                        Unreachable = point.Unreachable == true ? true : same.Unreachable ?? point.Unreachable,
                    }
            ),
        ];

    private Coverage MissingCorners(int total, List<CoveragePoint> missed) =>
        total == 0 ? this : this with { Corners = new Tally(total, total - missed.Count), MissedCorners = missed };

    // Rounded down, so that 100 means everything.
    private double PercentOf(int missed, int leftOut) =>
        Rules.Total + Comparisons.Total + States.Total - leftOut is > 0 and var total
            ? Math.Floor(1000.0 * (total - missed) / total) / 10
            : 100;

    private Coverage Missing(List<CoveragePoint> missed, List<CoveragePoint>? fromReset)
    {
        Tally Less(Tally tally, params PointKind[] kinds) =>
            new(
                tally.Total,
                tally.Total - missed.Count(point => kinds.Contains(point.Kind)),
                tally.Total - fromReset?.Count(point => kinds.Contains(point.Kind))
            );
        return new Coverage(
            Less(Rules, OfRules),
            Less(Comparisons, OfComparisons),
            Less(States, PointKind.State),
            Less(Transitions, PointKind.Transition),
            missed
        )
        {
            MissedFromReset = fromReset,
        };
    }
}
