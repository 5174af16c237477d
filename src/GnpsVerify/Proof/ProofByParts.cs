using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Solving;

namespace GnpsVerify.Proof;

/// <summary>
/// Proves the emitted RTL of a design whose imports have streams. Each such module is proved alone, for any inputs. The rest is proved
/// for any outputs of theirs, and must give them the model's inputs, clock and reset. Together that holds for the whole, provided that its
/// wires form no loop, which <see cref="ObservedLogic"/> has checked.
/// </summary>
internal sealed class ProofByParts(RtlHarness whole, Solver solver)
{
    public const string Method = "part by part";

    /// <summary>It never fails the RTL, since the whole may never give a part the values with which it differs.</summary>
    public async Task<Conclusion> ProveAsync(Budget budget)
    {
        var design = whole.Design;
        var imports = design.Streams.DistinctBy(import => import.Scope.Module).ToList();
        var around = await ProveAsync(DesignParts.Around(design), budget.Share(0.5));
        if (around.Answer != Answer.Proved)
        {
            var why = around.Answer == Answer.Fails ? "the two differ for outputs that those may never give" : around.Detail;
            return Conclusion.Undecided(Method, $"around the imports with a stream, {why}");
        }
        foreach (var import in imports)
        {
            if (await ProveAsync(design.PartOf(import.Scope.Module), budget) is { Answer: not Answer.Proved } part)
                return Conclusion.Undecided(Method, $"in '{import.Name}', {part.Detail}");
        }
        var names = Printable.List(design.Streams.Select(import => $"'{import.Name}'"), 4);
        var within = design.Root.Expectations.Environment.IsEmpty ? "" : ", within the environment";
        return new Conclusion(
            Answer.Proved,
            Method,
            $"each import with a stream ({names}) agrees cycle by cycle with any inputs and stalls, and the rest agrees with any outputs of theirs{within}"
        );
    }

    private async Task<Conclusion> ProveAsync(Design part, Budget budget)
    {
        var harness = RtlHarness.OfEmitted(part, whole.Generated);
        var readings = await new RtlReader(harness, solver.Tools, solver.Cancel).ReadAsync();
        if (readings.Obstacle is { } obstacle)
            return Conclusion.Undecided(Method, obstacle);
        var miter = new Miter(harness, readings.Circuits.Single(), own => new MiterTiming(own));
        return await new Equivalence(miter, solver).ProveAsync(budget);
    }
}
