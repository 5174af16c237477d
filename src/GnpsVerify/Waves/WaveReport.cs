using System.Text.Json;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Waves;

/// <summary>What the <c>wave</c> command prints about a dump.</summary>
internal static class WaveReport
{
    public static void ReadToEnd(VcdReader dump, CancellationToken cancel)
    {
        while (dump.Next())
            cancel.ThrowIfCancellationRequested();
    }

    public static void WriteSummary(VcdReader dump, TextWriter output)
    {
        var signals = dump.Header.Signals;
        var width = Math.Min(60, signals.Select(signal => signal.Path.Length).Append(6).Max());
        output.WriteLine(
            $"{Printable.Count(signals.Length, "signal")}; ends at time {dump.ExactTime}{(dump.Header.Timescale == "" ? "" : $" x {Printable.Line(dump.Header.Timescale)}")}"
        );
        output.WriteLine($"{"signal".PadRight(width)}  width     changes  last");
        foreach (var signal in signals)
            output.WriteLine(
                $"{Printable.Line(signal.Path).PadRight(width)}  {signal.Width, 5}  {Changes(dump, signal), 10}  {Printable.Shortened(dump.Values.Text(signal), 70)}"
            );
    }

    public static void WriteJson(VcdReader dump, Stream output)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("end_time", dump.ExactTime);
        json.WriteString("timescale", dump.Header.Timescale);
        json.WriteStartArray("signals");
        foreach (var signal in dump.Header.Signals)
        {
            json.WriteStartObject();
            json.WriteString("path", signal.Path);
            json.WriteNumber("width", signal.Width);
            json.WriteString("kind", signal.Kind.ToString().ToLowerInvariant());
            json.WriteNumber("changes", Changes(dump, signal));
            json.WriteString("last", signal.Kind == VcdKind.String ? dump.Values.Text(signal).Trim() : dump.Values.Text(signal));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    /// <summary>A CSV row for each rising edge, with the values just before it, which are those that a flip-flop takes.</summary>
    public static void WriteCycles(
        VcdReader dump,
        string clockName,
        IReadOnlyList<string> names,
        TextWriter output,
        CancellationToken cancel
    )
    {
        var clock = Find(dump, clockName);
        if (clock.Width != 1)
            throw new InputException(Code.Usage, $"the clock '{clock.Path}' is {clock.Width} bits wide", "Name a signal of one bit.");
        var signals =
            names.Count > 0 ? names.Select(name => Find(dump, name)).ToList() : [.. dump.Header.Signals.Where(signal => signal != clock)];
        output.Write(
            string.Join(',', ["cycle", "time", .. (names.Count > 0 ? names : signals.Select(signal => signal.Path)).Select(CsvText)]) + "\n"
        );
        string[]? before = null;
        for (long cycle = 0; dump.Next(); )
        {
            cancel.ThrowIfCancellationRequested();
            var level = dump.Values.Number(clock);
            if (level == 1 && before is not null)
                output.Write(string.Join(',', [$"{cycle++}", $"{dump.ExactTime}", .. before]) + "\n");
            before = level == 0 ? [.. signals.Select(signal => Cell(dump, signal))] : null;
        }
    }

    private static string Cell(VcdReader dump, VcdSignal signal) =>
        dump.Values.Number(signal)?.ToString()
        ?? signal.Kind switch
        {
            VcdKind.Real => dump.Values.Text(signal),
            VcdKind.Bits when signal.Width > 1 => $"b{dump.Values.Text(signal)}",
            _ => CsvText(dump.Values.Text(signal)),
        };

    // A spreadsheet would run a cell that starts like a formula.
    private static string CsvText(string text) =>
        (text.Length > 1 && text[0] is '=' or '+' or '-' or '@' ? $"'{text}" : text) is var safe && safe.AsSpan().ContainsAny(",\";")
            ? $"\"{Printable.Line(safe).Replace("\"", "\"\"")}\""
            : Printable.Line(safe);

    private static long Changes(VcdReader dump, VcdSignal signal) => signal.Pieces.Sum(piece => dump.Values.Wires[piece.Code].Changes);

    private static VcdSignal Find(VcdReader dump, string name)
    {
        var all = dump.Header.Signals;
        var matches = all.Where(signal => signal.Path == name)
            .Concat(all.Where(signal => signal.Path.EndsWith($".{name}", StringComparison.Ordinal)))
            .ToList();
        if (matches.Count == 0)
            throw new InputException(
                Code.UnknownName,
                $"the dump has no signal '{name}'",
                Spelling.SuggestOrList(name, all.Select(signal => name.Contains('.') ? signal.Path : signal.Name).Distinct())
            );
        return matches[0].Path == name || matches.All(match => match.Pieces.SequenceEqual(matches[0].Pieces))
            ? matches[0]
            : throw new InputException(
                Code.Usage,
                $"'{name}' could be any of: {Printable.List(matches.Select(match => match.Path))}",
                "Give its full path."
            );
    }
}
