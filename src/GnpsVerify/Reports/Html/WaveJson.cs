using System.Collections;
using System.Text.Json;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>A run's waveforms as the page's script takes them. The JSON holds no character that means something in HTML.</summary>
internal static class WaveJson
{
    private const int MostValues = 50_000,
        MostFiredRules = 60;

    public static string Of(Waveform waveform, Design design, bool fails)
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
        List<int?> fired = [.. waveform.Fired.Select(NumberOfSet)];
        return JsonSerializer.Serialize(
            new
            {
                fails,
                cycles = waveform.Cycles,
                events = waveform.Events,
                fired,
                firings = firings.Values,
                rules = rules.Keys,
                tracks = kept.Select(Of),
                leftOut = tracks.Count - kept.Count,
            }
        );
    }

    // Those that feed the wrong signal come first.
    private static IEnumerable<string> Texts(Design design, BitArray fired, string? wrong)
    {
        var rules = design
            .Rules.Where(rule => fired[rule.Index])
            .OrderBy(rule => wrong is null || rule.Scope.Prefix + rule.Source.Target.Name != wrong)
            .ToList();
        return rules
            .Take(MostFiredRules)
            .Select(rule =>
                $"{Path.GetFileName(rule.Source.Span.Path)}:{rule.Source.Span.Line}: {Printable.Shortened(rule.Source.Text, 200)}{rule.Scope.Where}"
            )
            .Concat(rules.Count > MostFiredRules ? [$"and {rules.Count - MostFiredRules:N0} more"] : []);
    }

    private static object Of(WaveTrack track) =>
        new
        {
            name = track.Name,
            kind = $"{track.Kind.Replace('_', ' ')}, {track.Type}",
            isBit = track.Type.Width == 1,
            model = track.Model.Select(track.Type.Format),
            wrong = track.LastBits is null ? null : track.RtlText(track.Model.Length - 1),
            real = track.Type.Fraction > 0 ? track.Real?.Select(value => double.IsFinite(value) ? value.ToString("G7") : null) : null,
        };
}
