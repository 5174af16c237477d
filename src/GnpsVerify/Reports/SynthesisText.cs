using GnpsVerify.Diagnostics;
using GnpsVerify.Synthesis;

namespace GnpsVerify.Reports;

/// <summary>What <c>synth</c> prints below its headline.</summary>
internal static class SynthesisText
{
    public static string Body(SynthesisResult result, double? wanted)
    {
        var fields = new TextFields();
        fields.Add("failed", [result.Fault, .. result.OverBudget ?? []]);
        fields.Add("undecided", result.Inconclusive);
        fields.Add("built", $"{result.Rtl}");
        fields.Add("cells", $"{result.Cells}: {string.Join(", ", result.CellTypes.Select(cell => $"{cell.Value} {cell.Key}"))}");
        fields.Add(
            "of which",
            $"{Printable.Count(result.Luts, "LUT")}, {Printable.Count(result.FlipFlops, "flip-flop")}, {Printable.Count(result.MultiplierBlocks, "multiplier block")} and {Printable.Count(result.RamBlocks, "RAM block")}; "
                + $"{Printable.Count(result.Multipliers, "multiplier")} before mapping"
        );
        fields.Add("by rule", [.. Costs(result.Rules), Difference(result)]);
        fields.Add("units", Units(result.Units ?? []));
        if (result.LogicCells is { } logicCells)
        {
            fields.Add(result.Estimate is null ? "placed" : "packed", $"{logicCells} logic cells on {result.Device}");
            fields.Add("clock", result.Estimate is null ? Clock(result, wanted) : Bound(result, wanted));
        }
        fields.Add("longest", result.LongestPath is { } path ? Describe(path) : []);
        fields.Add("next", result.WorstPaths?.Skip(1).Select(InOneLine) ?? []);
        fields.Add("not known", result.Estimate?.Unknown ?? []);
        fields.Add("fit", result.Fit is null || result.Fault is not null ? [] : Fit(result));
        fields.Add("note", result.Notes ?? []);
        fields.Add("bitstream", result.Bitstream);
        return fields.ToString();
    }

    /// <summary>What a trial of <c>--fit</c> is about.</summary>
    public static string Setting(int cycles, int? multipliers) =>
        $"{Printable.Count(cycles, "cycle")} a step{(multipliers is { } count ? $" on {Printable.Count(count, "multiplier")}" : "")}";

    private static string Clock(SynthesisResult result, double? wanted)
    {
        var steps = result.Rtl.CyclesPerStep is { } cycles ? $"; that is {result.MaxMegahertz / cycles:0.###} million steps a second" : "";
        var verdict = result.MeetsFrequency is null
            ? ""
            : $", {(result.MeetsFrequency == true ? "which meets" : "below")} the {wanted} MHz asked for";
        return result.MaxMegahertz is { } clock ? $"at most {clock} MHz{verdict}{steps}" : "nextpnr timed no path";
    }

    private static string Bound(SynthesisResult result, double? wanted) =>
        result.Estimate!.MegahertzBound is not { } bound
            ? "nextpnr timed no path"
            : $"under {bound} MHz, which it would reach if wires took no time{(result.MeetsFrequency == false ? $"; that is below the {wanted} MHz asked for" : "")}";

    private static string Course(LongestPath path) =>
        $"{path.Nanoseconds} ns, from {path.From} to {path.To}{(path.Part is null ? "" : $", through {Printable.Shortened(path.Part)}")}";

    private static IEnumerable<string> Describe(LongestPath path)
    {
        yield return Course(path);
        if (path.Rule is not null)
            yield return $"{path.File}:{path.Line}: {Printable.Shortened(path.Rule)}";
    }

    private static string InOneLine(LongestPath path) =>
        path.Rule is null ? Course(path) : $"{Course(path)} ({Path.GetFileName(path.File)}:{path.Line})";

    private static IEnumerable<string> Units(IReadOnlyList<UnitUse> units)
    {
        static string Line(UnitUse unit) =>
            $"{unit.Name}, {unit.What}{(unit.MultiplierBlocks == 0 ? "" : $" in {Printable.Count(unit.MultiplierBlocks, "block")}")}: "
            + $"works in {unit.Cycles.Count} of {Printable.Count(unit.CyclesPerStep, "cycle")} ({100 * unit.Cycles.Count / unit.CyclesPerStep}%)";
        return TextFields.Capped([.. units.Select(Line)]);
    }

    private static IEnumerable<string> Fit(SynthesisResult result)
    {
        var (cycles, multipliers, _, _) = result.Fitted!;
        if (result.MeetsFrequency != true)
        {
            yield return $"no number of cycles meets the clock, and {Setting(cycles, multipliers)} came nearest. A single sum or product is never cut, so narrow the types on the longest path.";
            yield break;
        }
        yield return $"{Setting(cycles, multipliers)} {(cycles == 1 ? "is" : "are")} the fewest that meet the clock. In the model, under 'module', write:";
        yield return $"cycles_per_step: {cycles}";
        if (multipliers is not null)
            yield return $"multipliers: {multipliers}";
    }

    private static string? Difference(SynthesisResult result) =>
        result.Rules.Count == 0
            ? null
            : (result.Rules.Sum(cost => cost.Cells) - result.Cells) switch
            {
                0 => null,
                > 0 and var saved => $"less {Printable.Count(saved, "cell")} that synthesis saves when it builds the rows together",
                var added => $"plus {Printable.Count(-added, "cell")} that synthesis adds when it builds the rows together",
            };

    private static IEnumerable<string> Costs(IReadOnlyList<RuleCost> costs)
    {
        if (costs.Count == 0)
            return [];
        (string Title, Func<RuleCost, int> Of)[] columns =
        [
            ("cells", cost => cost.Cells),
            ("LUTs", cost => cost.Luts),
            ("flip-flops", cost => cost.FlipFlops),
        ];
        if (costs.Any(cost => cost.MultiplierBlocks > 0))
            columns = [.. columns, ("multipliers", cost => cost.MultiplierBlocks)];
        if (costs.Any(cost => cost.RamBlocks > 0))
            columns = [.. columns, ("RAMs", cost => cost.RamBlocks)];
        var figures = costs.Take(TextFields.MostListed + 1).Select(cost => Array.ConvertAll(columns, column => $"{column.Of(cost)}"));
        var lines = TextFields.Aligned([Array.ConvertAll(columns, column => column.Title), .. figures]).ToList();
        return [lines[0], .. TextFields.Capped([.. costs.Select((cost, row) => $"{lines.ElementAtOrDefault(row + 1)}  {Subject(cost)}")])];
    }

    private static string Subject(RuleCost cost)
    {
        var what = cost.Part is null
            ? Printable.Shortened(cost.Rule!) + (cost.Copies > 1 ? $", and {cost.Copies - 1:N0} more of this line" : "")
            : $"({cost.Part}{(cost.Serves is null ? "" : $", for {Printable.Shortened(cost.Serves)}")})";
        return cost.File is null ? what : $"{cost.File}:{cost.Line}: {what}";
    }
}
