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
/// Plays a test's steps on a simulator. A plant needs a live one, and so does a wait beside an external. Other inputs follow from the model alone, and are
/// played in one go, which is quicker.
/// </summary>
internal sealed class ScenarioPlayer(
    ScenarioScript script,
    RtlHarness harness,
    ISimulator simulator,
    RunRequest request,
    CancellationToken cancel
)
{
    private readonly bool _waits = script.Steps.Exists(step => step.Patience > 0);
    private readonly long _longest = script.Longest;

    public async Task<RunResult> PlayAsync()
    {
        using var scratch = new ScratchFolder();
        if (script.Plant is null && !(_waits && harness.Design.HasExternals))
            return await PlayKnownAsync(InputsOfModelAlone(scratch));
        var simulation = await Simulation.BuildAsync(
            harness,
            simulator,
            new BuildPlan(_longest) { IsLive = true },
            scratch,
            request,
            cancel
        );
        if (script.Plant is { } plant)
            return await CloseLoopAsync(new PlantRun(plant, _longest), simulation);
        var (check, pass) = NewCheck(_longest);
        var (result, played) = await simulation.DriveAsync(live => live.PlayAsync(pass.Rows()), request, check);
        // A live run leaves no dump to keep.
        if (request.Outputs is { Vcd: not null, VcdDepth: null })
            return await PlayKnownAsync(played);
        return await ConcludeAsync(result, pass, simulation, played);
    }

    private async Task<RunResult> CloseLoopAsync(PlantRun plant, Simulation simulation)
    {
        var check = Simulation.NewCheck(harness, request, _longest, cancel);
        var loop = new ClosedLoop(plant, check, request.Outputs.KeepsWaveform ? new PlantTrace(plant) : null, request.Services.Warn);
        var pass = new ScenarioPass(script.Steps, check.Model, plant);
        check.Observers.AddRange(loop, pass);
        var (result, played) = await simulation.DriveAsync(live => loop.PlayAsync(live, pass.Rows()), request, check);
        result = await ConcludeAsync(
            result with
            {
                Plant = loop.Figures,
                Doubts = [.. loop.Doubts, .. result.Doubts],
            },
            pass,
            simulation,
            played
        );
        // The steps alone do not tell these inputs.
        var hasFailed = result.Verdict == Verdict.Fail || ShownFault.AllOf(result, request.Gates).Any();
        return hasFailed && played.Cycles > 0 ? FailureFiles.WithReplay(result, request, played) : result;
    }

    private InputSequence InputsOfModelAlone(ScratchFolder scratch)
    {
        var model = FixedMachine.For(harness.Design, _waits ? _longest : 0);
        var pass = new ScenarioPass(script.Steps, model);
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
        var pass = new ScenarioPass(script.Steps, check.Model);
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
        if (pass is { Failure: null, Unfinished: { } step } && !run.WasCutShort)
            run = run with { Doubts = [$"the run ended before the step at {step.Span} did, so that was not judged", .. run.Doubts] };
        run = await new InsideLook(simulation, request, cancel).AddToAsync(
            run with
            {
                Failures = [.. failures.OfType<Finding>()],
                Responses = pass.Responses.Count > 0 ? pass.Responses : null,
            },
            stimulus
        );
        return await SecondOpinion.AddToAsync(run, stimulus, request, cancel);
    }
}
