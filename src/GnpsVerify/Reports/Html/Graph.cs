namespace GnpsVerify.Reports.Html;

/// <summary>The first of its <paramref name="Texts"/> is its name.</summary>
internal sealed record GraphNode(string Kind, IReadOnlyList<string> Texts, Standing Standing = Standing.None);

/// <summary>An arrow between the nodes at two places of the list.</summary>
internal sealed record GraphEdge(int From, int To, string Kind, string Text, Standing Standing = Standing.None);

/// <summary>What a diagram shows, before it is laid out.</summary>
internal sealed record Graph(string Title, string Kind, List<GraphNode> Nodes, List<GraphEdge> Edges, string? Note)
{
    private const int MostParts = 500;

    public bool IsTooLarge => Nodes.Count + Edges.Count > MostParts;

    public int PartsToDraw => IsTooLarge ? 1 : Nodes.Count + Edges.Count;

    public IEnumerable<Standing> Standings =>
        IsTooLarge ? [] : Nodes.Select(node => node.Standing).Concat(Edges.Select(edge => edge.Standing));

    /// <summary>A number for each node, which rises along every edge but for those that close a circle.</summary>
    public int[] Ranks()
    {
        var ranks = new int[Nodes.Count];
        var seen = new HashSet<int>();
        var next = Nodes.Count;
        void Visit(int node)
        {
            if (!seen.Add(node))
                return;
            foreach (var edge in Edges.Where(edge => edge.From == node))
                Visit(edge.To);
            ranks[node] = --next;
        }

        // A walk from the sources finds the circles as a reader would.
        foreach (var node in Enumerable.Range(0, Nodes.Count).OrderBy(node => Edges.Exists(edge => edge.To == node)))
            Visit(node);
        return ranks;
    }
}
