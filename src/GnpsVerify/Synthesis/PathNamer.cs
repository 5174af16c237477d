using GnpsVerify.Harness;
using GnpsVerify.Semantics;

namespace GnpsVerify.Synthesis;

/// <summary>
/// Says in the model's terms where a placed path runs. Its ends, and some nets on the way, have kept their names. Of the rules that lie
/// between the ends, it takes one whose net is on the path, and else the most costly.
/// </summary>
internal sealed class PathNamer(
    RtlHarness harness,
    CellNetlist words,
    CellNetlist mapped,
    Ownership? owners,
    Dictionary<Owner, RuleCost> costs
)
{
    private const int ListedPaths = 10;

    /// <summary>The first paths that end at different signals. The bits of one register would fill the list with one path.</summary>
    public List<LongestPath> Worst(IEnumerable<PlacedPath> longestFirst, RegisteredPorts placed) =>
        [.. longestFirst.DistinctBy(path => EndOf(path, placed)).Take(ListedPaths).Select(path => Name(path, placed))];

    private string? EndOf(PlacedPath path, RegisteredPorts placed)
    {
        var (output, nets) = placed.End(path);
        return output ?? SignalAt(nets);
    }

    private LongestPath Name(PlacedPath path, RegisteredPorts placed)
    {
        var start = SignalAt(placed.Start(path));
        var end = EndOf(path, placed);
        var endsAtPort = placed.End(path).Output is not null;
        var (rule, part) = owners is null
            ? (OnlyRuleOf(end), null)
            : RuleBetween(owners, NamesOf(placed.Start(path)), end, endsAtPort, NamesOf(RegisteredPorts.NetsOf(path)));
        var nanoseconds = Math.Round(path.Nanoseconds, 2);
        return new LongestPath(
            nanoseconds,
            Describe(start, placed.Start(path)),
            Describe(end, placed.End(path).Nets),
            rule?.Span.Path,
            rule?.Span.Line,
            rule?.Text,
            part
        );
    }

    private Probe? ProbeAt(string? signal) => harness.Probes.FirstOrDefault(probe => probe.RtlPath == signal);

    private string Describe(string? signal, int[] nets) =>
        ProbeAt(signal) is { } probe ? $"{probe.Kind.Replace('_', ' ')} '{probe.Name}'"
        : signal is not null ? $"the RTL's '{signal}'"
        : mapped.DriversOf(nets).Any(cell => cell.IsFlipFlop) ? "a register whose name Yosys has dropped"
        : "a RAM or multiplier block";

    private List<string> NamesOf(int[] nets) =>
        [.. nets.SelectMany(net => mapped.Names[net]).Select(name => name.Signal).Distinct().Where(words.Signals.ContainsKey)];

    // A flip-flop has the names of all the wires that show it.
    private string? SignalAt(int[] nets) =>
        NamesOf(nets)
            .OrderByDescending(name => ProbeAt(name)?.Role is ProbeRole.Register or <= ProbeRole.Input)
            .ThenByDescending(name => name.Contains("_held"))
            .ThenByDescending(name => words.DriversOf(words.Signals[name]).All(cell => cell.Stores))
            .ThenBy(name => name.Length)
            .FirstOrDefault();

    private Rule? OnlyRuleOf(string? end) =>
        ProbeAt(end) is { Role: ProbeRole.Register } probe
        && harness.Design.Updates.First(update => update.Slot.Index == probe.Index).Producers is [var only]
            ? only.Source
            : null;

    private (Rule? Rule, string? Part) RuleBetween(Ownership owned, List<string> start, string? end, bool endsAtPort, List<string> passed)
    {
        IEnumerable<int> NetsOf(string? signal) => signal is null ? [] : words.Signals[signal].Where(net => net > 1);
        var last = endsAtPort ? [] : words.DriversOf(NetsOf(end)).ToList();
        var behind = words.Behind(endsAtPort ? NetsOf(end) : last.SelectMany(cell => cell.Read), cell => !cell.Stores);
        var ahead = words.Ahead(start.SelectMany(NetsOf), cell => !cell.Stores);
        var logic = (
            end is null ? ahead
            : start.Count == 0 ? behind
            : behind.Intersect(ahead)
        ).Where(cell => !cell.Stores).ToHashSet();
        var onPath = words.DriversOf(passed.SelectMany(NetsOf)).Where(logic.Contains).Select(cell => owned[cell]).ToHashSet();
        var between = logic
            .Select(cell => owned[cell])
            .Distinct()
            .OrderByDescending(owner => costs.GetValueOrDefault(owner)?.Luts)
            .ToList();
        var candidates = between
            .Where(owner => owner.Part is null)
            .OrderByDescending(onPath.Contains)
            .Concat(between)
            .Concat(last.Select(cell => owned[cell]));
        var rules = candidates.Select(owned.RulesOf).FirstOrDefault(rules => rules.Count > 0) ?? [];
        var sources = start.Select(name => ProbeAt(name)?.Signal.Name).ToHashSet();
        var reading = rules.Find(rule => rule.Read.Any(signal => sources.Contains(signal.Name)));
        return (reading ?? rules.FirstOrDefault(), between.FirstOrDefault()?.Name);
    }
}
