using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Checking;

/// <summary>The main job: checks a design's RTL against the model on one simulator.</summary>
internal static class Verifier
{
    /// <summary>Never throws for bad input or a failing tool; those give the verdict error. <paramref name="given"/> replaces the random inputs.</summary>
    public static Task<RunResult> VerifyAsync(
        Design design,
        ISimulator simulator,
        VerifyOptions options,
        CancellationToken cancel,
        InputSequence? given = null
    ) =>
        RunResult.GuardAsync(design.Path, simulator.Name, options.Seed, () =>
            Deadline.WithinAsync(
                options.TimeLimit((double)(given?.Cycles ?? options.Cycles) * design.CyclesPerStep),
                timed => RunAsync(design, simulator, options, given, timed),
                cancel
            )
        );

    public static async Task<RtlHarness> PrepareAsync(Design design, VerifyOptions options, CancellationToken cancel)
    {
        var harness = await RtlHarness.PrepareAsync(design, options.Rtl, options.Tools, options.Warn, cancel);
        return options.Netlist is null ? harness : await NetlistHarness.SynthesizeAsync(harness, options.Device, options.Tools, cancel);
    }

    /// <summary>One run of a built design. The <paramref name="check"/> may have been made ready beforehand.</summary>
    public static async Task<RunResult> CheckAsync(
        SimulatorSession session,
        InputSequence stimulus,
        VerifyOptions options,
        CancellationToken cancel,
        DumpCheck? check = null
    )
    {
        using var copy = options.Vcd is null ? null : new OutputFile(options.Vcd);
        check ??= new DumpCheck(session.Harness, options, stimulus.Cycles, cancel);
        await check.RunAsync(session, stimulus.Drained(session.Harness.Design, session.Harness.Latency), copy?.Stream, cancel);
        copy?.Commit();
        var result = (check.Result(session.Name, cancel) with { SimulatorVersion = session.Version }).WithWaveform(options);

        return await LatencySearch.AddToAsync(
            result,
            session.Harness,
            options,
            (again, _) => again.RunAsync(session, stimulus.BeforeFirstJump(), null, cancel),
            cancel
        );
    }

    private static async Task<RunResult> RunAsync(
        Design design,
        ISimulator simulator,
        VerifyOptions options,
        InputSequence? given,
        CancellationToken cancel
    )
    {
        using var scratch = new ScratchFolder();
        var harness = await PrepareAsync(design, options, cancel);
        options = options.NarrowedTo(harness);
        var plan = new StimulusPlan(harness, options, scratch, cancel, given);
        harness = harness with { Held = plan.Held };
        FailureFiles.KeepSources(harness, plan.WithJumps, options);
        var planning = Task.Run(() => plan.CompleteAsync(cancel), cancel);
        var preparing = Task.Run(() => new DumpCheck(harness, options, plan.CyclesBeforeJumps, cancel), cancel);
        var session = await SimulatorSession.BuildAsync(
            harness,
            simulator,
            plan.WithJumps,
            plan.CyclesBeforeJumps,
            scratch,
            options.Tools,
            options.Cache,
            cancel
        );
        var stimulus = await planning;
        var result = await CheckAsync(session, stimulus, options, cancel, await preparing);
        if (result.Numbers is { Overflow: { } overflow } numbers)
        {
            overflow = overflow with { RangeEndsOnly = plan.OnlyRangeEndsOverflow(overflow.Cycle) };
            result = result with { Numbers = numbers with { Overflow = overflow } };
        }
        if (result is { Mismatch: null, Coverage: { } seen } && seen.AlsoFromReset(plan.ReachedWithoutExternals) is var coverage)
            result = result with { Coverage = coverage, Rules = RuleCount.Of(coverage) };
        result = result with
        {
            Jumps = result.Jumps! with { Note = plan.JumpNote },
            SearchNote = plan.SearchNote,

            Repeat = options.CommandLine(Paths.AsArgument(design.Path), "--sim", simulator.Name),
        };
        result = await ReachGate.ApplyAsync(result, options, cancel);
        var mayShrink = (plan.IsRandom || stimulus.MayBeShortened) && options is { Shrink: true, OutFolder: not null };
        var shortest = mayShrink ? await ShrinkAsync(session, stimulus, result, options, cancel) : null;
        if (shortest is not null)
            result = result.WithReplay(options, shortest, session.Name);
        return await SecondOpinion.AddToAsync(result, shortest ?? stimulus, options, cancel);
    }

    /// <summary>What failed and on which cycle, for the failures that a shorter run can show.</summary>
    private static IEnumerable<(string What, long Cycle)> Faults(RunResult result, VerifyOptions options)
    {
        if (result.Mismatch is { } mismatch)
            yield return ($"signal {mismatch.Signal}", mismatch.Cycle);
        foreach (var property in result.Properties.Where(property => property is { Verdict: PropertyVerdict.Fail, OpenAtEnd: null }))
            yield return ($"property {property.Id}", property.Row!.Value);
        if (options.FailOnOverflow && result.Numbers?.Overflow is { } overflow)
            yield return ("overflow", overflow.Cycle);
    }

    private static async Task<InputSequence?> ShrinkAsync(
        SimulatorSession session,
        InputSequence stimulus,
        RunResult result,
        VerifyOptions options,
        CancellationToken cancel
    )
    {
        if (Faults(result, options).FirstOrDefault() is not ({ } what, var cycle))
            return null;
        var quiet = options with
        {
            OutFolder = null,
            Vcd = null,
            Numbers = false,
            KeepWaveform = false,
            Progress = null,
            SuggestLatency = false,
        };
        var shrinker = new Shrinker(session.Harness.Design, async rows =>
        {
            try
            {
                var again = await CheckAsync(session, new InputSequence(rows), quiet, cancel);
                return Faults(again, options).Where(fault => fault.What == what).Select(fault => (long?)fault.Cycle).FirstOrDefault();
            }
            catch (Exception fault) when (fault is ToolException or InputException or OperationCanceledException)
            {
                // The failure is already known, and running out of time to shorten it does not change that.
                return null;
            }
        });
        return await shrinker.ShrinkAsync(stimulus, cycle) is { } shortest ? new InputSequence(shortest) : null;
    }
}
