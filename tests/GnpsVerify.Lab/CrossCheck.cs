using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Loading;
using GnpsVerify.Projects;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Every verdict on one piece of RTL.</summary>
internal sealed record Verdicts(RunResult Proof, RunResult Icarus, RunResult Verilator, RunResult Netlist)
{
    private IEnumerable<RunResult> Runs => [Icarus, Verilator, Netlist];

    /// <summary>A failure after a jump says nothing against a proof about the runs from reset.</summary>
    private IEnumerable<RunResult> Objections =>
        Runs.Where(run =>
            run.Verdict is Verdict.Fail or Verdict.Error
            && (run.Mismatch?.Origin is null or Origin.Reset || Proof.Proof?.Method == Equivalence.ByRegister)
        );

    /// <summary>What cannot be, given whether the RTL is known to be right. Null if the verdicts fit together.</summary>
    public string? Contradiction(bool? isRight)
    {
        static string Because(string cause, RunResult run) => $"{cause}\n{TextReport.Whole(run)}";

        if (Proof.Verdict == Verdict.Error)
            return Because("the proof ends in an error", Proof);
        if (Proof.Verdict == Verdict.Pass && Objections.FirstOrDefault() is { } objection)
            return Because("it is proved, and yet a run does not pass", objection);
        if (isRight is not null && isRight != (Proof.Verdict == Verdict.Pass))
            return Because(isRight.Value ? "right RTL is not proved" : "wrong RTL is proved", Proof);
        return Proof.Mismatch?.Origin == Origin.Forced ? Because("the proof fails from a made-up state", Proof) : null;
    }

    public override string ToString() => string.Join(' ', Runs.Prepend(Proof).Select(run => $"{TextReport.Label(run.Verdict), -9}"));
}

/// <summary>Holds both simulators, the netlist and the proof against each other, on the corpus and on mutants of its right files.</summary>
internal static class CrossCheck
{
    private const int Cycles = 2000;

    // A loop in the RTL can keep Icarus busy for ever.
    private static readonly TimeSpan IcarusPatience = TimeSpan.FromSeconds(20);

    public static string Folder => Repository.PathOf("tests/GnpsVerify.Lab/Corpus");

    /// <summary>Paths from <see cref="Folder"/>.</summary>
    public static List<string> Corpus =>
        [
            .. Directory
                .GetFiles(Folder, "*.sv", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Folder, file))
                .Order(StringComparer.Ordinal),
        ];

    public static bool IsRight(string name) => Path.GetFileName(name).StartsWith("right_", StringComparison.Ordinal);

    public static Design ModelOf(string name) =>
        DesignLoader.Load(Path.Combine(Folder, Path.GetDirectoryName(name)!, "model.yaml"), Purpose.Hardware);

    public static async Task<Verdicts> JudgeAsync(Design design, string rtl)
    {
        var options = new RunSettings
        {
            Rtl = TimingOf(design) with { Files = [rtl] },
            Cycles = Cycles,
            AsksOtherSimulator = false,
        };
        Task<RunResult> Run(ISimulator simulator, RunSettings own) => Verifier.VerifyAsync(design, simulator, own, CancellationToken.None);

        return new Verdicts(
            await Prover.ProveAsync(design, SimulatorCatalog.Icarus, options, CancellationToken.None),
            await Run(SimulatorCatalog.Icarus, options with { Timeout = IcarusPatience }),
            await Run(SimulatorCatalog.Verilator, options),
            await Run(SimulatorCatalog.Icarus, options with { Netlist = "ice40", Timeout = IcarusPatience })
        );
    }

    public static async Task<bool> RunAsync(int mutantsPerFile, int seed, TextWriter output)
    {
        using var folder = new ScratchFolder();
        List<(string Name, string Label, string Path, bool? IsRight)> cases =
        [
            .. Corpus.Select(name => (name, name, Path.Combine(Folder, name), (bool?)IsRight(name))),
        ];
        foreach (var name in Corpus.Where(IsRight))
        {
            foreach (
                var (change, text) in await YosysMutants.OfAsync(Path.Combine(Folder, name), ModelOf(name).Root.Name, mutantsPerFile, seed)
            )
                cases.Add((name, $"{name} with {change}", folder.Write($"mutant{cases.Count}.v", text), null));
        }
        var verdicts = new Verdicts[cases.Count];
        await Parallel.ForAsync(0, cases.Count, async (index, _) =>
            verdicts[index] = await JudgeAsync(ModelOf(cases[index].Name), cases[index].Path)
        );

        var contradictions = 0;
        await output.WriteLineAsync("prove     icarus    verilator netlist");
        foreach (var (one, judged) in cases.Zip(verdicts))
        {
            var contradiction = judged.Contradiction(one.IsRight);
            contradictions += contradiction is null ? 0 : 1;
            await output.WriteLineAsync($"{judged} {one.Label}{(contradiction is null ? "" : $"\nCONTRADICTION: {contradiction}")}");
        }
        var proofs = verdicts
            .CountBy(judged => judged.Proof.Verdict)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {count.Key}".ToLowerInvariant());
        await output.WriteLineAsync(
            $"{Corpus.Count} files and {cases.Count - Corpus.Count} mutants; proofs: {string.Join(", ", proofs)}; {contradictions} contradictions"
        );
        return contradictions == 0;
    }

    // A folder's project file says how late its RTL is.
    public static RtlChoice TimingOf(Design design)
    {
        var bound = new RtlChoice { Bindings = Project.Of(design.Workspace, design.Root.Path).Rtl }.For(design);
        return new RtlChoice { Latency = bound.Latency, Stalls = bound.Stalls };
    }
}
