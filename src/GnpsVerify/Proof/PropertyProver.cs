using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>Settles one property of the model. Its rows are counted from reset.</summary>
internal sealed class PropertyProver(Design design, Property property, Solver solver, Witness witness)
{
    private readonly ModelSystem _model = new(design);
    private readonly bool _isCover = property.Kind == PropertyKind.Cover;
    private readonly PropertyResult _undecided = new(property.Id, PropertyVerdict.Undecided, property.Span.Path, property.Span.Line);

    public async Task<PropertyResult> SettleAsync(Budget budget)
    {
        if (!_model.CanMonitor(property))
            return Simulated()
                ?? _undecided with
                {
                    Detail = "hardware arithmetic cannot compute its condition, so only simulation can check it",
                };
        var search = new Reachability(_model.System, _model.Monitor(property), [.. _model.Inputs], solver);
        var reach = await search.QuicklyAsync(budget.Share(0.4, 10));
        if (reach.Answer == Satisfiability.Unknown)
        {
            // Jumps reach states that are millions of cycles deep, where no solver would get.
            if (Simulated() is { } found)
                return found;
            reach = await search.ThoroughlyAsync(budget);
        }
        return reach.Answer switch
        {
            Satisfiability.Unknown => _undecided with
            {
                Detail = $"no {(_isCover ? "witness" : "counterexample")} in the first {Printable.Count(reach.Depth, "row")}",
                Depth = reach.Depth,
            },
            Satisfiability.Unsatisfiable when _isCover => _undecided with
            {
                Verdict = PropertyVerdict.NotCovered,
                Detail = $"unreachable, by {reach.Method}",
            },
            Satisfiability.Unsatisfiable => await ProvedAsync(reach.Method, budget),
            _ when _isCover => _undecided with
            {
                Verdict = PropertyVerdict.Covered,
                Row = reach.Trace.Count - 1,
                Depth = reach.Trace.Count - 1,
                Detail = design.HasExternals ? "if the externals can give any value" : null,
            },
            _ => await ReplayAsync(reach),
        };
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

    // A property whose trigger can never hold is true, and says nothing.
    private async Task<PropertyResult> ProvedAsync(string method, Budget budget)
    {
        var proved = _undecided with { Verdict = PropertyVerdict.Proved, Detail = $"by {method}" };
        if (property.Trigger is null)
            return proved;
        if (witness.Runs.Any(run => ResultIn(run).Triggers > 0))
            return proved with { Vacuous = false };
        var model = new ModelSystem(design);
        var reach = await new Reachability(model.System, model.Triggers(property), [], solver).DecideAsync(budget);
        return reach.Answer == Satisfiability.Unknown
            ? proved with
            {
                Detail = $"{proved.Detail}; it is not known whether its trigger can hold",
            }
            : proved with
            {
                Vacuous = reach.Answer == Satisfiability.Unsatisfiable,
            };
    }

    private async Task<PropertyResult> ReplayAsync(Reach reach)
    {
        var isLoop = property is { Kind: PropertyKind.Eventually, Latest: null };
        List<StimulusRow> rows =
        [
            .. reach.Trace.Take(Math.Max(1, reach.Trace.Count - 1)).Select(step => new StimulusRow(Miter.Stored(design.Inputs, step))),
        ];
        var run = await witness.ReplayAsync(
            new InputSequence(rows),
            property.Id,
            isLoop ? run => !design.HasExternals && ResultIn(run).OpenAtEnd == true : IsShownBy
        );
        if (run is null)
            return Simulated()
                ?? _undecided with
                {
                    Detail = $"the solver found a counterexample of {Printable.Count(rows.Count, "cycle")}, but {witness.NotShown}",
                    Depth = reach.Depth,
                };
        return isLoop
            ? ResultIn(run) with
            {
                Verdict = PropertyVerdict.Fail,
                Detail = $"the run can return to an earlier state for ever without '{property.Condition.At}'",
            }
            : FromReset(run);
    }
}
