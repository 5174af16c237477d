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
    public LongestPath? LongestPath => WorstPaths is [var longest, ..] ? longest : null;

    /// <summary>The longest first, each to another signal. In an estimate they have no delay of wires.</summary>
    public IReadOnlyList<LongestPath>? WorstPaths { get; init; }

    /// <summary>Set if the design was not placed, since only an estimate was asked for.</summary>
    public Estimate? Estimate { get; init; }

    /// <summary>Those of the scheduled modules, if there are any.</summary>
    public IReadOnlyList<UnitUse>? Units { get; init; }
    public string? Bitstream { get; init; }
    public required CheckedRtl Rtl { get; init; }

    /// <summary>The most costly first. There are none for RTL that was given.</summary>
    public IReadOnlyList<RuleCost> Rules { get; init; } = [];
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>What <c>--fit</c> tried, in that order.</summary>
    public IReadOnlyList<FitTrial>? Fit { get; init; }

    /// <summary>The trial that this is the result of.</summary>
    public FitTrial? Fitted { get; init; }

    /// <summary>Why the netlist is not the design.</summary>
    public string? Fault { get; init; }

    /// <summary>Why the clock may be lower than <see cref="MaxMegahertz"/>.</summary>
    public string? Inconclusive { get; init; }

    /// <summary>The parts of a budget that it exceeds, and in an estimate those of the device.</summary>
    public IReadOnlyList<string>? OverBudget { get; init; }

    public Verdict Verdict => Reasons.VerdictOf(Objections());

    public SynthesisResult Within(int? mostLogicCells, int? mostLuts)
    {
        List<string> over = [.. OverBudget ?? []];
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

/// <summary>No placement reaches the <paramref name="MegahertzBound"/>, which is the clock with wires that take no time.</summary>
internal sealed record Estimate(double? MegahertzBound, IReadOnlyList<string> Unknown);

/// <summary>Without <paramref name="Multipliers"/>, no unit is shared.</summary>
internal sealed record FitTrial(int CyclesPerStep, int? Multipliers, double? MaxMegahertz, int? LogicCells)
{
    /// <summary>Why it could not be placed.</summary>
    public string? TooLarge { get; init; }
}
