namespace GnpsVerify.Numbers;

internal static class Graphs
{
    /// <summary>The <paramref name="first"/> nodes, and all that any number of steps lead to.</summary>
    public static HashSet<T> Reached<T>(IEnumerable<T> first, Func<T, IEnumerable<T>> next)
    {
        var found = first.ToHashSet();
        for (var pending = new Queue<T>(found); pending.TryDequeue(out var node); )
        {
            foreach (var further in next(node).Where(found.Add))
                pending.Enqueue(further);
        }
        return found;
    }

    /// <summary>The sets of nodes that all lead to each other, each after those that it leads to. It is Kosaraju's method, with no recursion.</summary>
    public static List<List<int>> Components(IReadOnlyCollection<int> nodes, Func<int, IEnumerable<int>> next)
    {
        var back = nodes.SelectMany(next, (from, to) => (From: from, To: to)).ToLookup(edge => edge.To, edge => edge.From);
        var (finished, seen) = (new Stack<int>(), new HashSet<int>());
        var pending = new Stack<(int Node, bool IsLeft)>(nodes.Select(node => (node, false)));
        while (pending.TryPop(out var visit))
        {
            if (visit.IsLeft)
                finished.Push(visit.Node);
            else if (seen.Add(visit.Node))
            {
                pending.Push((visit.Node, true));
                foreach (var earlier in back[visit.Node])
                    pending.Push((earlier, false));
            }
        }

        var components = new List<List<int>>();
        foreach (var first in finished.Where(seen.Contains))
        {
            components.Add([.. Reached([first], node => next(node).Where(seen.Contains))]);
            seen.ExceptWith(components[^1]);
        }
        return components;
    }

    /// <summary>Joins the items in pairs, and those again, so that thousands make no deep tree. The left half is the smaller.</summary>
    public static T Balanced<T>(ReadOnlySpan<T> items, Func<T, T, T> join) =>
        items is [var only] ? only : join(Balanced(items[..(items.Length / 2)], join), Balanced(items[(items.Length / 2)..], join));
}
