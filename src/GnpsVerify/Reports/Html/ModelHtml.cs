using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>The part of the page that shows a model: its diagrams, its ports, and its source with what the runs covered.</summary>
internal static class ModelHtml
{
    private const int MostSourceLines = 3000,
        MostDiagrams = 30,
        MostStates = 200,
        MostPorts = 500;

    /// <summary><paramref name="missed"/> is null if no run measured coverage.</summary>
    public static string Of(Design design, IReadOnlyList<CoveragePoint>? missed)
    {
        var (clock, reset, activeHigh, synchronous) = design.Root.Clocking;
        var machines = design.Scopes.SelectMany(
            scope => scope.Module.Fsms.Where(machine => machine.States.Length <= MostStates),
            (scope, machine) => FsmDiagram.Of(design, scope, machine, missed ?? [])
        );
        var resetRow = new PortRow(
            reset.Name,
            "input",
            "reset",
            $"active {(activeHigh ? "high" : "low")}, {(synchronous ? "synchronous" : "asynchronous")}"
        );
        PortRow[] ports =
        [
            new(clock.Name, "input", "clock", ""),
            .. design.HasReset ? [resetRow] : Array.Empty<PortRow>(),
            .. design
                .Root.Ports.Take(MostPorts)
                .Select(port => new PortRow(port.RtlName, port.IsInput ? "input" : "output", $"{port.Type}", port.Type.Range)),
        ];
        return Templates.Fill(
            "model",
            new
            {
                Description = Printable.Shortened(design.Root.Description, 2000),
                Diagrams = design.Modules.Reverse().Take(MostDiagrams).Select(FlowDiagram.Of).Concat(machines.Take(MostDiagrams)).ToList(),
                Ports = ports,
                Sources = design
                    .Sources.Select(source => new
                    {
                        Title = source.Path + (source.LineCount > MostSourceLines ? $", the first {MostSourceLines:N0} lines" : ""),
                        Lines = LinesOf(design, source, missed),
                    })
                    .ToList(),
            }
        );
    }

    private static List<SourceLine> LinesOf(Design design, SourceFile source, IReadOnlyList<CoveragePoint>? missed)
    {
        var ruleLines = design
            .WrittenRules.Where(rule => missed is not null && rule.Source.Span.Source == source)
            .Select(rule => rule.Source.Span.Line)
            .ToHashSet();
        var gaps = (missed ?? []).Where(point => point.File == source.Path).ToLookup(point => point.Line);
        SourceLine Line(int line)
        {
            var style =
                gaps[line].Any(point => point.Kind is PointKind.Rule or PointKind.Transition) ? "missed"
                : gaps[line].Any() ? "partly"
                : ruleLines.Contains(line) ? "fired"
                : "";
            var note = gaps[line].Any() ? Printable.List(gaps[line].Select(CoverageText.Describe), 3) : style;
            return new SourceLine(style, Printable.Shortened(source.Line(line), 400), note);
        }
        return [.. Enumerable.Range(1, Math.Min(source.LineCount - (source.Text.EndsWith('\n') ? 1 : 0), MostSourceLines)).Select(Line)];
    }

    private sealed record PortRow(string Name, string Direction, string Type, string Values);

    private sealed record SourceLine(string Style, string Text, string Note);
}
