using System.Xml.Linq;
using GnpsVerify.Diagnostics;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Inspection;

/// <summary>What a proof must know of one module, and cannot see in Yosys's circuit of it.</summary>
/// <param name="Hazards">Ways in which a simulator's result depends on when and in which order it runs the processes.</param>
/// <param name="Arrays">Where its unpacked arrays are declared and indexed.</param>
/// <param name="FieldWrites">The assignments to a select with a variable position whose value depends on its sign, or on its width.</param>
internal sealed record ModuleChecks(
    IReadOnlyList<string> Hazards,
    IReadOnlyList<ArrayMention> Arrays,
    IReadOnlyList<SourceSpan> FieldWrites
)
{
    private static readonly string[] BySign = ["extends", "shiftrs", "divs", "moddivs", "powss", "powsu"];
    private static readonly string[] Lowering = ["shiftr", "div", "moddiv"];
    private static readonly string[] Growing = ["add", "sub", "mul", "muls", "not", "negate", "shiftl", "pow"];

    public static ModuleChecks Of(XElement module, VerilatorTypes types, Func<XElement, SourceSpan> place)
    {
        ArrayMention? Mention(XElement named) =>
            types.Of(named).Name == "unpackarraydtype"
                ? new ArrayMention(named.Text("name"), place(named), [.. types.Bounds(types.Of(named))], IsDeclaration: named.Name == "var")
                : null;

        // A package's functions are part of each module that calls them.
        var nodes = module.Parent!.Elements("package").Append(module).Descendants().ToList();
        var indexed = nodes
            .Where(node => node.Name == "arraysel")
            .Select(select => select.Elements().First())
            .Where(TreeVariables.IsReference);
        return new ModuleChecks(
            [.. new BlockHazards(module, new TreeVariables(module.Parent, types), place).Find()],
            [.. nodes.Where(node => node.Name == "var").Concat(indexed).Select(Mention).OfType<ArrayMention>()],
            [.. nodes.Where(IsFieldWrite).Select(place)]
        );
    }

    private static bool IsFieldWrite(XElement node) =>
        BlockAccesses.IsAssignment(node)
        && node.Elements().ToList() is [var value, var target, ..]
        && target.DescendantsAndSelf("sel").Any(select => select.Elements().ElementAt(1).Name != "const")
        && value.DescendantsAndSelf().Any(DependsOnContext);

    private static bool DependsOnContext(XElement node) =>
        BySign.Contains(node.Name.LocalName)
        || (Lowering.Contains(node.Name.LocalName) && node.Descendants().Any(operand => Growing.Contains(operand.Name.LocalName)));
}
