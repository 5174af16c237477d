using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Scenarios;

/// <summary>Runs one test of a scenario on a real simulator, under the checker.</summary>
internal static class ScenarioRunner
{
    public static async Task<RunResult> RunAsync(ScenarioTest test, ISimulator simulator, VerifyOptions options, CancellationToken cancel)
    {
        var load = options.Load with
        {
            Constants = test
                .Constants.Concat(options.Load.Constants)
                .GroupBy(pair => pair.Key)
                .ToDictionary(same => same.Key, same => same.Last().Value),
        };
        var result = await RunResult.GuardAsync(Paths.Display(test.ModelPath), simulator.Name, options.Seed, () =>
        {
            // The test's own constants must exist, even where those of the command line need not.
            var design = test.LoadModel(load);
            design = options.Load.Constants.Count == 0 ? design : DesignLoader.Load(test.ModelPath, Purpose.Hardware, load);
            foreach (var warning in design.Warnings)
                options.Warn(warning);
            var (steps, unread) = ScenarioReader.ReadSteps(test, design, options.Warn);
            var own = options with { Load = load, LeaveObligationsPending = true, Label = test.FullName.Replace(": ", "-") };
            var longest = steps.Sum(step => (step as ScenarioStep.Tick)?.Cycles ?? step.Patience ?? 1);
            return Deadline.WithinAsync(
                options.TimeLimit((double)longest * design.CyclesPerStep),
                async timed =>
                {
                    var harness = await Verifier.PrepareAsync(design, own, timed);
                    var repeat = options
                        .NarrowedTo(harness)
                        .CommandLine("test", Paths.AsArgument(test.File), "--name", test.Name, "--sim", simulator.Name);
                    var run = await ReachGate.ApplyAsync(await RunAsync(harness, steps, longest, simulator, own, timed), own, timed);
                    if (run.Verdict == Verdict.Pass && unread is not null)
                        run = run with { Verdict = Verdict.Undecided, Inconclusive = unread };
                    return run with
                    {
                        Rtl = harness.CheckedWith(steps.OfType<ScenarioStep.Wait>().Select(wait => wait.Condition)),

                        Repeat = repeat,
                    };
                },
                cancel
            );
        });
        return result with { Test = test.FullName, Jumps = null };
    }

    private static async Task<RunResult> RunAsync(
        RtlHarness harness,
        List<ScenarioStep> steps,
        long longest,
        ISimulator simulator,
        VerifyOptions options,
        CancellationToken cancel
    )
    {
        using var scratch = new ScratchFolder();
        var session = await SimulatorSession.BuildAsync(
            harness,
            simulator,
            withJumps: false,
            longest,
            scratch,
            options.Tools,
            options.Cache,
            cancel
        );
        var (design, lengths, overflows) = (harness.Design, new List<long>(), new List<Diagnostic>());
        while (true)
        {
            var pass = new ScenarioPass(design, steps, lengths);
            if (!pass.IsFinal && !design.HasExternals)
            {
                pass.RunAlone(design, cancel);
                if (pass.Learnt is null)
                    pass = new ScenarioPass(design, steps, lengths);
            }
            RunResult? result = null;
            if (pass.Learnt is null)
            {
                var check = new DumpCheck(session.Harness, options, pass.Stimulus.Cycles, cancel) { Extra = pass };
                pass.Watch(check.Model);
                result = await Verifier.CheckAsync(session, pass.Stimulus, options, cancel, check);
                result = await SecondOpinion.AddToAsync(result, pass.Stimulus, options, cancel);
            }
            overflows.AddRange(pass.Overflows);
            if (pass is not { Failure: null, Learnt: { } length })
                return Conclude(result!, pass.Failure, [.. overflows.DistinctBy(overflow => overflow.Span)], options);
            lengths.Add(length);
        }
    }

    private static RunResult Conclude(RunResult run, Finding? failure, List<Diagnostic> overflows, VerifyOptions options)
    {
        var found = overflows.Select(Finding.Of).OfType<Finding>().ToList();
        if (options.FailOnOverflow && found.Count > 0)
            run = run with { Verdict = Verdict.Fail, Inconclusive = null, Failures = [.. run.Failures, .. found] };
        else
            overflows.ForEach(options.Warn);
        return failure is null
            ? run
            : (run with { Verdict = Verdict.Fail, Inconclusive = null, Failures = [failure, .. run.Failures] }).WithWaveform(options);
    }
}
