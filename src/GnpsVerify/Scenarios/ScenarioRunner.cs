using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Scenarios;

/// <summary>Runs one test of a scenario on a real simulator, under the checker.</summary>
internal sealed class ScenarioRunner(ScenarioTest test, ISimulator simulator, RunRequest asked)
{
    public async Task<RunResult> RunAsync(CancellationToken cancel)
    {
        var constants = test.Constants.ToDictionary();
        foreach (var (name, value) in asked.Load.Constants)
            constants[name] = value;
        var load = asked.Load with { Constants = constants };
        var request = asked with
        {
            Load = load,
            Stimulus = new() { IsExcerpt = true },
            Outputs = asked.Outputs with { Files = asked.Outputs.Files with { Label = test.FullName.Replace(": ", "-") } },
        };
        var result = await Run.GuardAsync(Paths.Display(test.ModelPath), simulator.Name, request.Stimulus.Seed, () =>
        {
            // The test's own constants must exist, even where those of the command line need not.
            var design = test.LoadModel(load);
            if (asked.Load.Constants.Count > 0)
                design = DesignLoader.Again(design, load);
            return Run.MakeAsync(design, simulator.Name, request, own => RunAsync(design, own, cancel), cancel);
        });
        return result with { Test = test.FullName, Jumps = null };
    }

    private Task<RunResult> RunAsync(Design design, RunRequest request, CancellationToken cancel)
    {
        var script = ScenarioReader.ReadSteps(test, design, request.Services.Warn);
        async Task<RunResult> InTimeAsync(CancellationToken timed)
        {
            var harness = await Simulation.PrepareAsync(design, request, timed);
            string[] words = ["test", Paths.AsArgument(test.File), "--name", test.Name, "--sim", simulator.Name];
            var played = await new ScenarioPlayer(script, harness, simulator, request, timed).PlayAsync();
            var repeat = asked.NarrowedTo(harness).CommandLine(RunFlags.OfTest, words);
            // A table has no steps, so only the test itself can show that one of those fails.
            var needsSteps = !ShownFault.AllOf(played, request.Gates).Any();
            return played with
            {
                Doubts = script.Unread is { } unread ? [unread, .. played.Doubts] : played.Doubts,
                Rtl = harness.CheckedWith(script.Steps.SelectMany(step => step.Checked?.OfDesign ?? [])),
                Replay = needsSteps && played.Replay is { } replay ? replay with { Command = repeat } : played.Replay,
                Repeat = repeat,
            };
        }

        var limit = request.Services.TimeLimit((double)script.Longest * Timing.Of(design, request.Rtl).CyclesPerStep);
        return Deadline.WithinAsync(limit, InTimeAsync, cancel);
    }
}
