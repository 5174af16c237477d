using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>A YAML node. Scalars stay text until the schema gives them a type.</summary>
internal abstract class YamlNode(SourceSpan span, IEnumerable<YamlNode> children, int characters = 0)
{
    public SourceSpan Span => span;

    /// <summary>The size with every alias written out.</summary>
    public YamlSize Size { get; } = YamlSize.Of(characters, children).Checked(span);

    public virtual bool IsNull => false;

    /// <summary>The entries of each mapping in it, at any depth.</summary>
    public IEnumerable<YamlEntry> AllEntries() =>
        this switch
        {
            YamlMap map => map.Entries.SelectMany(entry => entry.Value.AllEntries().Prepend(entry)),
            YamlList list => list.Items.SelectMany(item => item.AllEntries()),
            _ => [],
        };

    /// <summary>The items of a list. One item stands for a list of one.</summary>
    public virtual IReadOnlyList<YamlNode> Items => IsNull ? [] : [this];

    public YamlScalar Scalar(string what) =>
        this is YamlScalar { IsNull: false } scalar
            ? scalar
            : throw new InputException(Code.BadValue.At(Span), $"expected {what}", "Give one plain value here.");

    public YamlMap Map(string what) =>
        this as YamlMap
        ?? (
            IsNull
                ? new YamlMap(Span, [])
                : throw new InputException(Code.BadValue.At(Span), $"expected {what}", "Write it as 'key: value' pairs.")
        );
}

internal readonly record struct YamlSize(long Nodes, long Characters, int Depth)
{
    private const string Remedy = "Make the file, or what its anchors and repeats expand to, smaller.";

    public static YamlSize Of(int characters, IEnumerable<YamlNode> children)
    {
        var size = new YamlSize(1, characters, 1);
        foreach (var child in children)
            size = size.With(child.Size);
        return size;
    }

    public YamlSize With(YamlSize child) => new(Nodes + child.Nodes, Characters + child.Characters, Math.Max(Depth, child.Depth + 1));

    public YamlSize Checked(SourceSpan span) =>
        Nodes > Limits.YamlNodes ? throw new LimitException(span, "the number of YAML values", Limits.YamlNodes, Remedy)
        : Characters > Limits.ExpandedCharacters
            ? throw new LimitException(span, "the expanded text's size", Limits.ExpandedCharacters, Remedy)
        : Depth > Limits.YamlDepth ? throw new LimitException(span, "the nesting of YAML", Limits.YamlDepth, "Flatten it.")
        : this;
}

internal sealed class YamlList(SourceSpan span, IReadOnlyList<YamlNode> items) : YamlNode(span, items)
{
    public override IReadOnlyList<YamlNode> Items => items;
}
