using GnpsVerify.Reference;
using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify;

/// <summary>How a property of the model fared.</summary>
public enum PropertyOutcome
{
    /// <summary>No row of the run broke it.</summary>
    Pass,

    /// <summary>A row broke it.</summary>
    Fail,

    /// <summary>The run ended before it was settled.</summary>
    Pending,

    /// <summary>It is a cover, and a row met it.</summary>
    Covered,

    /// <summary>It is a cover, and no row met it.</summary>
    NotCovered,

    /// <summary>It holds in every run.</summary>
    Proved,

    /// <summary>A proof could not settle it.</summary>
    Undecided,

    /// <summary>Its targets leave this check out.</summary>
    Skipped,
}

/// <summary>What a check found of one property.</summary>
public sealed class CheckedProperty
{
    private readonly PropertyResult _result;
    private readonly string _text;

    internal CheckedProperty(PropertyResult result, Monitored? monitored)
    {
        _result = result;
        _text = result.Describe(monitored);
    }

    /// <summary>As the model names it.</summary>
    public string Id => _result.Id;

    /// <summary>How it fared.</summary>
    public PropertyOutcome Outcome => Enum.Parse<PropertyOutcome>(_result.Verdict.ToString());

    /// <summary>The cycle on which it failed, or was first covered.</summary>
    public long? Cycle => _result.Row;

    /// <summary>It passes only because nothing put it to the test, as when its trigger never held.</summary>
    public bool IsUntested => _result.Untested == true || _result.Vacuous == true;

    /// <summary>Its line of the report.</summary>
    public override string ToString() => _text;
}

/// <summary>How much of the model a run exercised.</summary>
public sealed class CheckedCoverage
{
    internal CheckedCoverage(Coverage coverage)
    {
        Percent = coverage.Percent;
        PercentFromReset = coverage.PercentFromReset ?? 0;
        Missed = [.. coverage.Missed.Select(point => new MissedPoint(point))];
        MissedFromReset = [.. (coverage.MissedFromReset ?? []).Select(point => new MissedPoint(point))];
    }

    /// <summary>Of all points, in all cycles.</summary>
    public double Percent { get; }

    /// <summary>The same without the cycles that follow a made-up state.</summary>
    public double PercentFromReset { get; }

    /// <summary>The points that no cycle covered.</summary>
    public IReadOnlyList<MissedPoint> Missed { get; }

    /// <summary>Those that no cycle from reset covered.</summary>
    public IReadOnlyList<MissedPoint> MissedFromReset { get; }
}

/// <summary>A rule, a state or an outcome of a comparison that a run did not reach.</summary>
public sealed class MissedPoint
{
    private readonly CoveragePoint _point;

    internal MissedPoint(CoveragePoint point) => _point = point;

    /// <summary>The model's file.</summary>
    public string File => _point.File;

    /// <summary>Its line there.</summary>
    public long Line => _point.Line;

    /// <summary>What was missed, such as "never fired: a > 0 | 1 -> b".</summary>
    public string Description => CoverageText.Describe(_point);

    /// <summary>Its place and its description.</summary>
    public override string ToString() => $"{File}:{Line}: {Description}";
}
