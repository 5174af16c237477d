using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>The part of the page that shows a model: its diagrams, its schedule, its ports, and its source with what the runs found.</summary>
internal static class ModelHtml
{
    private const int MostSourceLines = 3000;
    private const int FewestSourceLines = 20;
    private const int MostPorts = 500;

    // A layout takes some milliseconds for each box and arrow.
    private const int MostDrawnParts = 1500;

    /// <summary>If all of it would take more than so many <paramref name="characters"/>, it has only the lines that matter most.</summary>
    public static string Of(IReadOnlyList<RunResult> runs, int characters)
    {
        if (runs.Select(run => run.Design).OfType<Design>().FirstOrDefault() is not { } design)
        {
            var wasLoaded = runs.Any(run => run.Error is null);
            return Templates.Fill(
                "model",
                new { Note = wasLoaded ? "A JSON report holds no model, so this page has no source and no diagrams." : null }
            );
        }
        var marks = new ModelMarks(design, runs);
        var whole = Whole(design, runs, marks);
        return whole.Length <= characters
            ? whole
            : Brief(design, runs, marks, Math.Max(FewestSourceLines, characters / 400 / design.Sources.Count()));
    }

    private static string Whole(Design design, IReadOnlyList<RunResult> runs, ModelMarks marks)
    {
        var machines = design.Scopes.SelectMany(scope => scope.Module.Fsms, (scope, machine) => FsmGraph.Of(scope, machine, marks));
        var graphs = design.Modules.Reverse().Select(FlowGraph.Of).Concat(machines).ToList();
        var diagrams = Affordable(graphs).ConvertAll(DiagramLayout.Of);
        var sources = design.Sources.Select(source => SourceListing.Of(source, marks, MostSourceLines)).ToList();
        return Templates.Fill(
            "model",
            new
            {
                Description = Printable.Shortened(design.Root.Description, 2000),
                Diagrams = diagrams.ConvertAll(diagram => new { Drawing = diagram, Legend = LegendOf(diagram.Graph.Standings) }),
                Note = diagrams.Count < graphs.Count
                    ? $"{Printable.Count(graphs.Count - diagrams.Count, "further diagram")} would not fit the page."
                    : null,
                Schedules = runs.Any(run => run.Rtl?.Kind == RtlKind.Emitted) ? ScheduleChart.AllOf(design).ToList() : [],
                Ports = PortsOf(design),
                Sources = sources.ConvertAll(source => Listed(source, runs, marks)),
            }
        );
    }

    private static string Brief(Design design, IReadOnlyList<RunResult> runs, ModelMarks marks, int lines) =>
        Templates.Fill(
            "model",
            new
            {
                Note = "The page has no room for all of this model. Check it alone, with --html.",
                Sources = design.Sources.Select(source => Listed(SourceListing.Of(source, marks, lines), runs, marks)).ToList(),
            }
        );

    private static List<Graph> Affordable(List<Graph> graphs)
    {
        var kept = new List<Graph>();
        var parts = 0;
        foreach (var graph in graphs.Where(graph => parts + graph.PartsToDraw <= MostDrawnParts))
        {
            kept.Add(graph);
            parts += graph.PartsToDraw;
        }
        return kept;
    }

    private static object Listed(SourceListing source, IReadOnlyList<RunResult> runs, ModelMarks marks) =>
        new
        {
            source.Title,
            source.Lines,
            Legend = LegendOf(source.Lines.Select(line => line.Standing)),
            Note = !marks.HasCoverage && runs.Any(run => run.WasCutShort)
                ? "A run that stops at a fault says nothing of coverage, so that has no colours."
            : runs.Count > 1 ? $"The colours are those of the model's {runs.Count:N0} runs together."
            : null,
        };

    private static IEnumerable<object> LegendOf(IEnumerable<Standing> used) =>
        [
            .. used.Where(each => each != Standing.None)
                .Distinct()
                .Order()
                .Select(each => new { Style = each.Style(), Text = each.Meaning() }),
        ];

    private static List<PortRow> PortsOf(Design design)
    {
        var (clock, reset, activeHigh, synchronous) = design.Root.Clocking;
        List<PortRow> ports = [new(clock.Name, "input", "clock", "")];
        if (design.HasReset)
            ports.Add(
                new(
                    reset.Name,
                    "input",
                    "reset",
                    $"active {(activeHigh ? "high" : "low")}, {(synchronous ? "synchronous" : "asynchronous")}"
                )
            );
        Signal?[] handshake = design.Stream is { } stream ? [stream.InValid, stream.InReady, stream.OutValid, stream.OutReady] : [];
        foreach (var port in handshake.OfType<Signal>())
            ports.Add(
                new(port.Name, port == design.Stream!.InValid || port == design.Stream.OutReady ? "input" : "output", "handshake", "")
            );
        var own = design.Root.Ports.Take(MostPorts);
        return
        [
            .. ports,
            .. own.Select(port => new PortRow(port.RtlName, port.IsInput ? "input" : "output", $"{port.Type}", port.Type.Range)),
        ];
    }

    private sealed record PortRow(string Name, string Direction, string Type, string Values);
}
