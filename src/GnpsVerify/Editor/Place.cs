using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>
/// A scalar, and where it stands. <paramref name="Keys"/> lead to it from the root, or for a key to its mapping, and
/// <paramref name="Maps"/> are the mappings on that way. Lists, and the repeats in them, leave no trace in either.
/// </summary>
internal sealed record Place(YamlScalar Scalar, ImmutableArray<string> Keys, ImmutableArray<YamlMap> Maps, bool IsKey)
{
    /// <summary>The only key of a place in the range of a repeat.</summary>
    public const string Repeat = "repeat";

    /// <summary>For a key, what stands under it.</summary>
    public YamlNode? Value => Maps[^1].Find(Scalar.Text)?.Value;

    public static List<Place> AllIn(YamlNode root)
    {
        var places = new List<Place>();
        void Visit(YamlNode node, ImmutableArray<string> keys, ImmutableArray<YamlMap> maps)
        {
            if (node is YamlScalar { IsNull: false } scalar)
                places.Add(new Place(scalar, keys, maps, IsKey: false));
            foreach (var item in node is YamlList list ? list.Items : [])
                Visit(item, keys, maps);
            if (node is not YamlMap map)
                return;
            if (map.Entries is [{ Key.Text: Repeat, Value: YamlMap repeat }])
            {
                foreach (var (key, value) in repeat.Entries)
                {
                    places.Add(new Place(key, [Repeat], [repeat], IsKey: true));
                    if (key.Text != "var")
                        Visit(value, key.Text == "body" ? keys : [Repeat], key.Text == "body" ? maps : [repeat]);
                }
                return;
            }
            var inner = maps.Add(map);
            foreach (var (key, value) in map.Entries)
            {
                places.Add(new Place(key, keys, inner, IsKey: true));
                Visit(value, keys.Add(key.Text), inner);
            }
        }
        Visit(root, [], []);
        return places;
    }
}
