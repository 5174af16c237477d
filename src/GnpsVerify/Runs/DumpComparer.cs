using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;
using GnpsVerify.Waves;

namespace GnpsVerify.Runs;

/// <summary>Gives the verdict on a dump that was made elsewhere: the <c>compare</c> command.</summary>
internal sealed class DumpComparer
{
    public const string Simulator = "dump";

    private readonly Design _design;
    private readonly string _path;
    private readonly Stream _stream;
    private readonly RunRequest _request;
    private readonly CancellationToken _cancel;
    private readonly DumpScopes _scopes;
    private VcdReader? _unread;
    private (RtlHarness RtlHarness, Func<Probe, string> ScopeOf)? _foreign;

    private DumpComparer(Design design, string path, Stream stream, RunRequest request, CancellationToken cancel)
    {
        _design = design;
        _path = path;
        _stream = stream;
        _request = request;
        _cancel = cancel;
        _unread = new VcdReader(stream, path);
        _scopes = new DumpScopes(_unread.Header, path);
    }

    public static Task<RunResult> CompareAsync(Design design, string path, string? scope, RunRequest request, CancellationToken cancel)
    {
        async Task<RunResult> CompareInTimeAsync(RunRequest own, CancellationToken timed)
        {
            using var stream = design.Workspace.Open(path);
            var comparer = new DumpComparer(design, path, stream, own, timed);
            var result = await comparer.WithLatencyAsync(comparer.Compare(scope));
            string[] words = ["compare", Paths.AsArgument(design.Path), Paths.AsArgument(path)];
            return result with
            {
                // Whether the run was as long as it could be is not known here.
                Doubts =
                [
                    .. result.Doubts,
                    .. (result.Signals!.Unfilled ?? []).Select(line => $"{line}. Run it for longer without a reset."),
                ],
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
        var probes = SignalMap.Apply(_design, _request.Rtl.Map).Select(entry => entry.Probe).ToList();
        if (_scopes.Testbench(asked) is { } testbench)
            return CheckTestbench(testbench, probes);
        var scopes = asked is null ? _scopes.Fitting(probes) : [asked];
        if (scopes.Count > 1 && !_stream.CanSeek)
            throw _scopes.Ambiguous($"the design fits each of {Printable.List(scopes)}, and a pipe can be read only once");
        var result = CheckForeign(scopes[0], probes);
        if (result.Verdict != Verdict.Pass)
            return result;
        // An outer scope may be a wrong wrapper, or a testbench that only uses the same names. Only the user knows which.
        foreach (var scope in scopes.Skip(1))
        {
            if (CheckForeign(scope, probes, scopes[0]).Mismatch is { } mismatch)
                throw _scopes.Ambiguous(
                    $"the design fits both {scopes[0]}, which matches the model, and {scope}, where '{mismatch.Signal}' differs at cycle {mismatch.Cycle}"
                );
        }
        return result with { Rtl = result.Rtl! with { Scopes = scopes } };
    }

    private Task<RunResult> WithLatencyAsync(RunResult result)
    {
        if (!_stream.CanSeek || _foreign is not var (harness, scopeOf))
            return Task.FromResult(result);
        return LatencySearch.AddToAsync(
            result,
            harness,
            (check, atPorts) => Task.Run(() => Read(dump => ReadForeign(check, dump, atPorts, scopeOf)), _cancel),
            _cancel
        );
    }

    private void ReadForeign(DumpCheck check, VcdReader dump, RtlHarness harness, Func<Probe, string> scopeOf) =>
        check.ReadForeign(dump, harness.Probes.Select(probe => _scopes.Find(scopeOf(probe), probe.RtlPath)!));

    private RunResult CheckTestbench(string scope, List<Probe> probes)
    {
        Probe AsDumped(Probe probe) =>
            probe.ConvertingPort(_design) is { } port && _scopes.Find(scope, probe.InTypeOf(port, _design).Wire) is not null
                ? probe.InTypeOf(port, _design)
                : probe;

        var harness = Bind(scope, probes.Select(AsDumped).Select(probe => probe with { Path = [probe.Wire] }), _ => scope);
        return Check(harness, (check, dump) => check.ReadTestbench(dump, name => _scopes.Find(scope, name)));
    }

    /// <summary>The pins of externals are taken from <paramref name="pinScope"/>, where that is given.</summary>
    private RunResult CheckForeign(string scope, List<Probe> probes, string? pinScope = null)
    {
        string ScopeOf(Probe probe) =>
            probe.Role is ProbeRole.ExternalInput or ProbeRole.ExternalOutput or ProbeRole.TiedInput ? pinScope ?? scope : scope;

        var harness = Bind(scope, probes, ScopeOf);
        _foreign = (harness, ScopeOf);
        var result = Check(harness, (check, dump) => ReadForeign(check, dump, harness, ScopeOf));
        // A dump does not say which type a register holds. If the variable's does not match, its port's may.
        var register = probes.Find(probe =>
            probe.Role == ProbeRole.Register && probe.Name == result.Mismatch?.Signal && probe.PortType is null
        );
        if (
            result.Mismatch?.Kind != register?.Kind
            || register?.ConvertingPort(_design) is not { } port
            || port.Type.Width != register.Type.Width
            || !_stream.CanSeek
        )
            return result;
        var again = CheckForeign(scope, [.. probes.Select(probe => probe == register ? probe.InTypeOf(port, _design) : probe)], pinScope);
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
        var found = probes.Select(probe => AsWideAsDumped(probe, scopeOf(probe))).ToLookup(probe => _scopes.Has(scopeOf(probe), probe));
        if (
            found[false].FirstOrDefault(probe => probe.Role is not (ProbeRole.Register or ProbeRole.TiedInput) && probe.IsUsed) is
            { } needed
        )
            throw _scopes.Missing(needed, scopeOf(needed), needed.RtlPath);
        var harness = new RtlHarness(_design, scope, [], HdlSources.None, [.. found[true]])
        {
            Checked = new CheckedRtl(RtlKind.Dump, File: _path) { Scopes = [scope] },
            NotCompared =
            [
                .. found[false]
                    .Where(probe => probe.Role == ProbeRole.Register)
                    .Select(probe => $"{probe.Name} (the dump has no {probe.RtlPath} of {Printable.Count(probe.Type.Width, "bit")})"),
            ],
        };
        harness = Timing.Of(_design, _request.Rtl).Fit(harness);
        harness.RequireSomethingToCompare();
        return harness;
    }

    private RunResult Check(RtlHarness harness, Action<DumpCheck, VcdReader> read)
    {
        var check = Simulation.NewCheck(harness, _request, steps: _stream.CanSeek ? _stream.Length / 50 : long.MaxValue, _cancel);
        Read(dump => read(check, dump));
        return check.Result(Simulator);
    }

    private void Read(Action<VcdReader> read)
    {
        if (_unread is null)
            _stream.Position = 0;
        var dump = _unread ?? new VcdReader(_stream, _path);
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
