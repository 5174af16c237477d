using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Emit.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Verification.Harnesses;

namespace GnpsVerify.Proof.Rtl;

/// <summary>
/// The circuits that a proof must hold for: the RTL as synthesis reads it and, where that differs, as simulators do.
/// With an <paramref name="Obstacle"/> there can be no proof.
/// </summary>
internal sealed record RtlReadings(IReadOnlyList<RtlCircuit> Circuits, string? Obstacle = null, string? Remark = null);

/// <summary>Has Yosys elaborate the RTL, and nothing more: any optimisation would settle what the RTL leaves undefined.</summary>
internal sealed class RtlReader(Harness harness, Toolbox tools, CancellationToken cancel)
{
    public async Task<RtlReadings> ReadAsync()
    {
        try
        {
            var synthesized = await ElaborateAsync(forSynthesis: true);
            var logic = new ObservedLogic(
                synthesized.Netlist ?? throw new ObstacleException($"Yosys cannot read it: {synthesized.Error}"),
                harness.Probes
            );
            var chip = new RtlCircuit(logic, harness.Design);
            if (harness.IsOurs)
                return new RtlReadings([chip]);
            var simulated = await ElaborateAsync(forSynthesis: false);
            if (simulated.Netlist is null)
                return new RtlReadings(
                    [chip],
                    Remark: $"the code that only simulators see was simulated but not proved, since Yosys cannot read it: {simulated.Error}"
                );
            var other = new ObservedLogic(simulated.Netlist, harness.Probes);
            return new RtlReadings(other.Signature() == logic.Signature() ? [chip] : [chip, new RtlCircuit(other, harness.Design)]);
        }
        catch (ObstacleException obstacle)
        {
            return new RtlReadings([], obstacle.Message);
        }
    }

    private async Task<(YosysNetlist? Netlist, string? Error)> ElaborateAsync(bool forSynthesis)
    {
        using var scratch = new ScratchFolder();
        // Yosys merges the two sides of an assignment, and so would hide a second driver. Our own RTL is spared the cost.
        string[] buffers = harness.IsOurs ? [] : ["insbuf"];
        string[] script =
        [
            // Simulators take the first item that holds, whatever the case promises.
            .. forSynthesis ? [] : new[] { "attrmap -remove parallel_case" },
            .. buffers,
            "proc -noopt",
            .. buffers,
            "setattr -unset keep_hierarchy",
            "setattr -mod -unset keep_hierarchy",
            "flatten",
            "write_json design.json",
        ];
        // Our own RTL needs none of the externals' files, which Yosys might not be able to read.
        var others = harness.IsOurs ? HdlSources.None : harness.Others with { Cores = [] };
        var design = harness.ForYosys with { Others = others, Stubs = Stubs(), AsSimulated = !forSynthesis };
        var (result, staged) = await Yosys.RunAsync(tools, scratch, design, script, cancel);
        if (result.ExitCode != 0 && !harness.IsOurs && result.Log.LastWith("ERROR:") is { } error)
            return (null, error.Replace("ERROR: ", ""));
        result.OrThrow();
        return (
            YosysNetlist.Read(scratch["design.json"], harness.Top, staged.Restore)
                ?? throw new ToolException($"yosys does not show the module '{harness.Top}'."),
            null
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
}
