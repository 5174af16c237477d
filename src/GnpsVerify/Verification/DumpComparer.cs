using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Language;
using GnpsVerify.Tools;
using GnpsVerify.Verification.Checking;
using GnpsVerify.Verification.Harnesses;
using GnpsVerify.Verification.Results;
using GnpsVerify.Waves;

namespace GnpsVerify.Verification;

/// <summary>Gives the verdict on a dump that was made elsewhere: the <c>compare</c> command.</summary>
internal static class DumpComparer
{
    private const string Simulator = "dump";

    public static Task<RunResult> CompareAsync(
        Design design,
        string path,
        string? scope,
        VerifyOptions options,
        CancellationToken cancel
    ) =>
        RunResult.GuardAsync(
            design.Path,
            Simulator,
            options.Seed,
            () =>
                Deadline.WithinAsync(
                    options.Timeout ?? TimeSpan.MaxValue,
                    timed =>
                        Task.Run(
                            () =>
                            {
                                using var stream = TextFiles.Open(path);
                                var dump = new VcdReader(stream, path);
                                var signals = dump
                                    .Header.Signals.Where(signal => signal.Kind == VcdKind.Bits)
                                    .ToDictionary(signal => signal.Path);
                                var testbench = signals
                                    .Values.FirstOrDefault(signal =>
                                        signal.Name == TestbenchWriter.Planned && (scope is null || signal.Scope == scope)
                                    )
                                    ?.Scope;
                                var probes = SignalMap.Apply(design, options.Rtl.Map).Select(entry => entry.Probe).ToList();
                                var chosen = testbench ?? scope ?? FindScope(probes, signals, path);
                                VcdSignal? InScope(string name) => signals.GetValueOrDefault(Join(chosen, name));
                                string NameOf(Probe probe) => testbench is null ? probe.RtlPath : probe.Wire;

                                var absent = probes.Where(probe => InScope(NameOf(probe))?.Width != probe.Type.Width).ToList();
                                if (absent.FirstOrDefault(probe => probe.Role != ProbeRole.Register && probe.IsUsed) is { } needed)
                                    throw Missing(needed, Join(chosen, NameOf(needed)), signals, path);
                                var harness = new Harness(design, chosen, [], HdlSources.None, [.. probes.Except(absent)])
                                {
                                    NotCompared =
                                    [
                                        .. absent
                                            .Where(probe => probe.Role == ProbeRole.Register)
                                            .Select(probe => $"{probe.Name} (the dump has no {NameOf(probe)} of {probe.Type.Width} bits)"),
                                    ],
                                };
                                harness.RequireSomethingToCompare();
                                var check = new DumpCheck(harness, options, cycles: stream.CanSeek ? stream.Length / 50 : long.MaxValue);
                                try
                                {
                                    if (testbench is null)
                                        check.ReadForeign(dump, harness.Probes.Select(probe => InScope(NameOf(probe))!), timed);
                                    else
                                        check.ReadTestbench(dump, InScope, null, timed);
                                }
                                catch (BadDumpException fault)
                                {
                                    throw dump.Fault(fault.Message, "Check the testbench, and that the simulation ran to its end.");
                                }
                                var repeat = options.CommandLine([
                                    "compare",
                                    design.Path,
                                    path,
                                    .. scope is null ? [] : new[] { "--scope", scope },
                                ]);
                                return check.Result(Simulator, timed).WithWaveform(options with { Vcd = null }) with { Repeat = repeat };
                            },
                            timed
                        ),
                    cancel
                )
        );

    private static string Join(string scope, string name) => scope.Length == 0 ? name : $"{scope}.{name}";

    // The scope that has the most of the design's signals; of a testbench and the instance in it, the instance.
    private static string FindScope(List<Probe> probes, Dictionary<string, VcdSignal> signals, string path)
    {
        var scopes = signals
            .Values.Where(signal => signal.Name == probes[0].Path[^1])
            .Select(signal => signal.Scope)
            .DefaultIfEmpty(signals.Values.FirstOrDefault()?.Scope ?? "");
        var best = scopes
            .GroupBy(scope =>
                probes.Count(probe => signals.GetValueOrDefault(Join(scope, probe.RtlPath))?.Width == probe.Type.Width)
                + probes.Count * probes.Count(probe => probe.IsPort && signals.ContainsKey(Join(scope, probe.RtlPath)))
            )
            .MaxBy(group => group.Key)!
            .ToList();
        best.RemoveAll(outer =>
            best.Any(inner => inner != outer && (outer.Length == 0 || inner.StartsWith($"{outer}.", StringComparison.Ordinal)))
        );
        var complete = scopes.Where(scope =>
            probes.Where(probe => probe.IsPort).All(probe => signals.ContainsKey(Join(scope, probe.RtlPath)))
        );
        List<string> rivals =
        [
            .. best.Union(
                complete.Where(scope =>
                    scope.Length > 0
                    && !$"{best[0]}.".StartsWith($"{scope}.", StringComparison.Ordinal)
                    && !scope.StartsWith($"{best[0]}.", StringComparison.Ordinal)
                )
            ),
        ];
        return rivals.Count == 1
            ? rivals[0]
            : throw new InputException(
                new SourceSpan(path, 1),
                $"the design could be at any of: {Printable.List(rivals)}",
                "Choose one with --scope."
            );
    }

    private static InputException Missing(Probe probe, string wanted, Dictionary<string, VcdSignal> signals, string path) =>
        new(
            probe.Signal.Span,
            signals.TryGetValue(wanted, out var other)
                ? $"'{probe.Name}' is {Printable.Count(probe.Type.Width, "bit")} wide here, and {other.Width} in {path}"
                : $"{path} has no signal '{wanted}'",
            $"Name the design's instance with --scope, or a renamed signal with --map. The dump's scopes are: {Printable.List(signals.Values.Select(signal => signal.Scope).Distinct())}."
        );
}
