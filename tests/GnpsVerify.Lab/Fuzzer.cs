using System.Collections.Concurrent;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Checks random models: each on Icarus and by lint, and some on Verilator and by proof.</summary>
internal static class Fuzzer
{
    public static async Task<bool> RunAsync(IReadOnlyList<int> seeds, int proveEvery, TextWriter output)
    {
        var (failures, slow) = (0, new ConcurrentBag<int>());
        await Parallel.ForEachAsync(seeds, async (seed, _) =>
        {
            if (
                await FaultAsync(seed, onVerilator: seed % 20 == 0, byProof: seed % proveEvery == 7 % proveEvery, () => slow.Add(seed))
                is not { } fault
            )
                return;
            Interlocked.Increment(ref failures);
            await output.WriteLineAsync(
                $"seed {seed}{(CyclesPerStep(seed) is > 1 and var cycles ? $", with --cycles-per-step {cycles}" : "")}{(IsUnfolded(seed) ? ", unfolded" : "")}: {fault}"
            );
        });
        await output.WriteLineAsync($"fuzz: {seeds.Count - failures} passed, {failures} failed");
        if (!slow.IsEmpty)
            await output.WriteLineAsync($"The proof ran out of time on the seeds {string.Join(", ", slow.Order())}.");
        return failures == 0;
    }

    public static List<int> ScheduledSeeds(int first, int count) =>
        [.. Enumerable.InfiniteSequence(first, 1).Where(seed => ScheduledOf(seed) != Scheduled.Nothing).Take(count)];

    /// <summary>One seed in three has long steps. That period shares no factor with those of the further checks.</summary>
    public static int CyclesPerStep(long seed) => seed % 3 == 0 ? new SplitMix(seed).Pick([2, 2, 3, 4, 5, 8, 13, 32]) : 1;

    /// <summary>Another one in three has a schedule.</summary>
    public static Scheduled ScheduledOf(long seed) =>
        seed % 3 == 1
            ? new SplitMix(seed).Pick([Scheduled.Steps, Scheduled.Stream, Scheduled.Stream, Scheduled.Imports])
            : Scheduled.Nothing;

    /// <summary>Three in seven have the RTL of a large design.</summary>
    public static bool IsUnfolded(long seed) => seed % 7 < 3;

    /// <summary>Null if all is well. The files of a failing model are kept under gnps-out/fuzz.</summary>
    public static async Task<string?> FaultAsync(long seed, bool onVerilator, bool byProof, Action? onSlowProof = null)
    {
        using var folder = new ScratchFolder();
        var scheduled = ScheduledOf(seed);
        var options = new RunSettings
        {
            Seed = seed,
            Cycles = scheduled is Scheduled.Steps or Scheduled.Stream ? 30 : 500,
            SearchTime = TimeSpan.FromSeconds(0.3),
            Load = new() { CyclesPerStep = scheduled == Scheduled.Nothing ? CyclesPerStep(seed) : null, Unfolded = IsUnfolded(seed) },
        };
        string? fault;
        try
        {
            fault = await FaultAsync(ModelGenerator.Write(folder, seed, scheduled), folder, options, onVerilator, byProof, onSlowProof);
        }
        catch (Exception crash)
        {
            fault = $"{crash}";
        }
        foreach (var file in Directory.GetFiles(folder.Path).Where(_ => fault is not null))
            new Workspace().Write(Path.Combine("gnps-out", "fuzz", $"{seed}", Path.GetFileName(file)), await File.ReadAllTextAsync(file));
        return fault;
    }

    /// <summary>What Verilator -Wall and Icarus say of a design's RTL, but for what is the model's own doing, such as an unused input.</summary>
    public static async Task<string?> LintAsync(Design design, ScratchFolder folder)
    {
        string[] files =
        [
            .. VerilogEmitter.ExternalSources(design),
            .. VerilogEmitter.Emit(design).Select(file => folder.Write(file.Name, file.Text)),
        ];
        Invocation[] calls =
        [
            Toolbox.Default.Call(
                Tool.Verilator,
                folder.Path,
                [
                    "--lint-only",
                    "-Wall",
                    "-Wno-UNUSEDSIGNAL",
                    "-Wno-UNSIGNED",
                    "-Wno-CMPCONST",
                    "-Wno-SYMRSVDWORD",
                    "--top-module",
                    design.Root.Name,
                    .. files,
                ]
            ),
            Toolbox.Default.Call(Tool.Iverilog, folder.Path, ["-g2012", "-t", "null", .. files]),
        ];
        var results = await Task.WhenAll(calls.Select(call => Toolbox.RunAsync(call, CancellationToken.None)));
        return
            results.FirstOrDefault(result => result.ExitCode != 0 || (result.Name == "iverilog" && result.Log.FirstLine != "")) is { } bad
            ? $"{bad.Name}:{bad.Log.Tail()}"
            : null;
    }

    private static async Task<string?> FaultAsync(
        string path,
        ScratchFolder folder,
        RunSettings options,
        bool onVerilator,
        bool byProof,
        Action? onSlowProof
    )
    {
        var runs = new List<RunResult>();
        Design? design = null;
        runs.Add(
            await Run.GuardAsync(path, "icarus", options.Seed, () =>
                Verifier.VerifyAsync(
                    design = DesignLoader.Load(path, Purpose.Hardware, options.Load),
                    SimulatorCatalog.Icarus,
                    options,
                    CancellationToken.None
                )
            )
        );
        if (design is not null && onVerilator)
            runs.Add(await Verifier.VerifyAsync(design, SimulatorCatalog.Verilator, options, CancellationToken.None));
        if (design is not null && byProof)
            runs.Add(
                await Prover.ProveAsync(
                    design,
                    SimulatorCatalog.Icarus,
                    options with
                    {
                        Timeout = TimeSpan.FromSeconds(15),
                    },
                    CancellationToken.None
                )
            );
        // A proof that runs out of time says nothing against the RTL.
        if (
            runs.RemoveAll(run => run is { Verdict: Verdict.Undecided, Proof.Detail: var detail } && detail.Contains("ran out of time")) > 0
        )
            onSlowProof?.Invoke();
        return runs.Find(run => run.Verdict != Verdict.Pass) is { } bad ? TextReport.Whole(bad) : await LintAsync(design!, folder);
    }
}
