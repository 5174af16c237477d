using GnpsVerify.Checking;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Scenarios;

/// <summary>
/// Plays a test's steps on a simulator. A wait beside an external needs a live one. Other inputs follow from the model alone, and are
/// played in one go, which is quicker.
/// </summary>
internal sealed class ScenarioPlayer(
    List<ScenarioStep> steps,
    RtlHarness harness,
    ISimulator simulator,
    RunRequest request,
    CancellationToken cancel
)
{
    private readonly bool _waits = steps.Exists(step => step.Patience > 0);

    /// <summary>The test takes at most so many steps.</summary>
    public async Task<RunResult> PlayAsync(long longest)
    {
        using var scratch = new ScratchFolder();
        if (!_waits || !harness.Design.HasExternals)
            return await PlayKnownAsync(InputsOfModelAlone(longest, scratch));
        var simulation = await Simulation.BuildAsync(
            harness,
            simulator,
            new BuildPlan(longest) { IsLive = true },
            scratch,
            request,
            cancel
        );
        var (check, pass) = NewCheck(longest);
        var (result, played) = await simulation.DriveAsync(live => live.PlayAsync(pass.Rows()), request, check);
        // A live run leaves no dump to keep.
        if (request.Outputs is { Vcd: not null, VcdDepth: null })
            return await PlayKnownAsync(played);
        return await ConcludeAsync(result, pass, simulation, played);
    }

    private InputSequence InputsOfModelAlone(long longest, ScratchFolder scratch)
    {
        var model = FixedMachine.For(harness.Design, _waits ? longest : 0);
        var pass = new ScenarioPass(steps, model);
        if (!_waits)
            return new InputSequence([.. pass.Rows()]);
        using var spool = new RowSpool(scratch["inputs"], harness.Design.Inputs.Length);
        StimulusRow Kept(StimulusRow row)
        {
            spool.Add(row.Inputs, row.Cycles, row.Reset);
            return row;
        }
        ModelAlone.Run(model, pass.Rows().Select(Kept), pass, cancel);
        return spool.Close() is { Cycles: > 0 } some ? some : new InputSequence([.. pass.Rows().Take(1)]);
    }

    private async Task<RunResult> PlayKnownAsync(InputSequence stimulus)
    {
        using var scratch = new ScratchFolder();
        var simulation = await Simulation.BuildAsync(harness, simulator, new BuildPlan(stimulus.Cycles), scratch, request, cancel);
        var (check, pass) = NewCheck(stimulus.Cycles);
        return await ConcludeAsync(await simulation.CheckAsync(stimulus, request, check), pass, simulation, stimulus);
    }

    private (DumpCheck Check, ScenarioPass Pass) NewCheck(long cycles)
    {
        var check = Simulation.NewCheck(harness, request, cycles, cancel);
        var pass = new ScenarioPass(steps, check.Model);
        check.Observers.Add(pass);
        return (check, pass);
    }

    private async Task<RunResult> ConcludeAsync(RunResult run, ScenarioPass pass, Simulation simulation, InputSequence stimulus)
    {
        List<Finding?> failures = [pass.Failure, .. run.Failures];
        var overflows = pass.Overflows.DistinctBy(overflow => overflow.Span).ToList();
        if (request.Gates.FailOnOverflow)
            failures.AddRange(overflows.Select(Finding.Of));
        else
            overflows.ForEach(request.Services.Warn);
        run = await new InsideLook(simulation, request, cancel).AddToAsync(
            run with
            {
                Failures = [.. failures.OfType<Finding>()],
            },
            stimulus
        );
        return await SecondOpinion.AddToAsync(run, stimulus, request, cancel);
    }
}
