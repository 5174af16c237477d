using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;

namespace GnpsVerify.Reports.Html;

/// <summary>
/// Has MSAGL lay a graph out in layers. A label is given to it as a node in the middle of its arrow, since it lets lines cross labels
/// of its own, and never nodes.
/// </summary>
internal sealed class DiagramLayout
{
    private const double PageWidth = 1240;
    private const double Margin = 8;
    private const double Padding = 9;
    private const double LabelPadding = 3;
    private const double TipLength = 9;

    private readonly Graph _graph;
    private readonly GeometryGraph _geometry = new() { Margins = Margin };
    private readonly List<(GraphNode Node, Label Label, Node Shape)> _nodes = [];
    private readonly List<Route> _routes = [];
    private readonly int[] _ranks;

    private DiagramLayout(Graph graph, PlaneTransformation direction)
    {
        _graph = graph;
        _ranks = graph.Ranks();
        graph.Nodes.ForEach(Add);
        graph.Edges.ForEach(Add);
        var settings = new SugiyamaLayoutSettings
        {
            Transformation = direction,
            NodeSeparation = 18,
            LayerSeparation = 28,
            EdgeRoutingSettings = { EdgeRoutingMode = EdgeRoutingMode.SugiyamaSplines },
        };
        new LayeredLayout(_geometry, settings).Run();
        _geometry.UpdateBoundingBox();
    }

    /// <summary>From left to right, unless that is too wide for the page and from top to bottom is narrower.</summary>
    public static Diagram Of(Graph graph)
    {
        if (graph.IsTooLarge || graph.Nodes.Count == 0)
            return NotDrawn(graph, $"With {graph.Nodes.Count:N0} parts and {graph.Edges.Count:N0} arrows between them, it is not drawn.");
        try
        {
            var across = new DiagramLayout(graph, PlaneTransformation.Rotation(Math.PI / 2)).ToDiagram();
            if (across.Width <= PageWidth)
                return across;
            var down = new DiagramLayout(graph, PlaneTransformation.UnitTransformation).ToDiagram();
            return down.Width < across.Width ? down : across;
        }
        catch (SystemException)
        {
            // The library has no exception of its own, and a picture must not cost the report.
            return NotDrawn(graph, "No layout was found for it, so it is not drawn.");
        }
    }

    private static Diagram NotDrawn(Graph graph, string why) => new(graph, 0, 0, [], [], why);

    private Node Shape(Label label, double padding)
    {
        var shape = new Node(CurveFactory.CreateRectangle(label.Width + 2 * padding, label.Height + 2 * padding, new Point()));
        _geometry.Nodes.Add(shape);
        return shape;
    }

    private void Add(GraphNode node)
    {
        var label = Label.Of(node.Texts);
        _nodes.Add((node, label, Shape(label, Padding)));
    }

    // An arrow that leads back is laid out the other way round, so that its label lies between its ends.
    private void Add(GraphEdge edge)
    {
        var label = Label.Of(edge.Text);
        var middle = label.Lines.Count == 0 ? null : Shape(label, LabelPadding);
        var (from, to) = (_nodes[edge.From].Shape, _nodes[edge.To].Shape);
        var first = middle is null ? null : Join(from, middle, isBackward: _ranks[edge.From] > _ranks[edge.To]);
        var isBackward = _ranks[edge.From] >= _ranks[edge.To];
        var last = Join(middle ?? from, to, isBackward);
        if (isBackward)
            last.EdgeGeometry.SourceArrowhead = new Arrowhead { Length = TipLength };
        else
            last.EdgeGeometry.TargetArrowhead = new Arrowhead { Length = TipLength };
        _routes.Add(new Route(edge, label, first, middle, last));
    }

    private Edge Join(Node from, Node to, bool isBackward)
    {
        var line = isBackward ? new Edge(to, from) : new Edge(from, to);
        _geometry.Edges.Add(line);
        return line;
    }

    private Diagram ToDiagram()
    {
        var boxes = _nodes.ConvertAll(each => BoxOf($"{each.Node.Kind} {each.Node.Standing.Style()}", each.Label, each.Shape));
        return new Diagram(_graph, _geometry.Width, _geometry.Height, boxes, _routes.ConvertAll(ArrowOf), _graph.Note);
    }

    private Box BoxOf(string style, Label label, Node shape)
    {
        var corner = OnPage(shape.BoundingBox.LeftTop);
        return new Box(style.Trim(), label, corner.X, corner.Y, shape.Width, shape.Height);
    }

    private Arrow ArrowOf(Route route)
    {
        var last = route.Last;
        var (end, tip) = last.EdgeGeometry.SourceArrowhead is { } head
            ? (last.Curve.Start, head.TipPosition)
            : (last.Curve.End, last.EdgeGeometry.TargetArrowhead.TipPosition);
        var side = (tip - end).Rotate90Ccw() * 0.45;
        return new Arrow(
            $"{route.Edge.Kind} {route.Edge.Standing.Style()}".Trim(),
            string.Concat(new[] { route.First, last }.OfType<Edge>().Select(line => $"M{Text(line.Curve.Start)}{Segments(line.Curve)}")),
            $"M{Text(tip)}L{Text(end + side)}L{Text(end - side)}z",
            route.Middle is null ? null : BoxOf("", route.Label, route.Middle)
        );
    }

    private string Segments(ICurve curve) =>
        curve switch
        {
            Curve joined => string.Concat(joined.Segments.Select(Segments)),
            CubicBezierSegment bend => $"C{Text(bend.B(1))} {Text(bend.B(2))} {Text(bend.B(3))}",
            _ => $"L{Text(curve.End)}",
        };

    // MSAGL's y points up.
    private Point OnPage(Point point) => new(point.X - _geometry.Left, _geometry.Top - point.Y);

    private string Text(Point point) => FormattableString.Invariant($"{OnPage(point).X:0.#} {OnPage(point).Y:0.#}");

    /// <summary>An arrow with no label has only its <paramref name="Last"/> line.</summary>
    private sealed record Route(GraphEdge Edge, Label Label, Edge? First, Node? Middle, Edge Last);
}
