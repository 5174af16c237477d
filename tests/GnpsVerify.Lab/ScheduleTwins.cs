using GnpsVerify.Analysis;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Proof;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Tools;

namespace GnpsVerify.Lab;

/// <summary>Proofs about changed RTL of a scheduled design, with no simulation.</summary>
internal static class ScheduleTwins
{
    // More than the proof of any scheduled example takes.
    private static readonly TimeSpan TimeForWrongRtl = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TimeForTwins = TimeSpan.FromSeconds(30);

    private static Solver Solver => new(Toolbox.Default, CancellationToken.None);

    /// <summary>The command would stop at the mismatch of its own run, and so never put the proof of a schedule to the test.</summary>
    public static async Task<bool> IsProvedAsync(Design design, string rtl, TimeSpan? time = null) =>
        await ReadAsync(design, rtl) is var (circuit, probes)
        && (await new ScheduleProof(circuit, probes, Solver).ProveAsync(new Budget(time ?? TimeForWrongRtl))).Answer == Answer.Proved;

    /// <summary>
    /// True if the <paramref name="changed"/> RTL meets each claim wherever the <paramref name="right"/> RTL does, within the proved ranges
    /// of the registers. That settles changes which the proof of a schedule cannot see through, such as '&lt;=' for '&lt;' in a clamp.
    /// </summary>
    public static async Task<bool> AreAlikeAsync(Design design, string right, string changed)
    {
        if (await ReadAsync(design, right) is not var (one, probes) || await ReadAsync(design, changed) is not var (other, otherProbes))
            return false;
        var (claims, otherClaims) = (new ScheduleClaims(one, probes).OfRtl, new ScheduleClaims(other, otherProbes).OfRtl);
        if (claims.Count != otherClaims.Count)
            return false;
        var circuit = one.Circuit;
        var isReachable = WithinRanges(one, probes);
        var sweeper = new Sweeper(circuit, circuit.Count, Solver);
        var copy = Copier(other.Circuit, circuit);
        var budget = new Budget(TimeForTwins);
        foreach (var (claim, otherClaim) in claims.Zip(otherClaims))
        {
            var differs = await sweeper.SweepAsync(circuit.Differ(claim.Differs, copy(otherClaim.Differs)), budget.Share(0.5));
            if (
                !differs.Equals(Word.False)
                && await StepSolver.CanBeSetAsync(circuit, circuit.And(differs, isReachable), Solver, budget)
                    != Satisfiability.Unsatisfiable
            )
                return false;
        }
        return true;
    }

    private static async Task<(RtlCircuit Circuit, ImmutableArray<Probe> Probes)?> ReadAsync(Design design, string rtl)
    {
        var harness = RtlHarness.OfEmitted(design, [new EmittedFile(RtlHarness.FileOf(design.Root), rtl, design.Path)]);
        var readings = await new RtlReader(harness, Toolbox.Default, CancellationToken.None).ReadAsync();
        return readings.Obstacle is null ? (readings.Circuits.Single(), harness.Probes) : null;
    }

    // The claims of a step start from the flip-flops' own variables.
    private static Word WithinRanges(RtlCircuit rtl, ImmutableArray<Probe> probes)
    {
        var (circuit, box) = (rtl.Circuit, Invariants.Of(rtl.Design).Box);
        var shown = rtl.View([.. rtl.Design.Slots.Select(slot => Word.Of(0, slot.Type.Width))], null).Shown;
        Word IsOutside(Probe register)
        {
            var (value, range) = (shown[register], box[register.Index]);
            return circuit.Or(
                circuit.Less(value, Word.Of(range.Least, value.Width), register.Type.Signed),
                circuit.Less(Word.Of(range.Most, value.Width), value, register.Type.Signed)
            );
        }
        return circuit.Not(circuit.Any(probes.Where(probe => probe.Role == ProbeRole.Register).Select(IsOutside)));
    }

    // The two circuits made their variables in the same order. One that has no partner stays free.
    private static Func<Word, Word> Copier(Circuit from, Circuit into)
    {
        var partners = Enumerable
            .Range(1, into.Count - 1)
            .Where(id => into[id].Op == Op.Variable)
            .GroupBy(id => into[id], into.Whole)
            .ToDictionary(alike => alike.Key, alike => new Queue<Word>(alike));
        var copies = new Word[from.Count];
        Word Copy(Word word) => word.With(bit => copies[bit.Node].Bits[bit.Index]);
        for (var id = 1; id < from.Count; id++)
        {
            var node = from[id];
            copies[id] =
                node.Op != Op.Variable ? into.Like(node, Copy)
                : partners.GetValueOrDefault(node)?.TryDequeue(out var partner) == true ? partner!
                : into.Variable(node.Name!, node.Width);
        }
        return Copy;
    }
}
