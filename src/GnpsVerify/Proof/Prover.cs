using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Language;
using GnpsVerify.Logic;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Verification;
using GnpsVerify.Verification.Harnesses;
using GnpsVerify.Verification.Results;
using GnpsVerify.Verification.Stimuli;

namespace GnpsVerify.Proof;

/// <summary>The <c>prove</c> command. A counterexample counts only once a real simulator has shown it.</summary>
internal sealed class Prover(Design design, ISimulator simulator, VerifyOptions options, CancellationToken cancel)
{
    private static readonly TimeSpan DefaultTime = TimeSpan.FromSeconds(60);

    private readonly Solver _solver = new(options.Tools, cancel);
    private readonly VerifyOptions _replay = options with
    {
        Timeout = null,
        MinCoverage = null,
        FailOnOverflow = false,
        Numbers = false,
        Warn = _ => { },
    };
    private RunResult? _shown;
    private RunResult? _simulated;

    public Task<RunResult> ProveAsync() =>
        RunResult.GuardAsync(
            design.Path,
            "z3",
            options.Seed,
            async () =>
            {
                var (time, version) = (options.Timeout ?? DefaultTime, await options.Tools.BannerAsync(Tool.Z3, cancel));
                var budget = new Budget(time);
                var (harness, rtl) = await Deadline.WithinAsync(
                    time + TimeSpan.FromSeconds(5),
                    async timed =>
                    {
                        var prepared = await Harness.PrepareAsync(design, options.Rtl, options.Tools, options.Warn, timed);
                        prepared.RequireSomethingToCompare();
                        return (prepared, await RtlCircuit.ReadAsync(prepared, options.Tools, timed));
                    },
                    cancel
                );

                var declared = design.Root.Expectations.Properties;
                var equivalence = await new Equivalence(harness, rtl, _solver).ProveAsync(budget.Share(declared.IsEmpty ? 1 : 0.7));
                Task<bool> Differs(Stimulus stimulus) => ReplayAsync(stimulus, "equivalence", run => run.Mismatch is not null);
                // With the real externals if that shows it, and else with their outputs held at the solver's values.
                if (
                    equivalence.Counterexample is { } found
                    && !await Differs(found with { Held = ImmutableDictionary<int, long>.Empty })
                    && !(found.Held.Count > 0 && await Differs(found))
                )
                    equivalence = equivalence with
                    {
                        Answer = Answer.Undecided,
                        Depth = 0,
                        Detail = $"the solver found that {equivalence.Detail}, but {NotShown}",
                    };
                if (equivalence.Answer == Answer.Undecided && await SimulateAsync() is { Mismatch: { } mismatch } failed)
                    (equivalence, _shown) = (new(Answer.Fails, "simulation", $"'{mismatch.Signal}' differs"), failed);

                var properties = new List<PropertyResult>();
                foreach (var (position, property) in declared.Index())
                    properties.Add(
                        await SettleAsync(
                            property,
                            budget.Share(property.Kind == PropertyKind.Cover ? 0.05 : Math.Min(0.9, 2.0 / (declared.Length - position)))
                        )
                    );
                var remarks =
                    equivalence.Answer == Answer.Fails
                        ? []
                        : await ModelRemarks.FindAsync(design, _solver, budget.Share(1, time.TotalSeconds / 15));
                return new RunResult
                {
                    Model = design.Path,
                    Simulator = "z3",
                    SimulatorVersion = Toolbox.VersionNumber(version),
                    Seed = options.Seed,
                    Constants = options.Load.Constants.Count > 0 ? options.Load.Constants : null,
                    Verdict =
                        equivalence.Answer == Answer.Fails || properties.Any(property => property.Verdict == PropertyVerdict.Fail)
                            ? Verdict.Fail
                        : equivalence.Answer == Answer.Undecided
                        || properties.Any(property => property.Verdict == PropertyVerdict.Undecided)
                            ? Verdict.Undecided
                        : Verdict.Pass,
                    Proof = new ProofResult(equivalence.Answer, equivalence.Method, equivalence.Detail, equivalence.Depth, remarks),
                    Properties = properties,
                    Signals = harness.Signals,
                    Cycles = _shown?.Cycles ?? 0,
                    Mismatch = _shown?.Mismatch,
                    Vcd = _shown?.Vcd,
                    Replay = _shown?.Replay,
                    Waveform = _shown?.Waveform,
                    Repeat = options.CommandLine("prove", design.Path),
                    Design = design,
                };
            }
        );

    private string NotShown =>
        $"{simulator.Name} does not show it{(design.HasExternals ? "; the real externals may never give the values that it needs" : "")}";

