using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports.Html;

/// <summary>Draws a window of a run. Bits are lines, integers are buses, and fixed-point signals are curves with real arithmetic beside them.</summary>
internal sealed class WaveformSvg(Waveform waveform, Mismatch? mismatch)
{
    private const double Left = 190,
        Right = 1080,
        Gap = 14;
    private const int MostTracks = 24;

    private readonly int[] _rows =
    [
        .. mismatch is null ? Enumerable.Range(0, waveform.Cycles.Count).Take(64) : Enumerable.Range(0, waveform.Cycles.Count).TakeLast(24),
    ];

    private double Step => (Right - Left) / Math.Max(1, _rows.Length);

    public Markup Draw()
    {
        var ports = waveform.Tracks.Where(track => track.Kind == "output").ToLookup(track => track.Name);
        var tracks = waveform
            .Tracks.Where(track =>
                track.Kind != "register" || track.LastBits is not null || !ports[track.Name].Any(port => port.Type == track.Type)
            )
            .OrderBy(track => track.LastBits is null)
            .ToList();
        var (parts, top) = (new List<Markup>(), 34.0);
        foreach (var track in tracks.Take(MostTracks))
            top += Track(parts, track, top) + Gap;
        var ticks = _rows
            .Index()
            .Where(row =>
                row.Index
                    % (
                        _rows.Length > 32 ? 4
                        : _rows.Length > 12 ? 2
                        : 1
                    )
                == 0
            )
            .Select(row =>
                Markup.Of(
                    $"""<path class="grid" d="M{X(row.Index)} 16V{top}"/><text x="{X(row.Index) + 2}" y="12">{waveform.Cycles[row.Item]}</text>"""
                )
            );
        var events = _rows
            .Index()
            .Where(row => waveform.Events[row.Item] != "")
            .Select(row => Markup.Of($"""<text class="event" x="{X(row.Index) + 2}" y="26">{waveform.Events[row.Item]}</text>"""));
        var mark = mismatch is null
            ? Markup.None
            : Markup.Of($"""<rect class="wrong" x="{X(_rows.Length - 1)}" y="16" width="{Step}" height="{top - 16}"/>""");
        return Markup.Of(
            $"""
            <p class="legend"><span class="model">model</span> <span class="rtl">RTL</span> <span class="real">real arithmetic</span>
            {(tracks.Count > MostTracks ? $"{tracks.Count - MostTracks} more signals are not drawn." : "")}</p>
            <svg class="waves" role="img" aria-label="waveforms" viewBox="0 0 {Right
                + 4} {top}"><text x="0" y="12">cycle</text>{mark}{ticks}{events}{parts}</svg>
            """
        );
    }

    private double X(int position) => Left + position * Step;

    private double Track(List<Markup> parts, WaveTrack track, double top)
    {
        parts.Add($"""<text class="name" x="0" y="{top + 11}">{Printable.Shortened(track.Name, 18)}<title>{track.Name}</title></text>""");
        parts.Add($"""<text x="0" y="{top + 23}">{track.Kind.Replace('_', ' ')}, {track.Type}</text>""");
        if (track.Type.Fraction > 0 || track.Type.Width == 1)
            return Curves(parts, track, top, track.Type.Width == 1 ? 22 : 64);
        Bus(parts, track.LastBits is null ? "rtl" : "model", top, row => track.Type.Format(track.Model[row]));
        if (track.LastBits is not null)
            Bus(parts, "rtl", top + 24, track.RtlText);
        return track.LastBits is null ? 22 : 46;
    }

    private double Curves(List<Markup> parts, WaveTrack track, double top, double height)
    {
        (string Style, double[] Values)[] curves =
        [
            ("model", [.. _rows.Select(row => track.Type.Real(track.Model[row]))]),
            ("rtl", [.. _rows.Select(row => track.Rtl(row) is { } value ? track.Type.Real(value) : double.NaN)]),
            ("real", [.. _rows.Where(_ => track.Real is not null && track.Type.Width > 1).Select(row => track.Real![row])]),
        ];
        var all = curves
            .SelectMany(curve => curve.Values)
            .Where(double.IsFinite)
            .Concat(track.Type.Width == 1 ? [0, 1] : [])
            .DefaultIfEmpty()
            .ToList();
        var (least, most) = (all.Min(), all.Max());
        foreach (var (style, values) in curves)
        {
            var path = values.Select(
                (value, position) =>
                    !double.IsFinite(value)
                        ? ""
                        : string.Format(
                            "{0}{1:0.#} {2:0.#}H{3:0.#}",
                            position > 0 && double.IsFinite(values[position - 1]) ? 'L' : 'M',
                            X(position),
                            top + height * (most == least ? 0.5 : (most - value) / (most - least)),
                            X(position + 1)
                        )
            );
            parts.Add($"""<path class="{style}" d="{string.Concat(path)}"/>""");
        }
        if (track.Type.Width > 1)
            parts.Add(
                $"""<text class="end" x="{Left - 6}" y="{top + 8}">{most.ToString("G5")}</text><text class="end" x="{Left - 6}" y="{top + height}">{least.ToString("G5")}</text>"""
            );
        if (track.LastBits is not null && track.Rtl(_rows[^1]) is null)
            parts.Add($"""<text class="name" x="{X(_rows.Length - 1) + 4}" y="{top + 12}">{track.RtlText(_rows[^1])}</text>""");
        return height;
    }

    private void Bus(List<Markup> parts, string style, double top, Func<int, string> text)
    {
        for (int start = 0, end; start < _rows.Length; start = end)
        {
            var value = text(_rows[start]);
            for (end = start + 1; end < _rows.Length && text(_rows[end]) == value; )
                end++;
            var width = X(end) - X(start);
            parts.Add(
                $"""<rect class="{style}" x="{X(start) + 1}" y="{top + 2}" width="{width - 2}" height="18" rx="3"><title>{value}</title></rect>"""
            );
            if (value.Length * 6.2 <= width - 1)
                parts.Add($"""<text class="value" x="{X(start) + width / 2}" y="{top + 15}">{value}</text>""");
        }
    }
}
