using System.Xml.Linq;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Finds, within one module of Verilator's tree, the always blocks that simulate in another way than they synthesize.</summary>
internal static class BlockHazards
{
    /// <summary>The variables that an assignment sets. Its value comes first, and then its target.</summary>
    public static IEnumerable<XElement> Targets(XElement assignment) => Assigned(assignment.Elements().ElementAt(1));

    public static IEnumerable<string> In(XElement module, Func<XElement, SourceSpan> place)
    {
        var blocks = module
            .Descendants("always")
            .Select(block => new Block(block))
            .Where(block => block.Written.Count > 0 && !block.Element.Elements("contassign").Any())
            .ToList();
        // A parameter, or a variable that only an initial block sets, never needs to wake a block.
        var moving = module
            .Descendants()
            .Where(IsAssignment)
            .Where(assignment => !assignment.Ancestors().Any(outer => outer.Name.LocalName.StartsWith("initial", StringComparison.Ordinal)))
            .SelectMany(Targets)
            .Select(Name)
            .ToHashSet();
        var constant = module
            .Descendants("var")
            .Where(variable => variable.Element("const") is not null)
            .Select(Name)
            .Concat(module.Descendants("initial").Descendants("varref").Select(Name))
            .Except(moving)
            .ToHashSet();
        var wires = module
            .Descendants("contassign")
            .Concat(blocks.Where(block => !block.IsClocked).Select(block => block.Element))
            .Select(logic => new Block(logic))
            .ToList();
        foreach (var block in blocks)
        {
            var at = place(block.Element).FileAndLine;
            if (
                !block.IsClocked
                && block.Senses.Count > 0
                && block.Inputs.Except(block.Senses).Except(constant).FirstOrDefault() is { } missing
            )
                yield return $"the block at {at} reads '{missing}', which is not in its sensitivity list";
            if (!block.IsClocked && block.ReadBeforeWritten is { } early)
                yield return $"the block at {at} reads '{early}' before it sets it";
            var racing = block.IsClocked ? Reached(block.Blocking, wires) : [];
            if (
                blocks
                    .Where(other => other.IsClocked && other != block)
                    .SelectMany(other => other.Inputs.Where(racing.Contains))
                    .FirstOrDefault() is
                { } name
            )
                yield return $"the clocked block at {at} sets a variable with =, and so races with another that reads '{name}'";
        }
    }

    private static string Name(XElement element) => element.Text("name");

    private static bool IsAssignment(XElement element) => element.Name.LocalName is "assign" or "assigndly" or "contassign";

    // Of m[i], only m is assigned.
    private static IEnumerable<XElement> Assigned(XElement target) =>
        target.Name.LocalName switch
        {
            "varref" => [target],
            "concat" => target.Elements().SelectMany(Assigned),
            _ => target.Elements().Take(1).SelectMany(Assigned),
        };

    private static HashSet<string> Reached(IEnumerable<string> start, List<Block> wires)
    {
        var reached = start.ToHashSet();
        for (var count = 0; count < reached.Count; )
        {
            count = reached.Count;
            reached.UnionWith([.. wires.Where(wire => wire.Inputs.Overlaps(reached)).SelectMany(wire => wire.Written)]);
        }
        return reached;
    }

    private sealed class Block
    {
        public Block(XElement element)
        {
            Element = element;
            var senses = element.Elements("sentree").Elements("senitem").ToList();
            IsClocked = senses.Any(sense => sense.Text("edgeType") is "POS" or "NEG" or "BOTH");
            Senses = [.. senses.Descendants("varref").Select(Name)];
            var targets = element.DescendantsAndSelf().Where(IsAssignment).SelectMany(Targets).ToHashSet();
            var uses = element.Descendants("varref").Where(use => !use.Ancestors("sentree").Any()).ToList();
            Written = [.. targets.Select(Name)];
            Blocking = [.. element.Descendants("assign").SelectMany(Targets).Select(Name)];
            Inputs = [.. uses.Where(use => !targets.Contains(use)).Select(Name).Except(Written)];
            // Parts of a vector may well be set one from another, so only whole variables count.
            var whole = Blocking.Where(name =>
                targets.Where(target => Name(target) == name).All(target => target.Parent!.Name == "assign")
            );
            ReadBeforeWritten = whole.FirstOrDefault(name =>
                uses.Find(use => Name(use) == name) is var first && !targets.Contains(first!) && first!.Parent!.Name != "arg"
            );
        }

        public XElement Element { get; }
        public bool IsClocked { get; }
        public HashSet<string> Senses { get; }
        public HashSet<string> Written { get; }
        public HashSet<string> Blocking { get; }

        /// <summary>What it reads and does not set itself.</summary>
        public HashSet<string> Inputs { get; }

        public string? ReadBeforeWritten { get; }
    }
}
