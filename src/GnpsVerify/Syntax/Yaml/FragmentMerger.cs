using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Merges included fragments: mappings merge, lists join, and unequal scalars are an error.</summary>
internal static class FragmentMerger
{
    public static YamlMap Merge(YamlMap first, YamlMap second, DiagnosticBag messages)
    {
        var entries = first.Entries.ToList();
        var positions = entries.Index().DistinctBy(pair => pair.Item.Key.Text).ToDictionary(pair => pair.Item.Key.Text, pair => pair.Index);
        foreach (var entry in second.Entries)
        {
            if (positions.TryGetValue(entry.Key.Text, out var position))
                entries[position] = entry with { Value = MergeValues(entry.Key.Text, entries[position].Value, entry.Value, messages) };
            else
                entries.Add(entry);
        }
        return new YamlMap(second.Span, entries);
    }

    private static YamlNode MergeValues(string key, YamlNode first, YamlNode second, DiagnosticBag messages)
    {
        if (first.IsNull || second.IsNull)
            return first.IsNull ? second : first;
        if (first is YamlList || second is YamlList || key == "rules")
            return new YamlList(second.Span, [.. first.Items, .. second.Items]);
        if (first is YamlMap left && second is YamlMap right)
            return Merge(left, right, messages);
        if (first is not YamlScalar one || second is not YamlScalar other || !Equal(one.Text, other.Text))
            messages.Error(
                Code.DuplicateName.At(second.Span),
                $"'{key}' has another value at {first.Span}",
                "Make the two agree, or keep one."
            );
        return second;
    }

    private static bool Equal(string one, string other) =>
        one == other
        || (double.TryParse(one, out var left) && double.TryParse(other, out var right) && left == right)
        || (bool.TryParse(one, out var first) && bool.TryParse(other, out var second) && first == second);
}
