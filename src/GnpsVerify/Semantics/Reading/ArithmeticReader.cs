using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads <c>module.arithmetic</c>.</summary>
internal static class ArithmeticReader
{
    private static readonly Dictionary<string, Rounding> Roundings = new()
    {
        ["down"] = Rounding.Down,
        ["toward_zero"] = Rounding.TowardZero,
        ["nearest"] = Rounding.Nearest,
        ["nearest_even"] = Rounding.NearestEven,
    };

    public static Arithmetic Read(YamlNode? node, NumberType encoding, bool exactByDefault, DiagnosticBag messages)
    {
        // A misspelt key would change the bits unseen, so it is an error.
        var map = (node as YamlMap)?.Expect(messages, Keys.Arithmetic, Severity.Error);
        var kind = (map is null ? node?.Scalar("exact or per_operator") : map.Value("kind"))?.OneOf("exact", "per_operator");
        if (kind is null ? !exactByDefault : kind != "exact")
        {
            foreach (
                var (key, _) in map?.Entries.Where(entry => entry.Key.Text != "kind" && Keys.Arithmetic.Contains(entry.Key.Text)) ?? []
            )
                messages.Error(
                    Code.BadValue.At(key.Span),
                    $"'{key.Text}' is for exact arithmetic, and this is per_operator",
                    "Write 'kind: exact', or remove it."
                );
            return Arithmetic.PerOperator(encoding);
        }
        var usual = Arithmetic.Exact(encoding);
        return usual with
        {
            Rounding = map?.Value("rounding") is { } rounding ? Roundings[rounding.OneOf([.. Roundings.Keys])] : usual.Rounding,
            Saturates = map?.Value("overflow")?.OneOf("saturate", "wrap") != "wrap",
            Fraction = (int?)map?.Value("frac_bits")?.Integer(0, Limits.FractionBits) ?? usual.Fraction,
        };
    }
}
