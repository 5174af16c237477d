using GnpsVerify.Diagnostics;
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

    /// <summary>The repeats whose variables are known here, the outermost first.</summary>
    public ImmutableArray<YamlMap> Repeats { get; init; } = [];

    public bool IsVariableOfRepeat => Keys is [Repeat] && Maps[^1]["var"] == Scalar;

    /// <summary>For a key, what stands under it.</summary>
    public YamlNode? Value => Maps[^1].Find(Scalar.Text)?.Value;

    public SourceSpan SpanOf(WrittenName word) => Scalar.SpanOf(word.Start, word.Start + word.Text.Length);

    public static List<Place> AllIn(YamlNode root)
    {
        var places = new List<Place>();
        void Visit(YamlNode node, ImmutableArray<string> keys, ImmutableArray<YamlMap> maps, ImmutableArray<YamlMap> repeats)
        {
            if (node is YamlScalar { IsNull: false } scalar)
                places.Add(new Place(scalar, keys, maps, IsKey: false) { Repeats = repeats });
            foreach (var item in node is YamlList list ? list.Items : [])
                Visit(item, keys, maps, repeats);
            if (node is not YamlMap map)
                return;
            if (map.Entries is [{ Key.Text: Repeat, Value: YamlMap repeat }])
            {
                foreach (var (key, value) in repeat.Entries)
                {
                    var isBody = key.Text == "body";
                    var known = isBody ? repeats.Add(repeat) : repeats;
                    places.Add(new Place(key, [Repeat], [repeat], IsKey: true) { Repeats = known });
                    Visit(value, isBody ? keys : [Repeat], isBody ? maps : [repeat], known);
                }
                return;
            }
            var inner = maps.Add(map);
            foreach (var (key, value) in map.Entries)
            {
                places.Add(new Place(key, keys, inner, IsKey: true) { Repeats = repeats });
                Visit(value, keys.Add(key.Text), inner, repeats);
            }
        }
        Visit(root, [], [], []);
        return places;
    }
}
