using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Benches;

/// <summary>Drives the simulator for as long as the test lasts, and gives the reasons of the test's own why it must not pass.</summary>
internal delegate Task<IReadOnlyList<Finding>> BenchDriver(LiveCheck live, Action<Diagnostic> warn, TimeSpan patience);

/// <summary>The run behind a live bench, from its build to its result.</summary>
internal sealed class BenchRun(
    Design design,
    ISimulator simulator,
    IReadOnlyCollection<string> peeks,
    BenchDriver drive,
    CancellationToken cancel
)
{
    // No one knows how long a bench will be. This many steps have the model compiled.
    private const long AssumedSteps = 1_000_000;

    public async Task<RunResult> RunAsync(RunRequest asked)
    {
        var request = asked with
        {
            Stimulus = new() { IsExcerpt = true, Cycles = asked.Stimulus.Cycles },
            Outputs = asked.Outputs with { Files = asked.Outputs.Files with { Label = $"{design.Root.Stem}-bench" } },
        };
        return await Run.MakeAsync(design, simulator.Name, request, RunHereAsync, cancel) with
        {
            Test = $"{design.Root.Stem}: bench",
            Jumps = null,
        };
    }

    private static IEnumerable<string> Doubts(long steps, long cutOff)
    {
        if (steps == 0)
            yield return "the bench took no step, so nothing was checked. Call TickAsync before FinishAsync.";
        else if (steps <= cutOff)
            yield return "a reset cut off every step of the bench, so nothing was checked. Wait for the outputs before a reset.";
    }

    private async Task<RunResult> RunHereAsync(RunRequest request)
    {
        using var scratch = new ScratchFolder();
        var built = await Deadline.WithinAsync(request.Services.TimeLimit(0), timed => BuildAsync(request, scratch, timed), cancel);
        var simulation = built.Under(cancel);
        request = request.NarrowedTo(simulation.Harness);
        var check = Simulation.NewCheck(simulation.Harness, request, Math.Max(AssumedSteps, request.Stimulus.Length), cancel);
        IReadOnlyList<Finding> failures = [];
        var cutOff = 0L;
        async Task DriveAsync(LiveCheck live)
        {
            failures = await drive(live, request.Services.Warn, simulation.Session.Patience);
            cutOff = live.StepsCutOff;
        }
        var (result, played) = await simulation.DriveAsync(DriveAsync, request, check);

        if (cutOff > 0)
            request.Services.Warn(
                Diagnostic.Warning(
                    Code.StepsCutOff,
                    $"a reset came before the outputs of {Printable.Count(cutOff, "step")}, so those were not compared"
                )
            );
        result = result with { Failures = [.. failures, .. result.Failures], Doubts = [.. Doubts(check.Steps, cutOff), .. result.Doubts] };
        if (played.Cycles > 0)
            result = FailureFiles.WithReplay(result, request, played);
        result = await new InsideLook(simulation, request, cancel).AddToAsync(result, played);
        return FailureFiles.WithWaveform(await SecondOpinion.AddToAsync(result, played, request, cancel), request);
    }

    private async Task<Simulation> BuildAsync(RunRequest request, ScratchFolder scratch, CancellationToken timed)
    {
        var harness = await Simulation.PrepareAsync(design, request, timed);
        harness = await harness.WithPeeksAsync(peeks, request.Services.Tools, timed);
        var plan = new BuildPlan(request.Stimulus.Length) { IsLive = true };
        return await Simulation.BuildAsync(harness, simulator, plan, scratch, request, timed);
    }
}
