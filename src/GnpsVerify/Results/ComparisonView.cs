using System.Collections;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Results;

/// <summary>Makes the view of a run's <see cref="Waveform"/>, in which the RTL stands beside the model.</summary>
internal sealed class ComparisonView(RunResult run, Waveform waveform, Design design)
{
    private const int MostValues = 50_000;
    private const int MostFiredRules = 60;

    private readonly Dictionary<int, string> _ruleTexts = [];

    public WaveView Make()
    {
        var outputs = waveform.Tracks.Where(track => track.Kind == "output").ToLookup(track => track.Name);
        bool RepeatsOutput(WaveTrack track) =>
            track is { Kind: "register", LastBits: null } && outputs[track.Name].Any(port => port.Type == track.Type);

        var tracks = waveform.Tracks.Where(track => !RepeatsOutput(track)).OrderBy(track => track.LastBits is null).ToList();
        var kept = tracks.Take(MostValues / waveform.Cycles.Count).ToList();
        var machines = design
            .Scopes.SelectMany(scope => scope.Module.Fsms, (scope, machine) => (scope.Prefix + machine.Variable.Name, machine))
            .ToDictionary();
        var signals = kept.ConvertAll(track => SignalOf(track, machines.GetValueOrDefault(track.Name)));
        return new WaveView("The RTL beside the model", "cycle", Rows(), signals)
        {
            Fails = waveform.EndsInFailure,
            Rules = waveform.Fired is null ? null : _ruleTexts,
            LeftOut = tracks.Count - kept.Count,
        };
    }

    private WaveSignal SignalOf(WaveTrack track, Fsm? machine)
    {
        var source = track.IsCompared ? WaveSource.Compared : WaveSource.Model;
        var isAsModel = track is { LastBits: null, WasFree: null };
        bool Strays(double real, long stored) => double.IsFinite(real) && real != track.Type.Real(stored);
        var hasReals = track.Type.Fraction > 0 || track.Real?.Zip(track.Model, Strays).Contains(true) == true;
        var late = track.Kind == "output" && run.Rtl?.Latency is > 0 and var latency ? $" at latency {latency}" : "";
        return new WaveSignal(
            track.Name,
            $"{track.Kind.Replace('_', ' ')}{late}, {track.Type}",
            source,
            [.. track.Model.Select(track.Type.Format)]
        )
        {
            IsBit = track.Type.Width == 1,
            Rtl = isAsModel ? null : [.. Enumerable.Range(0, track.Model.Length).Select(track.RtlText)],
            Real = hasReals ? track.Real?.Select(value => double.IsFinite(value) ? value.ToString("G7") : null).ToList() : null,
            States = track.Type.IsBit && machine?.States.Length > 2 ? null : machine?.States.Select(state => state.Name).ToList(),
        };
    }

    private List<WaveRow> Rows()
    {
        var marks = run
            .Properties.Where(property => property.Verdict == PropertyVerdict.Fail)
            .Select(property => (Cycle: property.Row, Text: property.Mark))
            .Append((Cycle: run.Numbers?.Overflow?.Cycle, Text: "overflow"))
            .ToLookup(mark => mark.Cycle, mark => mark.Text);
        WaveRow RowAt(long cycle, int place)
        {
            var fired = waveform.Fired?[place] is { } set ? RulesIn(set) : null;
            return new WaveRow(cycle)
            {
                Event = waveform.Events[place] is { Length: > 0 } happening ? happening : null,
                Mark = WaveRow.MarkOf(marks[cycle]),
                Fired = fired?.Take(MostFiredRules).Select(KeyOf).ToList(),
                MoreFired = fired?.Count > MostFiredRules ? fired.Count - MostFiredRules : null,
                StepCycle = waveform.StepCycles[place],
            };
        }
        return [.. waveform.Cycles.Select(RowAt)];
    }

    // Those that feed the wrong signal come first.
    private List<FlatRule> RulesIn(BitArray fired)
    {
        bool FeedsWrongSignal(FlatRule rule) =>
            run.Mismatch is { } mismatch && rule.Source.Targets.Any(target => rule.Scope.Prefix + target.Name == mismatch.Signal);
        return [.. design.WrittenRules.Where(rule => fired[rule.Index]).OrderByDescending(FeedsWrongSignal)];
    }

    private int KeyOf(FlatRule rule)
    {
        var span = rule.Source.Span;
        if (!_ruleTexts.ContainsKey(rule.Index))
            _ruleTexts[rule.Index] =
                $"{Path.GetFileName(span.Path)}:{span.Line}: {Printable.Shortened(rule.Source.InContext, 200)}{rule.Scope.Where}";
        return rule.Index;
    }
}
