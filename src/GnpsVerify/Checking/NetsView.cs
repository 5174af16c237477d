using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>Shows the RTL's own nets in the last clock phases before a failure, from a dump of its whole hierarchy.</summary>
internal static class NetsView
{
    private const int MostPhases = 96;
    private const int MostNets = 300;

    /// <summary>Null if the dump has no nets. The phases of a run count from 0, two to a cycle.</summary>
    public static WaveView? Of(VcdReader dump, RtlHarness harness, long lastPhase, string title)
    {
        var all = NetsIn(dump.Header);
        var nets = all.Where(net => net.Signal.Width <= 64).Take(MostNets).ToList();
        var clock = dump.Header.Signals.FirstOrDefault(signal =>
            signal.Name == harness.Probes[0].Wire && signal.Scope.Split('.')[^1] == TestbenchWriter.Module
        );
        if (clock is null || nets.Count == 0)
            return null;

        // The sampler takes its second signal for a reset, which is of no interest here.
        var phases = new DumpSampler(dump, [clock, clock, .. nets.Select(net => net.Signal)], resetActiveHigh: true);
        var rows = new List<WaveRow>();
        var values = nets.ConvertAll(_ => new List<string>());
        while (phases.Count <= lastPhase && phases.NextPhase())
        {
            if (phases.Count - 1 <= lastPhase - MostPhases)
                continue;
            rows.Add(new WaveRow((phases.Count - 1) / 2) { Half = phases.Level == ClockLevel.Low ? "before the edge" : "after the edge" });
            foreach (var (index, net) in nets.Index())
                values[index].Add(Text(phases, index + 2, net.Signal.Width));
        }
        var signals = nets.Zip(values, (net, own) =>
            new WaveSignal(net.Name, Printable.Count(net.Signal.Width, "bit"), WaveSource.Rtl, own) { IsBit = net.Signal.Width == 1 }
        );
        return rows.Count == 0
            ? null
            : new WaveView(title, "clock cycle", rows, [.. signals]) { Fails = true, LeftOut = all.Count - nets.Count };
    }

    // Those of the top instance come first.
    private static List<(string Name, VcdSignal Signal)> NetsIn(VcdHeader header)
    {
        const string Top = $"{TestbenchWriter.Module}.{InsideDump.Instance}.";
        return
        [
            .. from signal in header.Signals
            let start = signal.Path.IndexOf(Top, StringComparison.Ordinal)
            where signal.Kind == VcdKind.Bits && start >= 0
            orderby signal.Scope.Count('.'), signal.Path
            select (signal.Path[(start + Top.Length)..], signal),
        ];
    }

    // A dump does not say which nets are signed.
    private static string Text(Phase phase, int place, int width) =>
        phase.Unknown[place] is { } bits ? (bits.All(bit => bit == 'z') ? "z" : "x")
        : width == 1 ? $"{phase.Values[place]}"
        : $"0x{phase.Values[place]:x}";
}
