using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Proof;

/// <summary>The real simulators' part in a proof: they run the RTL before it is called proved, and show each counterexample.</summary>
internal sealed class Witness(Design design, RunRequest request, TimeSpan searchTime, CancellationToken cancel)
{
    private const int FewestCycles = 200;

    private static readonly TimeSpan NetlistPatience = TimeSpan.FromSeconds(60);

    private readonly List<(ISimulator Simulator, RunResult Run)> _runs = [];

    /// <summary>The run that shows the first failure.</summary>
    public RunResult? Shown { get; set; }

    /// <summary>The first run in which an assertion of the RTL failed.</summary>
    public RunResult? Objecting { get; private set; }

    /// <summary>Those that any of its runs has dropped; see <see cref="Harness.RtlHarness.WrongGuesses"/>.</summary>
    public Dictionary<string, long> WrongGuesses { get; } = [];

    /// <summary>The runs from reset that ended without an error.</summary>
    public IEnumerable<RunResult> Runs => _runs.Select(entry => entry.Run).Where(run => run.Error is null);

    private IEnumerable<ISimulator> Working => _runs.Where(entry => entry.Run.Error is null).Select(entry => entry.Simulator);

    public string Names => string.Join(" and ", Runs.Select(run => run.Simulator));

    /// <summary>A run that broke off. One that could not be built counts only if no other ran.</summary>
    public RunResult? Broken =>
        _runs.Select(entry => entry.Run).FirstOrDefault(run => run.Error is { } error && (!error.Has(Code.BuildFailed) || !Runs.Any()));

    public IEnumerable<Finding> Remarks =>
        _runs
            .Where(entry => entry.Run.Error is not null)
            .Select(entry => new Finding($"not simulated on {entry.Simulator.Name}: {Summary(entry.Run.Error!)}"));

    /// <summary>Runs from reset on each simulator, up to the first that differs from the model.</summary>
    public async Task SimulateAsync(IEnumerable<ISimulator> simulators, bool mayJump, TimeSpan? patience)
    {
        var steps = Math.Min(Effort.Steps(design, share: 0.5), StimulusChoice.DefaultCycles) / Timing.Of(design, request.Rtl).CyclesPerStep;
        var stimulus = new StimulusChoice
        {
            Cycles = Math.Max(FewestCycles, steps),
            JumpsTo = mayJump ? JumpTargets.Reachable : JumpTargets.None,
            SearchTime = searchTime,
        };
        var followUps = request.Outputs.FollowUps | FollowUps.OtherSimulator;
        var random = Part(
            stimulus,
            OutputsOf("equivalence") with
            {
                Vcd = request.Outputs.Vcd,
                VcdDepth = request.Outputs.VcdDepth,
                FollowUps = followUps,
            },
            patience
        );
        foreach (var simulator in simulators.TakeWhile(_ => Shown is null))
        {
            var run = await RunAsync(simulator, random);
            _runs.Add((simulator, run));
            Shown = run.WasCutShort ? run : null;
        }
    }

    /// <summary>Plays a tour of the RTL's branches on each simulator that has run, and returns the first run that differs or breaks off.</summary>
    public async Task<RunResult?> FirstObjectionAsync(InputSequence tour)
    {
        var followUps = (request.Outputs.FollowUps & (FollowUps.Shorten | FollowUps.LookInside)) | FollowUps.OtherSimulator;
        var playing = Part(new() { Given = tour }, OutputsOf("branches") with { FollowUps = followUps });
        foreach (var simulator in Working)
        {
            var run = await RunAsync(simulator, playing);
            if (run.WasCutShort || run.Error is not null)
                return run;
        }
        return null;
    }

    /// <summary>The first run of the stimulus that <paramref name="shows"/> the fault, with its files written.</summary>
    public async Task<RunResult?> ReplayAsync(InputSequence stimulus, string name, Func<RunResult, bool> shows, string? netlist = null)
    {
        // Verilator 5.006 ignores a force on an instance's output.
        var simulators = stimulus.ForcedPins.Count > 0 || netlist is not null ? [SimulatorCatalog.Icarus] : Working;
        var withoutFiles = new Outputs { KeepsWaveform = request.Outputs.KeepsWaveform };
        if (Shown is null && request.Outputs.Vcd is { } vcd)
            withoutFiles = withoutFiles with { Vcd = vcd, VcdDepth = request.Outputs.VcdDepth };
        var replay = Part(new() { Given = stimulus }, withoutFiles, netlist is null ? null : NetlistPatience) with
        {
            Rtl = request.Rtl with { Netlist = netlist },
        };
        foreach (var simulator in simulators)
        {
            var run = await RunAsync(simulator, replay);
            if (!shows(run))
                continue;
            var withFiles = replay with { Outputs = OutputsOf(name) };
            if (run.Vcd is null && request.Outputs.FollowUps.HasFlag(FollowUps.LookInside) && withFiles.Outputs.Files.Folder is not null)
            {
                var looking = withFiles with { Outputs = withFiles.Outputs with { FollowUps = FollowUps.LookInside } };
                var looked = await RunAsync(simulator, looking);
                run = run with { Vcd = looked.Vcd, Log = looked.Log, OtherViews = looked.OtherViews };
            }
            run = FailureFiles.WithReplay(FailureFiles.WithWaveform(run, withFiles), withFiles, stimulus);
            Shown ??= run;
            return run;
        }
        return null;
    }

    public string NotShown =>
        (Runs.Any() ? $"a run on {Names} does not show it" : "no simulator could run it")
        + (design.HasExternals ? "; the real externals may never give the values that it needs" : "");

    private static string Summary(RunError error)
    {
        // A tool that crashes may print no line that calls itself an error.
        var cause = error.Log.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
        return Printable.Shortened(cause ?? (error.Log is [var first, ..] ? first : error.Findings[0].Message), 300);
    }

    private async Task<RunResult> RunAsync(ISimulator simulator, RunRequest part)
    {
        var run = await Verifier.VerifyAsync(design, simulator, part, cancel);
        foreach (var (name, cycle) in run.Signals?.WrongGuesses ?? ImmutableDictionary<string, long>.Empty)
            WrongGuesses.TryAdd(name, cycle);
        Objecting ??= run.Assertion is null ? null : run;
        foreach (var code in new[] { Code.RtlWarning, Code.EarlyAssertion })
        {
            foreach (var warning in run.Warnings.Where(warning => warning.Code == code.Name()))
                request.Services.Warn(Diagnostic.Warning(code.At(new SourceSpan(warning.File!, warning.Line!.Value)), warning.Message));
        }
        return run;
    }

    private Outputs OutputsOf(string part) =>
        new() { Files = request.Outputs.Files.OfPart(part), KeepsWaveform = request.Outputs.KeepsWaveform };

    private RunRequest Part(StimulusChoice stimulus, Outputs outputs, TimeSpan? patience = null)
    {
        var part = request.OnSameRtl();
        return part with
        {
            Stimulus = stimulus with { IsExcerpt = true },
            Outputs = outputs,
            Services = part.Services with { Timeout = patience },
        };
    }
}
