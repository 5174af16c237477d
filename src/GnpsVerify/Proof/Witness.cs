using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Proof;

/// <summary>The real simulators' part in a proof: they run the RTL before it is called proved, and show each counterexample.</summary>
internal sealed class Witness(Design design, VerifyOptions options, TimeSpan searchTime, CancellationToken cancel)
{
    private const int RuleSteps = 1_000_000;
    private const int FewestCycles = 200;

    private static readonly TimeSpan NetlistPatience = TimeSpan.FromSeconds(60);

    private readonly List<(ISimulator Simulator, RunResult Run)> _runs = [];

    private readonly VerifyOptions _options = options with
    {
        Timeout = null,
        SearchTime = searchTime,
        AsksOtherSimulator = true,
        MinCoverage = null,
        MinReached = null,
        FailOnOverflow = false,
        Numbers = false,
        LeaveObligationsPending = true,
        Warn = _ => { },
    };

    /// <summary>The run that shows the first failure.</summary>
    public RunResult? Shown { get; set; }

    /// <summary>The runs from reset that ended without an error.</summary>
    public IEnumerable<RunResult> Runs => _runs.Select(entry => entry.Run).Where(run => run.Error is null);

    public string Names => string.Join(" and ", Runs.Select(run => run.Simulator));

    /// <summary>A run that broke off. One that could not be built counts only if no other ran.</summary>
    public RunResult? Broken =>
        _runs.Select(entry => entry.Run).FirstOrDefault(run => run.Error is { } error && (!error.IsOfBuild || !Runs.Any()));

    public IEnumerable<Finding> Remarks =>
        _runs
            .Where(entry => entry.Run.Error is not null)
            .Select(entry => new Finding($"not simulated on {entry.Simulator.Name}: {Summary(entry.Run.Error!)}"));

    /// <summary>Runs from reset on each simulator, up to the first that differs from the model.</summary>
    public async Task SimulateAsync(IEnumerable<ISimulator> simulators, bool mayJump, TimeSpan? patience)
    {
        var random = Named("equivalence") with
        {
            Cycles = Math.Max(
                FewestCycles,
                Math.Min(RuleSteps / (design.Rules.Length + 1), VerifyOptions.DefaultCycles) / design.CyclesPerStep
            ),
            JumpsTo = mayJump ? JumpTargets.Reachable : JumpTargets.None,
            Timeout = patience,
        };
        foreach (var simulator in simulators.TakeWhile(_ => Shown is null))
        {
            var run = await Verifier.VerifyAsync(design, simulator, random, cancel);
            _runs.Add((simulator, run));
            Shown = run.Mismatch is null ? null : run;
        }
    }

    /// <summary>Plays a tour of the RTL's branches on each simulator that has run, and returns the first run that differs or breaks off.</summary>
    public async Task<RunResult?> FirstObjectionAsync(InputSequence tour)
    {
        foreach (var (simulator, _) in _runs.Where(entry => entry.Run.Error is null))
        {
            var run = await Verifier.VerifyAsync(
                design,
                simulator,
                Named("branches") with
                {
                    Vcd = null,
                    SuggestLatency = false,
                },
                cancel,
                tour
            );
            if (run.Mismatch is not null || run.Error is not null)
                return run;
        }
        return null;
    }

    /// <summary>The first run of the stimulus that <paramref name="shows"/> the fault, with its files written.</summary>
    public async Task<RunResult?> ReplayAsync(InputSequence stimulus, string name, Func<RunResult, bool> shows, string? netlist = null)
    {
        // Verilator 5.006 ignores a force on an instance's output.
        var simulators =
            stimulus.Held.Count > 0 || netlist is not null
                ? [SimulatorCatalog.Icarus]
                : _runs.Where(entry => entry.Run.Error is null).Select(entry => entry.Simulator);
        foreach (var simulator in simulators)
        {
            var run = await Verifier.VerifyAsync(
                design,
                simulator,
                _options with
                {
                    OutFolder = null,
                    Vcd = Shown is null ? options.Vcd : null,
                    SuggestLatency = false,
                    AsksOtherSimulator = false,
                    Netlist = netlist,
                    Timeout = netlist is null ? null : NetlistPatience,
                },
                cancel,
                stimulus
            );
            if (!shows(run))
                continue;
            var files = Named(name) with { Vcd = run.Vcd, Netlist = netlist };
            run = (run with { Verdict = Verdict.Fail }).WithWaveform(files).WithReplay(files, stimulus, simulator.Name);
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
        var lines = error.Findings[0].Message.Split("\n  | ");
        return Printable.Shortened(
            lines.Skip(1).FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? lines[0],
            300
        );
    }

    private VerifyOptions Named(string name) => _options with { Label = $"{options.Label ?? design.Root.Stem}-{name}" };
}
