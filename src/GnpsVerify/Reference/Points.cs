using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>What a machine's steps have covered.</summary>
internal sealed record StepRecord(bool[] Fired, byte[] Seen)
{
    public static StepRecord Of(FixedMachine machine) => new(machine.EverFired, machine.Seen);

    public static StepRecord Empty(Design design) => new(new bool[design.Rules.Length], new byte[design.Comparisons.Length]);

    public StepRecord With(StepRecord other) =>
        new(
            [.. Fired.Zip(other.Fired, (one, another) => one || another)],
            [.. Seen.Zip(other.Seen, (one, another) => (byte)(one | another))]
        );
}

/// <summary>A point of coverage: a <paramref name="Rule"/>, or an outcome of a <paramref name="Comparison"/>.</summary>
internal sealed record Point(int Id, PointKind Kind, FlatRule? Rule, Comparison? Comparison)
{
    public Scope Scope => Rule?.Scope ?? Comparison!.Scope;

    public static List<Point> AllOf(Design design)
    {
        var points = design
            .WrittenRules.Select(rule => new Point(
                rule.Index,
                rule.Source.Transition is null ? PointKind.Rule : PointKind.Transition,
                rule,
                null
            ))
            .ToList();
        foreach (var comparison in design.Comparisons)
        {
            foreach (
                var kind in comparison.State is null
                    ? [PointKind.True, PointKind.False, PointKind.Boundary]
                    : (PointKind[])[PointKind.State]
            )
                points.Add(new Point(points.Count, kind, null, comparison));
        }

        return points;
    }

    public bool IsIn(StepRecord record)
    {
        if (Comparison is not { Term: var term })
            return record.Fired[Rule!.Index];
        var outcomes =
            Kind == PointKind.Boundary
                ? FixedMachine.AtBoundary
                : (int)(Kind == PointKind.False ? term.Relation.Opposite() : term.Relation);
        return (record.Seen[term.Index] & outcomes) != 0;
    }

    public CoveragePoint Described()
    {
        var (span, text) = Comparison is { At: var at } ? (at.Span, Comparison.State ?? $"{at}") : (Rule!.Source.Span, Rule.Source.Text);
        return new CoveragePoint(Id, Kind, span.Path, span.Line, text + Scope.Where);
    }
}
