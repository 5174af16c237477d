using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;
using GnpsVerify.Waves;

namespace GnpsVerify.Runs;

/// <summary>Gives the verdict on a dump that was made elsewhere: the <c>compare</c> command.</summary>
internal sealed class DumpComparer(Design design, string path, Stream stream, VcdReader first, RunRequest request, CancellationToken cancel)
{
    public const string Simulator = "dump";

    private readonly DumpScopes _scopes = new(first.Header, path);
    private VcdReader? _unread = first;
    private List<(VcdSignal, ulong)> _ties = [];
    private (RtlHarness RtlHarness, Func<Probe, string> ScopeOf)? _foreign;

    public static Task<RunResult> CompareAsync(Design design, string path, string? scope, RunRequest request, CancellationToken cancel)
    {
        async Task<RunResult> CompareInTimeAsync(RunRequest own, CancellationToken timed)
        {
            using var file = await DumpFile.OpenAsync(path, design.Workspace, own.Services.Tools, timed);
            var comparer = new DumpComparer(design, path, file.Stream, new VcdReader(file.Stream, path), own, timed);
            var result = await comparer.WithLatencyAsync(comparer.Compare(scope));
            string[] words = ["compare", Paths.AsArgument(design.Path), Paths.AsArgument(path)];
            // Whether the run was as long as it could be is not known here.
            var unfilled = (result.Signals!.Unfilled ?? []).Select(line => $"{line}. Run it for longer without a reset.");
            return result with
            {
                Doubts = [.. result.Doubts, .. unfilled],
                Repeat = own.CommandLine(RunFlags.OfCompare, scope is null ? words : [.. words, "--scope", scope]),
            };
        }

        var limit = request.Services.Timeout ?? TimeSpan.MaxValue;
        return Run.MakeAsync(
            design,
            Simulator,
            request,
            own => Deadline.WithinAsync(limit, timed => Task.Run(() => CompareInTimeAsync(own, timed), timed), cancel),
            cancel
        );
    }

    private RunResult Compare(string? asked)
    {
        var probes = SignalMap.Apply(design, request.Rtl.Map).Select(entry => entry.Probe).ToList();
        if (_scopes.Testbench(asked) is { } testbench)
            return CheckTestbench(testbench, probes);
        var scopes = asked is null ? _scopes.Fitting(probes) : [asked];
        if (scopes.Count > 1 && !stream.CanSeek)
            throw _scopes.Ambiguous($"the design fits each of {Printable.List(scopes)}, and a pipe can be read only once");
        var result = CheckForeign(scopes[0], probes);
        if (result.Verdict != Verdict.Pass)
            return result;
        // An outer scope may be a wrong wrapper, or a testbench that only uses the same names. Only the user knows which.
        foreach (var scope in scopes.Skip(1))
        {
            var outer = CheckForeign(scope, probes, scopes[0]);
            if (Reasons.Of(outer).FirstOrDefault() is not { } reason)
                continue;
            var fault = outer.Mismatch is { } mismatch
                ? $"'{mismatch.Signal}' differs at cycle {mismatch.Cycle}"
                : reason.Finding.Message.TrimEnd('.');
            throw _scopes.Ambiguous($"the design fits both {scopes[0]}, which matches the model, and {scope}, where {fault}");
        }
        return result with { Rtl = result.Rtl! with { Scopes = scopes } };
    }

    private Task<RunResult> WithLatencyAsync(RunResult result)
    {
        if (!stream.CanSeek || _foreign is not var (harness, scopeOf))
            return Task.FromResult(result);
        Task ReadAgainAsync(DumpCheck check) => Task.Run(() => ReadForeign(check, scopeOf), cancel);
        return LatencySearch.AddToAsync(result, harness, ReadAgainAsync, cancel);
    }

    private void ReadForeign(DumpCheck check, Func<Probe, string> scopeOf) =>
        Read(dump => check.ReadForeign(dump, probe => _scopes.Find(scopeOf(probe), probe.RtlPath)!, _ties));

    private (VcdSignal, ulong) TieIn(string scope, string port, string value) =>
        _scopes.Find(scope, port) is { Width: <= NumberType.MaxWidth } signal
            ? (signal, (ulong)Tie.Of(new RtlSelect(port, []).In(new RtlSignal(signal.Width, IsRegister: false)), value).Value)
            : throw new InputException(
                Code.BadDump.At(new SourceSpan(path, 1)),
                $"--tie: {scope} has no signal '{port}' of up to {NumberType.MaxWidth} bits",
                "Check the name, or tie it in parts."
            );

    private RunResult CheckTestbench(string scope, List<Probe> probes)
    {
        Probe AsDumped(Probe probe)
        {
            Probe?[] forms = [probe.ConvertingPort(design) is { } port ? probe.InTypeOf(port, design) : null, probe.GuessedAt(probe.Path)];
            return forms.FirstOrDefault(form => form is not null && _scopes.Find(scope, form.Wire) is not null) ?? probe;
        }

        var harness = Bind(scope, probes.Select(AsDumped).Select(probe => probe with { Path = [probe.Wire] }), _ => scope);
        return Check(harness, check => Read(dump => check.ReadTestbench(dump, name => _scopes.Find(scope, name))));
    }

