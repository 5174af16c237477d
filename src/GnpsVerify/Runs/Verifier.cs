using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Runs;

/// <summary>The main job: checks a design's RTL against the model on one simulator.</summary>
internal static class Verifier
{
    /// <summary>Never throws for bad input or a failing tool; those give the verdict error.</summary>
    public static Task<RunResult> VerifyAsync(Design design, ISimulator simulator, RunRequest request, CancellationToken cancel)
    {
        Task<RunResult> InTimeAsync(RunRequest own)
        {
            var limit = own.Services.TimeLimit((double)own.Stimulus.Length * Timing.Of(design, own.Rtl).CyclesPerStep);
            return Deadline.WithinAsync(limit, timed => RunAsync(design, simulator, own, timed), cancel);
        }

        return Run.MakeAsync(design, simulator.Name, request, InTimeAsync, cancel);
    }

    private static async Task<RunResult> RunAsync(Design design, ISimulator simulator, RunRequest request, CancellationToken cancel)
    {
        var harness = await Simulation.PrepareAsync(design, request, cancel);
        return await WithJumpsThatItBearsAsync(harness, simulator, request.NarrowedTo(harness), cancel);
    }

    // No testbench can keep a $fatal from ending the simulation, though in a made-up state it counts for nothing.
    private static async Task<RunResult> WithJumpsThatItBearsAsync(
        RtlHarness harness,
        ISimulator simulator,
        RunRequest request,
        CancellationToken cancel
    )
    {
        try
        {
            return await RunAsync(harness, simulator, request, cancel);
        }
        catch (ToolException fault)
            when (fault.Code == Code.StoppedAfterJump && request.Stimulus is { Given: null, Table: null, JumpsTo: not JumpTargets.None })
        {
            var (fewer, leftOut) =
                request.Stimulus.JumpsTo == JumpTargets.Any ? (JumpTargets.Reachable, "made-up states") : (JumpTargets.None, "jumps");
            request.Services.Warn(
                Diagnostic.Warning(Code.RtlNote, $"the RTL ended the simulation after a jump, so the run has no {leftOut}")
            );
            return await WithJumpsThatItBearsAsync(
                harness,
                simulator,
                request with
                {
                    Stimulus = request.Stimulus with { JumpsTo = fewer },
                },
                cancel
            );
        }
    }

    private static async Task<RunResult> RunAsync(RtlHarness harness, ISimulator simulator, RunRequest request, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        var plan = new StimulusPlan(harness, request, scratch, cancel);
        harness = harness with { ForcedPins = plan.ForcedPins };
        request.Outputs.Files.KeepSources(harness, plan.ToBuild, request.Services.Warn);

        // The search and the model's own compiling go on beside the build.
        var planning = Task.Run(() => plan.CompleteAsync(cancel), cancel);
        var preparing = Task.Run(() => Simulation.NewCheck(harness, request, plan.CyclesBeforeJumps, cancel), cancel);
        var simulation = await Simulation.BuildAsync(harness, simulator, plan.ToBuild, scratch, request, cancel);
        var stimulus = await planning;
        var result = plan.AddTo(await simulation.CheckAsync(stimulus, request, await preparing)) with
        {
            Repeat = request.CommandLine(RunFlags.OfVerify, Paths.AsArgument(harness.Design.Path), "--sim", simulator.Name),
        };
        // A jump has loaded the registers that were guessed wrongly, so what followed it says nothing.
        if (plan.WithJumps && harness.Without(result.Signals!.WrongGuesses) is var fewer && !ReferenceEquals(fewer, harness))
            return await RunAsync(fewer, simulator, request, cancel);
        if (result.Verdict == Verdict.Pass && request.Stimulus.IsDefault)
            result = result with { Doubts = [.. DoubtsOfDefaultRun(result, cancel)] };

        var mayShorten = plan.IsRandom || stimulus.MayBeShortened;
        var wantsReplay = request.Outputs.FollowUps.HasFlag(FollowUps.Shorten) && request.Outputs.Files.Folder is not null;
        var shortest = mayShorten && wantsReplay ? await ShortenAsync(simulation, stimulus, result, request) : null;
        if (shortest is not null)
            result = FailureFiles.WithReplay(result, request, shortest);
        result = await new InsideLook(simulation, request, cancel).AddToAsync(result, stimulus, shortest);
        return await SecondOpinion.AddToAsync(result, shortest ?? stimulus, request, cancel);
    }

    private static IEnumerable<string> DoubtsOfDefaultRun(RunResult run, CancellationToken cancel)
    {
        if (run.Signals!.Unfilled is [var line, ..])
            yield return $"{line}. Shorten it with --set, ask for enough --cycles with --no-jump, or use prove.";
        // The outputs might have told whose fault that is, if the run had got so far.
        if (
            run.Signals is { NeverMoved: [var still, ..], WrongGuesses: var guesses }
            && guesses.FirstOrDefault(guess => guess.Value > 0).Key is { } register
        )
            yield return $"the RTL's '{register}' matched the model's at first and then differed, and '{still}' never moved. "
                + $"If it is the same register, match it with --map to see the fault. Otherwise shorten the delays with --set, or use prove.";
        var noneMoved = run.Signals.NeverMoved?.Count == run.Signals.Outputs.Count;
        if (noneMoved && run.Rtl!.Kind == RtlKind.Given && OutputMotion.Find(run.Design!, cancel) is { } motion)
            yield return $"no output ever moved, though the model moves '{motion.Output}' within {Printable.Count(motion.Steps, "cycle")}. "
                + "Shorten its delays with --set, match every register with --map so that the run can jump, ask for enough --cycles, or use prove.";
    }

    private static async Task<InputSequence?> ShortenAsync(
        Simulation simulation,
        InputSequence stimulus,
        RunResult result,
        RunRequest request
    )
    {
        if (ShownFault.AllOf(result, request.Gates).FirstOrDefault() is not var (what, cycle))
            return null;
        var shrinker = new Shrinker(simulation.Harness.Design, async rows =>
            await Run.IfPossibleAsync(() => simulation.CheckAsync(new InputSequence(rows), request.OnSameRtl())) is { } again
            && (again.Signals!.WrongGuesses.Count == 0 || rows.All(row => row.Jump is null))
                ? ShownFault.AllOf(again, request.Gates).FirstOrDefault(fault => fault.What == what)?.LastRow
                : null
        );
        return await shrinker.ShrinkAsync(stimulus, cycle) is { } shortest
            ? new InputSequence(shortest) { Shortest = Shortest.Found }
            : null;
    }
}
