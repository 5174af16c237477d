using System.Collections;
using System.Text.Json;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>A run's waveforms as the page's script takes them. The JSON holds no character that means something in HTML.</summary>
internal static class WaveJson
{
    private const int MostValues = 50_000,
        MostFiredRules = 60;

    public static string Of(RunResult run, Waveform waveform, Design design)
    {
        var outputs = waveform.Tracks.Where(track => track.Kind == "output").ToLookup(track => track.Name);
        var tracks = waveform
            .Tracks.Where(track =>
                track.Kind != "register" || track.LastBits is not null || !outputs[track.Name].Any(port => port.Type == track.Type)
            )
            .OrderBy(track => track.LastBits is null)
            .ToList();
        var kept = tracks.Take(MostValues / waveform.Cycles.Count).ToList();

        // Most rows fire one of a few sets of rules, so each set and each rule's text is given once.
        var (rules, firings) = (new OrderedDictionary<string, int>(), new OrderedDictionary<string, int[]>());
        int NumberOfText(string text) => rules.TryAdd(text, rules.Count) ? rules.Count - 1 : rules[text];
        int? NumberOfSet(BitArray? fired)
        {
            if (fired is null)
                return null;
            int[] set = [.. Texts(design, fired, kept.Find(track => track.LastBits is not null)?.Name).Select(NumberOfText)];
            firings.TryAdd(string.Join(' ', set), set, out var number);
            return number;
        }
        var machines = design
            .Scopes.SelectMany(scope => scope.Module.Fsms, (scope, machine) => (scope.Prefix + machine.Variable.Name, machine))
            .ToDictionary();
        List<int?> fired = [.. waveform.Fired.Select(NumberOfSet)];
        return JsonSerializer.Serialize(
            new
            {
                fails = waveform.EndsInFailure,
                cycles = waveform.Cycles,
                events = waveform.Events,
                marks = Marks(run, waveform),
                fired,
                firings = firings.Values,
                rules = rules.Keys,
                tracks = kept.Select(track => Of(track, machines.GetValueOrDefault(track.Name))),
                leftOut = tracks.Count - kept.Count,
            }
        );
    }

    // Those that feed the wrong signal come first.
    private static IEnumerable<string> Texts(Design design, BitArray fired, string? wrong)
    {
        var rules = design
            .WrittenRules.Where(rule => fired[rule.Index])
            .OrderBy(rule => wrong is null || !rule.Source.Targets.Any(target => rule.Scope.Prefix + target.Name == wrong))
            .ToList();
        return rules
            .Take(MostFiredRules)
            .Select(rule =>
                $"{Path.GetFileName(rule.Source.Span.Path)}:{rule.Source.Span.Line}: {Printable.Shortened(rule.Source.InContext, 200)}{rule.Scope.Where}"
            )
            .Concat(rules.Count > MostFiredRules ? [$"and {rules.Count - MostFiredRules:N0} more"] : []);
    }

    // What the verdict says of a row, by the row's place in the window.
    private static Dictionary<int, string> Marks(RunResult run, Waveform waveform)
    {
        var said = run
            .Properties.Where(property => property.Verdict == PropertyVerdict.Fail)
            .Select(property => (Cycle: property.Row, Text: $"'{Printable.Shortened(property.Id)}' fails"))
            .Append((Cycle: run.Numbers?.Overflow?.Cycle, Text: "overflow"))
            .ToLookup(mark => mark.Cycle, mark => mark.Text);
        return waveform
            .Cycles.Index()
            .Where(row => said.Contains(row.Item))
            .ToDictionary(row => row.Index, row => Printable.List(said[row.Item], 4));
    }

    private static object Of(WaveTrack track, Fsm? machine) =>
        new
        {
            states = track.Type.IsBit && machine?.States.Length > 2 ? null : machine?.States.Select(state => state.Name),
            name = track.Name,
            kind = $"{track.Kind.Replace('_', ' ')}, {track.Type}",
            isBit = track.Type.Width == 1,
            isCompared = track.IsCompared,
            model = track.Model.Select(track.Type.Format),
            wrong = track.LastBits is null ? null : track.RtlText(track.Model.Length - 1),
            real = track.Type.Fraction > 0 ? track.Real?.Select(value => double.IsFinite(value) ? value.ToString("G7") : null) : null,
        };
}