    /// <summary>The pins of externals are taken from <paramref name="pinScope"/>, where that is given.</summary>
    private RunResult CheckForeign(string scope, List<Probe> probes, string? pinScope = null)
    {
        string ScopeOf(Probe probe) =>
            probe.Role is ProbeRole.ExternalInput or ProbeRole.ExternalOutput or ProbeRole.TiedInput ? pinScope ?? scope : scope;

        var guesses = new RegisterGuesses(design, probes);
        Probe OrGuess(Probe probe) =>
            probe.Role != ProbeRole.Register || _scopes.Has(scope, probe) || request.Rtl.Map.Values.Contains(probe.RtlPath)
                ? probe
                : guesses.For(probe).FirstOrDefault(guess => _scopes.Has(scope, guess), probe);
        var harness = Bind(scope, probes.Select(OrGuess), ScopeOf);
        _ties = [.. request.Rtl.Ties.Select(tie => TieIn(scope, tie.Key, tie.Value))];
        _foreign = (harness, ScopeOf);
        var result = Check(harness, check => ReadForeign(check, ScopeOf));
        // A dump does not say which type a register holds. If the variable's does not match, its port's may.
        var register = probes.Find(probe =>
            probe.Role == ProbeRole.Register && probe.Name == result.Mismatch?.Signal && probe.PortType is null
        );
        if (
            result.Mismatch?.Kind != register?.Kind
            || register?.ConvertingPort(design) is not { } port
            || port.Type.Width != register.Type.Width
            || !stream.CanSeek
        )
            return result;
        var again = CheckForeign(scope, [.. probes.Select(probe => probe == register ? probe.InTypeOf(port, design) : probe)], pinScope);
        return again.Mismatch?.Cycle <= result.Mismatch!.Cycle && again.Mismatch.Signal == register.Name ? result : again;
    }

    // A header does not say how wide a tied input is.
    private Probe AsWideAsDumped(Probe probe, string scope) =>
        probe.Role == ProbeRole.TiedInput && _scopes.Find(scope, probe.RtlPath) is { Width: > 0 and <= NumberType.MaxWidth } dumped
            ? probe with
            {
                Signal = new Signal(probe.Signal.Name, probe.Signal.Kind, NumberType.Logic(false, dumped.Width), probe.Signal.Span),
            }
            : probe;

    private RtlHarness Bind(string scope, IEnumerable<Probe> probes, Func<Probe, string> scopeOf)
    {
        var found = probes
            .Select(probe => AsWideAsDumped(probe, scopeOf(probe)))
            .ToLookup(probe => !probe.IsInRtl || _scopes.Has(scopeOf(probe), probe));
        static bool IsNeeded(Probe probe) => probe.IsUsed && probe.Role is not (ProbeRole.Register or ProbeRole.TiedInput);
        if (found[false].FirstOrDefault(IsNeeded) is { } needed)
            throw _scopes.Missing(needed, scopeOf(needed));
        var harness = new RtlHarness(design, scope, [], HdlSources.None, [.. found[true]])
        {
            KeepsExactTime = _scopes.Find(scope, TestbenchWriter.Exact) is not null,
            Checked = new CheckedRtl(RtlKind.Dump, File: path) { Scopes = [scope] },
            NotCompared =
            [
                .. found[false]
                    .Where(probe => probe.Role == ProbeRole.Register)
                    .Select(probe => $"{probe.Name} (the dump has no {probe.RtlPath} of {Printable.Count(probe.Type.Width, "bit")})"),
            ],
        };
        harness = Timing.Of(design, request.Rtl).Fit(harness);
        // The testbench of a netlist has no probes for the handshakes of imports.
        if (harness.KeepsExactTime)
            harness = harness with
            {
                Probes = harness.Probes.RemoveAll(probe => probe.Role == ProbeRole.Register && _scopes.Find(scope, probe.Wire) is null),
            };
        harness.RequireSomethingToCompare();
        return harness;
    }

    private RunResult Check(RtlHarness harness, Action<DumpCheck> read)
    {
        var check = Simulation.NewCheck(harness, request, steps: stream.CanSeek ? stream.Length / 50 : long.MaxValue, cancel);
        read(check);
        return check.Result(Simulator);
    }

    private void Read(Action<VcdReader> read)
    {
        if (_unread is null)
            stream.Position = 0;
        var dump = _unread ?? new VcdReader(stream, path);
        _unread = null;
        try
        {
            read(dump);
        }
        catch (BadDumpException fault)
        {
            throw dump.Fault(fault.Message, "Check the testbench, and that the simulation ran to its end.");
        }
    }
}
