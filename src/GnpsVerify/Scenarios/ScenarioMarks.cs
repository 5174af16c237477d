using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>Reads the <c>skip</c> and the <c>tags</c> of a test or of a file.</summary>
internal static class ScenarioMarks
{
    /// <summary>The reason for skipping, or null. What a test says wins over what it has <paramref name="inherited"/> from its file.</summary>
    public static string? Skip(YamlMap map, string? inherited)
    {
        if (map.Find("skip") is not (var key, var value))
            return inherited;
        // Whoever writes nothing, or 0, may well mean that the test is to run.
        if (value is not YamlScalar { IsNull: false } reason || reason.Text.Trim() is "" || Quantity.Parse(reason.Text) is not null)
            throw new InputException(Code.BadValue.At(key.Span), "'skip' needs a reason in words", "Write why, or else true or false.");
        return reason.Truth switch
        {
            true => "no reason is given",
            false => null,
            null => reason.Text.Trim(),
        };
    }

    public static List<string> Tags(YamlMap map) => [.. map.List("tags").Select(item => Tag(item.Scalar("a tag")))];

    private static string Tag(YamlScalar tag) =>
        tag.Text is "" || tag.Text.Any(letter => letter is ',' or ';' || char.IsWhiteSpace(letter) || char.IsControl(letter))
            ? throw new InputException(
                Code.BadValue.At(tag.Span),
                $"a tag is one word, and '{Printable.Shortened(tag.Text)}' is not",
                "List several in brackets, as in [smoke, uart]."
            )
            : tag.Text;
}
