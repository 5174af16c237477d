using GnpsVerify.Harness;
using GnpsVerify.Results;

namespace GnpsVerify.Synthesis;

/// <summary>
/// <paramref name="Multipliers"/> counts the products in the RTL, before they are mapped. Logic cells and the clock come from
/// nextpnr. Its properties are the keys of the JSON.
/// </summary>
internal sealed record SynthesisResult(
    string Model,
    string Target,
    int Cells,
    int Luts,
    int FlipFlops,
    int Multipliers,
    IReadOnlyDictionary<string, int> CellTypes
)
{
    public int Version { get; } = 1;
    public int MultiplierBlocks { get; init; }
    public int RamBlocks { get; init; }
    public string? Device { get; init; }
    public int? LogicCells { get; init; }

    /// <summary>The placer's.</summary>
    public long? Seed { get; init; }
    public double? MaxMegahertz { get; init; }
    public bool? MeetsFrequency { get; init; }
    public LongestPath? LongestPath { get; init; }
    public string? Bitstream { get; init; }
    public required CheckedRtl Rtl { get; init; }

    /// <summary>The most costly first. There are none for RTL that was given.</summary>
    public IReadOnlyList<RuleCost> Rules { get; init; } = [];
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>What <c>--fit</c> tried, in that order.</summary>
    public IReadOnlyList<FitTrial>? Fit { get; init; }

    /// <summary>Why the netlist is not the design.</summary>
    public string? Fault { get; init; }

    /// <summary>Why the clock may be lower than <see cref="MaxMegahertz"/>.</summary>
    public string? Inconclusive { get; init; }

    /// <summary>The parts of a budget that it exceeds.</summary>
    public IReadOnlyList<string>? OverBudget { get; init; }

    public Verdict Verdict => Reasons.VerdictOf(Objections());

    public SynthesisResult Within(int? mostLogicCells, int? mostLuts)
    {
        var over = new List<string>();
        if (LogicCells > mostLogicCells)
            over.Add($"it takes {LogicCells} logic cells, and the budget is {mostLogicCells}");
        if (Luts > mostLuts)
            over.Add($"it takes {Luts} LUTs, and the budget is {mostLuts}");
        return over.Count == 0 ? this : this with { OverBudget = over };
    }

    private IEnumerable<Reason> Objections()
    {
        foreach (var excess in OverBudget ?? [])
            yield return new Reason(Verdict.Fail, new Finding(excess));
        if (Fault is not null || MeetsFrequency == false)
            yield return new Reason(Verdict.Fail, new Finding(Fault ?? "the clock is not met"));
        if (Inconclusive is not null)
            yield return new Reason(Verdict.Undecided, new Finding(Inconclusive));
    }
}

/// <summary>
/// What a rule costs when it is synthesized apart from the others. With a <paramref name="Part"/> it is logic that several rules
/// share, and the rule is the first of them. <paramref name="Copies"/> counts the rules that a repeat or instances make of the line.
/// </summary>
internal sealed record RuleCost(
    string? File,
    long? Line,
    string? Rule,
    string? Part,
    int Copies,
    int Cells,
    int Luts,
    int FlipFlops,
    int MultiplierBlocks
)
{
    public int RamBlocks { get; init; }

    /// <summary>What a part of a schedule computes. Such a part has no line.</summary>
    public string? Serves { get; init; }
}

/// <summary>The path that limits the clock. <paramref name="Part"/> is the shared logic in which it spends the most, if any.</summary>
internal sealed record LongestPath(double Nanoseconds, string From, string To, string? File, long? Line, string? Rule, string? Part);

internal sealed record FitTrial(int CyclesPerStep, double? MaxMegahertz, int? LogicCells);
