using GnpsVerify.Analysis;
using GnpsVerify.Backends;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Miters;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>Settles one property of the model. Its rows are counted from reset.</summary>
internal sealed class PropertyProver(Design design, Property property, Solver solver, Witness witness)
{
    private const double SecondsToShorten = 2;

    private readonly bool _isCover = property.Kind == PropertyKind.Cover;
    private readonly PropertyResult _undecided = PropertyResult.Of(property, PropertyVerdict.Undecided);

    private ModelSystem Model => field ??= new ModelSystem(design);

    public async Task<PropertyResult> SettleAsync(Budget budget)
    {
        if (!property.CanCompute)
            return Simulated() ?? Undecided("hardware arithmetic cannot compute its condition, so only simulation can check it");
        // Jumps and worst cases reach states where no solver would get. It may still find a shorter way there.
        var isShown = witness.Runs.Any(IsShownBy);
        var check = IsSettledByRanges()
            ? new ModelCheck(Satisfiability.Unsatisfiable, "ranges", 0, [])
            : await SearchAsync(isShown, budget);
        if (check.Answer != Satisfiability.Satisfiable && isShown)
            return Simulated()!;

        if (check.Answer == Satisfiability.Unknown)
            return Undecided(
                $"no {(_isCover ? "witness" : "counterexample")} in the first {Printable.Count(check.Depth, "row")}",
                check.Depth
            );
        if (check.Answer == Satisfiability.Unsatisfiable && _isCover)
            return _undecided with { Verdict = PropertyVerdict.NotCovered, Detail = $"unreachable, by {check.Method}" };
        if (check.Answer == Satisfiability.Unsatisfiable)
            return _undecided with { Verdict = PropertyVerdict.Proved, Detail = $"by {check.Method}" };
        if (!_isCover)
            return await ReplayAsync(check);
        var row = check.Steps.Count - 1;
        var detail = design.HasExternals ? "if the externals can give any value" : null;
        return _undecided with { Verdict = PropertyVerdict.Covered, Row = row, Depth = row, Detail = detail };
    }

    private PropertyResult Undecided(string detail, int? depth = null) => _undecided with { Detail = detail, Depth = depth };

    // A condition that always holds is met in any window.
    private bool IsSettledByRanges() => Invariants.Of(design).RulesOutByGain(property.Condition.Term, wanted: _isCover);

    private async Task<ModelCheck> SearchAsync(bool isShown, Budget budget)
    {
        var bad = KnownRanges.Assume(Model, design, Model.MonitorOnOwnSteps(design, property));
        ModelChecker Search() => new(Model.System, bad, [.. Model.Inputs], solver);
        var search = Search();
        Task<ModelCheck> ShortenedAsync(ModelCheck found) => search.ShortenAsync(found, budget.Share(0.5, SecondsToShorten));
        var check = await search.QuicklyAsync(budget.Share(0.3, isShown ? 2 : 10));
        if (check.Answer != Satisfiability.Unknown || isShown)
            return await ShortenedAsync(check);
        if (await new TimerBounds(design, property, Model, solver).AssumeAsync(bad, budget.Share(0.3, 10)))
        {
            search = Search();
            if (await search.QuicklyAsync(budget.Share(0.3, 10)) is { Answer: not Satisfiability.Unknown } timed)
                return await ShortenedAsync(timed) with { Method = $"{timed.Method}, with bounds on its counters" };
        }

        return await ShortenedAsync(await search.ThoroughlyAsync(budget));
    }

    private PropertyResult ResultIn(RunResult run) => run.Properties.FirstOrDefault(result => result.Id == property.Id) ?? _undecided;

    private bool IsShownBy(RunResult run) => ResultIn(run) is { Verdict: PropertyVerdict.Fail or PropertyVerdict.Covered, OpenAtEnd: null };

    private PropertyResult FromReset(RunResult run)
    {
        var result = ResultIn(run);
        return result with { Row = result.Depth, TriggerRow = result.TriggerDepth, CutShort = null };
    }

    private PropertyResult? Simulated()
    {
        if (witness.Runs.FirstOrDefault(IsShownBy) is not { } run)
            return null;
        if (!_isCover)
            witness.Shown ??= run;
        return FromReset(run);
    }

    /// <summary>A property whose trigger can never hold is true, and says nothing. This marks a proved one as such.</summary>
    public async Task<PropertyResult> WithVacuityAsync(PropertyResult proved, Budget budget)
    {
        if (proved.Verdict != PropertyVerdict.Proved || property.Trigger is null)
            return proved;
        if (witness.Runs.Any(run => ResultIn(run).Triggers > 0))
            return proved with { Vacuous = false };
        var model = new ModelSystem(design);
        var answer = (await KnownRanges.DecideAsync(model, design, model.TriggersOnOwnSteps(design, property), solver, budget)).Answer;
        if (answer == Satisfiability.Unknown)
            return proved with { Detail = $"{proved.Detail}; it is not known whether its trigger can hold" };
        return proved with { Vacuous = answer == Satisfiability.Unsatisfiable };
    }

    private async Task<PropertyResult> ReplayAsync(ModelCheck check)
    {
        var isLoop = property is { Kind: PropertyKind.Eventually, Latest: null };
        bool Shows(RunResult run) => isLoop ? !design.HasExternals && ResultIn(run).OpenAtEnd == true : IsShownBy(run);

        var rows = check
            .Steps.Take(Math.Max(1, check.Steps.Count - 1))
            .Select(step => new StimulusRow(Miter.Stored(design.Inputs, step)))
            .ToList();
        // The table of a loop only leaves the property waiting, as a shorter one may.
        var inputs = new InputSequence(rows) { Shortest = check.IsShortest && !isLoop ? Shortest.Proved : null };
        if (await witness.ReplayAsync(inputs, property.Id, Shows) is not { } shown)
            return Simulated()
                ?? Undecided(
                    $"the solver found a counterexample of {Printable.Count(rows.Count, "cycle")}, but {witness.NotShown}",
                    check.Depth
                );
        if (!isLoop)
            return FromReset(shown);
        var detail = $"the run can return to an earlier state for ever without '{property.Condition.At}'";
        return ResultIn(shown) with { Verdict = PropertyVerdict.Fail, Detail = detail };
    }
}
