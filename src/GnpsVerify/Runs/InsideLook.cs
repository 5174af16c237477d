using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using GnpsVerify.Waves;

namespace GnpsVerify.Runs;

/// <summary>Plays a run again, up to its failure, for a waveform of the RTL's own nets and for what the RTL prints on the way there.</summary>
internal sealed class InsideLook(Simulation simulation, RunRequest request, CancellationToken cancel)
{
    private const int ShownLines = 8;

    // In cycles of a small design. Unless it was asked for, a waveform of more would be too slow to write, and too large to open.
    private const long MostWork = 200_000;

    private readonly Outputs _outputs = request.Outputs;

    /// <summary>Only a live run has no dump of its own to keep.</summary>
    private int? AskedDepth => _outputs.VcdDepth ?? (_outputs.Vcd is not null && simulation.Session.Plan.IsLive ? 0 : null);

    /// <summary>The <paramref name="shortest"/> inputs that fail in the same way are played, if there are any and no more was asked for.</summary>
    public async Task<RunResult> AddToAsync(RunResult run, InputSequence stimulus, InputSequence? shortest = null)
    {
        var lastRow = ShownFault.AllOf(run, request.Gates).FirstOrDefault()?.LastRow ?? (run.Failures.Count > 0 ? run.Cycles : null);
        var upToFailure = lastRow is { } row ? stimulus.UpTo(row) : stimulus;
        if (AskedDepth is { } depth)
            run = await WithWaveformAsync(run, run.WasCutShort ? upToFailure : stimulus, depth, isReplay: false);
        else if (lastRow is not null && _outputs.FollowUps.HasFlag(FollowUps.LookInside))
            run = await Run.IfPossibleAsync(() => ExplainAsync(run, shortest ?? upToFailure, isReplay: shortest is not null)) ?? run;
        else
            return run with { Printed = [] };
        return WithLog(run) with { Printed = [] };
    }

    private async Task<RunResult> ExplainAsync(RunResult run, InputSequence stimulus, bool isReplay)
    {
        var design = simulation.Harness.Design;
        if ((double)stimulus.Cycles * design.CyclesPerStep * (1 + design.Weight / 20) > MostWork)
            return run;
        if (_outputs.Files.Folder is not null && run is { Vcd: null, Rtl.Netlist: null })
            return await WithWaveformAsync(run, stimulus, depth: 0, isReplay);
        // The simulator had run ahead of the checker, so the log of the first run goes on past the failure.
        if (!simulation.Harness.HasOthersRtl || simulation.Session.Plan.IsLive)
            return run;
        var check = NewCheck(stimulus);
        await simulation.ToTheEnd().PlayAsync(stimulus, check, request.OnSameRtl());
        return run with { Printed = check.Log!.Printed };
    }

    private async Task<RunResult> WithWaveformAsync(RunResult run, InputSequence stimulus, int depth, bool isReplay)
    {
        using var scratch = new ScratchFolder();
        var (harness, simulator) = (simulation.Harness, simulation.Session.Simulator);
        var plan = simulation.Session.Plan with { Cycles = stimulus.Cycles, DumpsInside = true };
        var deep = await Simulation.BuildAsync(harness, simulator, plan, scratch, request, cancel);
        var check = NewCheck(stimulus);
        using (var changes = File.CreateText(scratch["model.txt"]))
        {
            check.Trace = new ModelTrace(check.Model, changes);
            await deep.ToTheEnd().PlayAsync(stimulus, check, request.OnSameRtl());
        }
        // A fault that rests on the noise of power-up may not show in another build.
        var isOfNoUse = run.WasCutShort && check.HasMatched && check.Log!.Objection is null && AskedDepth is null;
        if (isOfNoUse || !File.Exists(deep.Session.DumpPath))
            return run;

        void Write(TextWriter output)
        {
            using var dump = File.OpenText(deep.Session.DumpPath);
            using var changes = File.OpenText(scratch["model.txt"]);
            new InsideDump(TestbenchWriter.Module, harness.Probes[0].Wire, depth).Write(dump, check.Trace.Signals, changes, output);
        }
        var path = _outputs.Vcd is { } asked
            ? harness.Design.Workspace.WriteText(asked, Write)
            : FailureFiles.Write(run, request, ".vcd", Write);
        var endsInFailure = run.WasCutShort || AskedDepth is null;
        var nets = _outputs.KeepsWaveform && endsInFailure ? Nets(deep.Session.DumpPath, check.PhaseOfFailure, isReplay) : null;
        return run with
        {
            Vcd = path,
            VcdIsOfReplay = isReplay && path is not null ? true : null,
            Printed = check.Log!.Printed,
            OtherViews = nets is null ? run.OtherViews : [.. run.OtherViews, nets],
        };
    }

    private WaveView? Nets(string dumpPath, long lastPhase, bool isReplay)
    {
        using var dump = File.OpenRead(dumpPath);
        var title = isReplay ? "The RTL's own nets, in the replay of the failure, whose cycles have other numbers" : "The RTL's own nets";
        try
        {
            return NetsView.Of(new VcdReader(dump, dumpPath), simulation.Harness, lastPhase, title);
        }
        catch (InputException)
        {
            // A simulator that an assertion has stopped may leave its dump cut off.
            return null;
        }
    }

    private DumpCheck NewCheck(InputSequence stimulus) =>
        Simulation.NewCheck(simulation.Harness, request.OnSameRtl() with { Gates = request.Gates }, stimulus.Cycles, cancel);

    private RunResult WithLog(RunResult run)
    {
        if (run.Printed.Count == 0)
            return run;
        var file = FailureFiles.Write(run, request, ".log", output => run.Printed.ToList().ForEach(output.WriteLine));
        return run with { Log = new PrintedLog(file, [.. run.Printed.TakeLast(ShownLines)]) };
    }
}
