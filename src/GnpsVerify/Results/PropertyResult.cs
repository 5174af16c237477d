using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Results;

internal enum PropertyVerdict
{
    Pass,
    Fail,
    Pending,
    Covered,
    NotCovered,
    Proved,
    Undecided,

    /// <summary>Its targets leave out the monitor.</summary>
    Skipped,
}

internal sealed record PropertyResult(string Id, PropertyVerdict Verdict, string File, long Line)
{
    public static PropertyResult Of(Property property, PropertyVerdict verdict) =>
        new(property.Id, verdict, property.Span.Path, property.Span.Line);

    /// <summary>The cycle on which it failed, or was first covered.</summary>
    public long? Row { get; init; }

    public long? TriggerRow { get; init; }

    /// <summary>What a log's first column says of that row, and of the trigger's.</summary>
    public string? Label { get; init; }
    public string? TriggerLabel { get; init; }
    public long? Triggers { get; init; }

    /// <summary>The steps from reset to that row. For an undecided proof, the number of rows on which it is known to hold.</summary>
    public long? Depth { get; init; }

    /// <summary>The steps from reset to the trigger.</summary>
    public long? TriggerDepth { get; init; }

    /// <summary>The obligations that a reset or a made-up state ended before their time.</summary>
    public long? CutShort { get; init; }

    /// <summary>Whether a proof found that the trigger can never hold.</summary>
    public bool? Vacuous { get; init; }

    /// <summary>It passes only because no row put it to the test.</summary>
    public bool? Untested { get; init; }

    /// <summary>It fails only because the run ended.</summary>
    public bool? OpenAtEnd { get; init; }

    /// <summary>A value in its own conditions does not fit, or may not, so the verdict may not mean what was written.</summary>
    public Finding? Overflow { get; init; }

    public string? Detail { get; init; }

    /// <summary>What a waveform says on the row of its failure.</summary>
    [JsonIgnore]
    public string Mark => $"'{Printable.Shortened(Id)}' fails";

    public string Describe(Monitored? monitored) =>
        $"{Id}: "
        + Verdict switch
        {
            PropertyVerdict.Fail => "fails",
            PropertyVerdict.Pass => Untested == true ? "not tested" : "holds",
            PropertyVerdict.NotCovered => "not covered",
            var other => other.ToString().ToLowerInvariant(),
        }
        + Place(" at", Row, Depth, Label, monitored)
        + Place(", triggered at", TriggerRow, TriggerDepth, TriggerLabel, monitored)
        + (
            this is { Overflow: not null, Verdict: PropertyVerdict.Pass or PropertyVerdict.Proved }
                ? ", but only as wrapping arithmetic computes it"
                : ""
        )
        + (Vacuous == true ? ", but vacuously: its trigger can never hold" : "")
        + (Detail is null ? "" : $" ({Detail})")
        + (CutShort is { } count ? $"; a reset or a jump cut {Printable.Count(count, "obligation")} short" : "");

    private static string Place(string lead, long? cycle, long? depth, string? label, Monitored? monitored) =>
        cycle is null ? ""
        : monitored is not null ? $"{lead} row {cycle}{(label is null ? "" : $" ({monitored.LabelColumn} {label})")}"
        : $"{lead} cycle {cycle}{(depth is { } steps && steps != cycle ? $" ({Printable.Count(steps, "step")} from reset)" : "")}";
}
