using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Harness;

/// <summary>The probes for the handshakes of imports, which only our own RTL is known to have.</summary>
internal static class ImportProbes
{
    /// <summary>The harness, whose registers are then those of <see cref="Design.Loaded"/>, but for any that it lacked.</summary>
    public static RtlHarness AddTo(RtlHarness harness)
    {
        var design = harness.Design;
        if (design.Streams.IsEmpty || !harness.KeepsExactTime)
            return harness;
        var inRtl = PathsOf(design);
        var variables = harness.Registers.ToDictionary(probe => probe.Index);
        Probe? ProbeOf(Slot slot) =>
            slot is { Kind: SlotKind.Register, IsImplied: false }
                ? variables.GetValueOrDefault(slot.Index)
                : new Probe(
                    ProbeRole.Register,
                    slot.Name,
                    slot.Signal,
                    slot.Index,
                    inRtl.GetValueOrDefault(slot.Index, []),
                    $"stream_{slot.Index}"
                );
        return harness with
        {
            Probes = [.. harness.Probes.Where(probe => probe.Role < ProbeRole.Register), .. design.Loaded.Select(ProbeOf).OfType<Probe>()],
        };
    }

    /// <summary>A proof has its own claims about the handshakes.</summary>
    public static RtlHarness RemoveFrom(RtlHarness harness)
    {
        var added = harness.Design.Loaded.Except(harness.Design.Variables).Select(slot => slot.Index).ToHashSet();
        return harness with { Probes = harness.Probes.RemoveAll(probe => probe.Role == ProbeRole.Register && added.Contains(probe.Index)) };
    }

    private static Dictionary<int, ImmutableArray<string>> PathsOf(Design design)
    {
        var paths = new RtlPaths(design);
        var bySlot = new Dictionary<int, ImmutableArray<string>>();
        foreach (var import in design.Streams)
        {
            var names = paths.NamesIn(import.Scope);
            var instance = paths.Of(import.Scope);
            if (import.Phase is { } phase)
                bySlot[phase.Index] = instance.Add(names.Phase);
            bySlot[import.Full.Slot.Index] = instance.Add(names.Full);
            foreach (var (port, register) in names.Held)
                bySlot[import.Outputs.Single(output => output.Port.Name == port).Slot.Index] = instance.Add(register);
        }
        return bySlot;
    }
}