    private async Task<PropertyResult> SettleAsync(Property property, Budget budget)
    {
        var (model, isCover) = (new ModelSystem(design), property.Kind == PropertyKind.Cover);
        // A cover never fails, and never leaves the run undecided.
        var open = new PropertyResult(
            property.Id,
            isCover ? PropertyVerdict.Pending : PropertyVerdict.Undecided,
            property.Span.Path,
            property.Span.Line
        );
        PropertyResult? Shown(RunResult run) =>
            run.Properties.FirstOrDefault(result =>
                result.Id == property.Id && result.Verdict is PropertyVerdict.Fail or PropertyVerdict.Covered && result.OpenAtEnd is null
            );
        var search = model.CanMonitor(property)
            ? new Reachability(model.System, model.Monitor(property), [.. model.Inputs], _solver)
            : null;
        var reach = search is null ? null : await search.QuicklyAsync(budget.Share(0.4, 10));
        // Jumps reach states that are millions of cycles deep, where no solver would get.
        if (reach?.Answer is null or Satisfiability.Unknown && await SimulateAsync() is var simulated && Shown(simulated) is { } found)
        {
            _shown ??= isCover ? null : simulated;
            return found;
        }
        if (search is null)
            return open with { Detail = "hardware arithmetic cannot compute its condition, so only simulation can check it" };
        reach = reach!.Answer == Satisfiability.Unknown ? await search.ThoroughlyAsync(budget) : reach;
        if (reach.Answer == Satisfiability.Unknown)
            return open with
            {
                Detail = $"no {(isCover ? "witness" : "counterexample")} in the first {Printable.Count(reach.Depth, "row")}",
                Depth = reach.Depth,
            };
        if (reach.Answer == Satisfiability.Unsatisfiable)
            return open with
            {
                Verdict = isCover ? PropertyVerdict.NotCovered : PropertyVerdict.Proved,
                Detail = $"{(isCover ? "unreachable, " : "")}by {reach.Method}",
            };
        if (isCover)
            return open with
            {
                Verdict = PropertyVerdict.Covered,
                Row = reach.Trace.Count - 1,
                Detail = design.HasExternals ? "if the externals can give any value" : null,
            };

        var isLoop = property is { Kind: PropertyKind.Eventually, Latest: null };
        List<StimulusRow> rows =
        [
            .. reach
                .Trace.Take(Math.Max(1, reach.Trace.Count - 1))
                .Select(step => new StimulusRow(Equivalence.Stored(design.Inputs, step))),
        ];
        PropertyResult? replayed = null;
        await ReplayAsync(
            new Stimulus(rows),
            property.Id,
            run =>
                (
                    replayed =
                        !isLoop ? Shown(run)
                        : design.HasExternals ? null
                        : run.Properties.FirstOrDefault(result => result.Id == property.Id && result.OpenAtEnd == true)
                )
                    is not null
        );
        return replayed is null
                ? open with
                {
                    Detail = $"the solver found a counterexample of {Printable.Count(rows.Count, "cycle")}, but {NotShown}",
                    Depth = reach.Depth,
                }
            : isLoop
                ? replayed with
                {
                    Verdict = PropertyVerdict.Fail,
                    Detail = $"the run can return to an earlier state for ever without '{property.Condition.At}'",
                }
            : replayed;
    }

    private async Task<RunResult> SimulateAsync() => _simulated ??= Usable(await Verifier.VerifyAsync(design, simulator, _replay, cancel));

    private async Task<bool> ReplayAsync(Stimulus stimulus, string name, Func<RunResult, bool> shows)
    {
        // Verilator 5.006 ignores a force on an instance's output.
        var tool = stimulus.Held.Count > 0 ? SimulatorCatalog.Icarus : simulator;
        var run = Usable(
            await Verifier.VerifyAsync(
                design,
                tool,
                _replay with
                {
                    OutFolder = null,
                    Vcd = _shown is null ? options.Vcd : null,
                },
                cancel,
                stimulus
            )
        );
        if (!shows(run))
            return false;
        var files = _replay with { Label = $"{options.Label ?? Paths.Slug(design.Root.Stem)}-{Paths.Slug(name)}", Vcd = run.Vcd };
        run = (run with { Verdict = Verdict.Fail }).WithWaveform(files).WithReplay(files, stimulus, tool.Name);
        _shown ??= run;
        return true;
    }

    private static RunResult Usable(RunResult run) =>
        run.Error is not { } error
            ? run
            : throw (
                error.Kind == ErrorKind.Tool
                    ? new ToolException($"replaying on {run.Simulator}: {error.Findings[0].Message}")
                    : new InputException(null, $"cannot replay on {run.Simulator}: {error.Message}")
            );
}
