using System.Text;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Proof.Rtl;

/// <summary>
/// The circuits that a proof must hold for: the RTL as synthesis reads it and, where that differs, as each simulator does.
/// With an <paramref name="Obstacle"/> there can be no proof.
/// </summary>
internal sealed record RtlReadings(IReadOnlyList<RtlCircuit> Circuits, IReadOnlyList<string> Remarks, string? Obstacle = null);

/// <summary>Has Yosys elaborate the RTL, and nothing more: any optimisation would settle what the RTL leaves undefined.</summary>
internal sealed class RtlReader(RtlHarness harness, Toolbox tools, CancellationToken cancel)
{
    private readonly List<string> _remarks = harness.HasDelays ? ["the RTL's delays were simulated, but are no part of the proof"] : [];

    public async Task<RtlReadings> ReadAsync()
    {
        try
        {
            // Our own RTL needs none of the externals' files, which Yosys might not be able to read.
            var design = harness.ForYosys with
            {
                Others = harness.IsOurs ? HdlSources.None : harness.Others with { Cores = [] },
                Stubs = Stubs(),
            };
            var chip = await ElaborateAsync(design, isSimulated: false);
            if (chip.Staged.HasChecks)
                _remarks.Add("the RTL's own assertions, and its calls that end a simulation, are no part of the proof");
            List<ObservedLogic> readings = [chip.Observed(harness)];
            if (!harness.IsOurs)
                readings = [.. readings.Concat(await SimulatedAsync(design, chip)).DistinctBy(logic => logic.Signature())];
            List<RtlCircuit> circuits =
            [
                .. readings.Select(logic => new RtlCircuit(logic, harness.Design, followsUnknowns: !harness.IsOurs)),
            ];
            return new RtlReadings(
                circuits,
                _remarks,
                OwnInstances(harness.Given).SelectMany(instance => instance.Hazards).FirstOrDefault()
            );
        }
        catch (ObstacleException obstacle)
        {
            return new RtlReadings([], _remarks, obstacle.Message);
        }
    }

    // The externals are taken on trust.
    private IEnumerable<RtlInstance> OwnInstances(RtlInstance? instance) =>
        instance is null || harness.Design.Externals.Any(external => external.Instance.Header!.Name == instance.Module)
            ? []
            : instance.Children.SelectMany(OwnInstances).Prepend(instance);

    private async Task<List<ObservedLogic>> SimulatedAsync(YosysDesign design, Elaboration chip)
    {
        var indexed = chip.Netlist!.IndexedArrays;
        design = design with
        {
            GuardedArrays =
            [
                .. OwnInstances(harness.Given).SelectMany(instance => instance.Arrays).Where(array => indexed.Contains(array.Name)),
            ],
        };
        var differByMacros = chip.Staged.UsedMacros.Overlaps([.. ToolMacros.Icarus.Defined, .. ToolMacros.Verilator.Defined]);
        var readings = new List<ObservedLogic>();
        foreach (var simulator in differByMacros ? [ToolMacros.Icarus, ToolMacros.Verilator] : new[] { ToolMacros.Icarus })
        {
            var simulated = await ElaborateAsync(
                design with
                {
                    Others = design.Others with { ReadAs = simulator },
                    IgnoreTranslatePragmas = true,
                },
                isSimulated: true
            );
            if (simulated.Netlist is null)
            {
                _remarks.Add(
                    $"the code that only simulators see was simulated but not proved, since Yosys cannot read it: {simulated.Error}"
                );
                simulated = await ElaborateAsync(design, isSimulated: true);
            }
            readings.Add(simulated.Observed(harness));
        }
        return readings;
    }

    private async Task<Elaboration> ElaborateAsync(YosysDesign design, bool isSimulated)
    {
        using var scratch = new ScratchFolder();
        // Yosys merges the two sides of an assignment, and so would hide a second driver. Our own RTL is spared the cost.
        string[] buffers = harness.IsOurs ? [] : ["insbuf"];
        string[] script =
        [
            // Simulators take the first item that holds, whatever the case promises.
            .. isSimulated ? ["attrmap -remove parallel_case"] : Array.Empty<string>(),
            .. buffers,
            "proc -noopt",
            .. buffers,
            "setattr -unset keep_hierarchy",
            "setattr -mod -unset keep_hierarchy",
            "flatten",
            "write_json design.json",
        ];
        var (result, staged) = await Yosys.RunAsync(tools, scratch, design, script, cancel);
        if (result.ExitCode != 0 && !harness.IsOurs && result.Log.LastWith("ERROR:") is { } error)
            return new Elaboration(
                null,
                staged,
                error.Contains("internal cell")
                    ? "it computes with a real number, or with something else that is no logic"
                    : error.Replace("ERROR: ", "")
            );
        result.OrThrow();
        return new Elaboration(
            YosysNetlist.Read(scratch["design.json"], harness.Top, staged.Restore)
                ?? throw new ToolException($"yosys does not show the module '{harness.Top}'."),
            staged
        );
    }

    // Each external becomes an empty module, as wide as any of its instances. Given RTL may connect it by position.
    private string Stubs()
    {
        var stubs = new StringBuilder();
        foreach (var same in harness.Design.Externals.Select(external => external.Instance).GroupBy(instance => instance.Header!.Name))
        {
            var real = harness.Given?.Walk().Where(instance => instance.Module == same.Key).ToList() ?? [];
            var ports = real.SelectMany(instance => instance.Ports, (_, port) => (port.Name, port.Direction, port.Width))
                .Concat(
                    same.SelectMany(
                        instance => instance.Header!.Ports,
                        (_, port) => (Name: port.RtlName, Direction: port.IsInput ? "input" : "output", port.Type.Width)
                    )
                )
                .GroupBy(port => port.Name)
                .Select(port => $"{port.First().Direction} wire [{Math.Max(1, port.Max(one => one.Width)) - 1}:0] {Sv.Name(port.Key)}");
            var parameters = real.SelectMany(instance => instance.Parameters, (_, parameter) => parameter.Name)
                .Union(same.SelectMany(instance => instance.Parameters, (_, parameter) => parameter.Name))
                .Select(name => $"  parameter {Sv.Name(name)} = 0;\n");
            stubs.Append($"module {Sv.Name(same.Key)} ({string.Join(", ", ports)});\n{string.Concat(parameters)}endmodule\n");
        }
        return stubs.ToString();
    }

    private sealed record Elaboration(YosysNetlist? Netlist, StagedSources Staged, string? Error = null)
    {
        public ObservedLogic Observed(RtlHarness harness) =>
            new(Netlist ?? throw new ObstacleException($"Yosys cannot read it: {Error}"), harness.Probes);
    }
}
