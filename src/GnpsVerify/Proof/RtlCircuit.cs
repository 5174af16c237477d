using GnpsVerify.Diagnostics;
using GnpsVerify.Emit.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Language;
using GnpsVerify.Logic;
using GnpsVerify.Tools;
using GnpsVerify.Verification.Harnesses;

namespace GnpsVerify.Proof;

/// <summary>The RTL as Yosys reads it, with its registers and the pins of its externals laid open.</summary>
internal sealed class RtlCircuit
{
    private readonly Btor2File _file;
    private readonly Harness _harness;

    private RtlCircuit(Btor2File file, Harness harness) => (_file, _harness) = (file, harness);

    public Circuit Circuit { get; } = new();

    /// <summary>A variable for each group of flip-flops, by its line in Yosys's file.</summary>
    public Dictionary<int, Word> States { get; } = [];

    public bool HasDivider => _file.HasDivider;

    /// <summary>Why the one-clock view that the proof takes does not fit this RTL, if it does not.</summary>
    public string? Obstacle { get; private set; }

    public static async Task<RtlCircuit> ReadAsync(Harness harness, Toolbox tools, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        if (
            harness.Probes.FirstOrDefault(probe => probe.RtlPath.Any(c => c is <= ' ' or ';' or '#' or '"' or '/' or '%' or '*' or '?')) is
            { } odd
        )
            throw new InputException(odd.Signal.Span, $"Yosys cannot be given the name '{odd.RtlPath}'", "Rename it in the RTL.");
        string[] script =
        [
            "proc -noopt",
            "setattr -unset keep_hierarchy",
            "setattr -mod -unset keep_hierarchy",
            "flatten",
            .. harness
                .Probes.Where(probe => !probe.IsPort)
                .Select(probe => $"expose {(probe.Role == ProbeRole.ExternalOutput ? "-input " : "")}w:{probe.RtlPath}"),
            "chformal -remove",
            "memory_collect",
            "memory_map",
            "opt_clean",
            "tee -q -o latches.txt select -list t:$dlatch t:$adlatch t:$dlatchsr t:$sr t:$ff",
            "tee -q -o check.txt check",
            "async2sync",
            "dffunmap",
            "write_btor -i clocks.txt design.btor2",
        ];
        scratch.Write("externals.sv", Stubs(harness.Design));
        // Our own RTL needs none of the externals' files, which Yosys might not be able to read.
        var others = harness.IsOurs
            ? HdlSources.None
            : harness.Others with
            {
                LibraryFiles = [.. harness.Others.LibraryFiles.Except(VerilogEmitter.ExternalSources(harness.Design))],
            };
        (
            await Yosys.RunAsync(
                tools,
                scratch,
                harness.WriteTo(scratch),
                others,
                harness.Top,
                script,
                cancel,
                overriding: ["externals.sv"]
            )
        ).OrThrow();
        var rtl = new RtlCircuit(new Btor2File(File.ReadAllText(scratch["design.btor2"])), harness);
        rtl.Obstacle =
            File.ReadAllText(scratch["latches.txt"]).Trim().Length > 0 ? "the RTL has a latch"
            : File.ReadAllText(scratch["check.txt"]).Contains("conflicting drivers") ? "a signal of the RTL has several drivers"
            : !rtl.HasOneClock(File.ReadLines(scratch["clocks.txt"])) ? "a flip-flop is not on the clock's rising edge"
            : null;
        return rtl;
    }

    /// <summary>The RTL's outputs and next states for these values of the design's slots. What is x in the RTL is free.</summary>
    public Btor2File.View View(IReadOnlyList<Word> slots)
    {
        var given = _harness.Probes.Where(probe => probe.Role <= ProbeRole.ExternalOutput).ToDictionary(probe => probe.RtlPath);
        return _file.Build(
            Circuit,
            (name, width) =>
                !given.TryGetValue(name, out var probe) ? Circuit.Variable(name, width)
                : probe.Role == ProbeRole.Reset && !_harness.Design.Root.Clocking.ActiveHigh ? Circuit.Not(slots[probe.Index])
                : slots[probe.Index].Resize(width, probe.Type.Signed),
            (line, width) => States.TryGetValue(line, out var state) ? state : States[line] = Circuit.Variable($"flipflops{line}", width)
        );
    }

    public static Word Signal(Btor2File.View view, Probe probe) =>
        view.Outputs.TryGetValue(probe.RtlPath, out var word) && word.Width >= probe.Type.Width
            ? word.Slice(0, probe.Type.Width)
            : throw new ToolException($"yosys does not show '{probe.RtlPath}' in the RTL.");

    // BTOR2 has no clocks, so a flip-flop on a falling edge or a gated clock would look like any other.
    private bool HasOneClock(IEnumerable<string> info)
    {
        Word[] slots = [.. _harness.Design.Slots.Select(slot => Circuit.Variable(slot.Name, slot.Type.Width))];
        var lines = View(slots).Lines;
        return info.Select(line => line.Split(' '))
            .Where(words => words[0] is "posedge" or "negedge" or "event")
            .All(words => words[0] == "posedge" && lines[int.Parse(words[1])].Equals(slots[Design.ClockSlot]));
    }

    // Each external becomes an empty module, as wide as any of its instances.
    private static string Stubs(Design design) =>
        string.Concat(
            design
                .Externals.Select(external => external.Instance)
                .GroupBy(instance => instance.Header!.Name)
                .Select(same =>
                {
                    var ports = same.SelectMany(instance => instance.Header!.Ports)
                        .GroupBy(port => port.RtlName)
                        .Select(port =>
                            $"{(port.First().IsInput ? "input" : "output")} wire [{port.Max(one => one.Type.Width) - 1}:0] {Sv.Name(port.Key)}"
                        );
                    var parameters = same.SelectMany(instance => instance.Parameters)
                        .Select(parameter => $"  parameter {Sv.Name(parameter.Name)} = 0;\n")
                        .Distinct();
                    return $"module {Sv.Name(same.Key)} ({string.Join(", ", ports)});\n{string.Concat(parameters)}endmodule\n";
                })
        );
}
