using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>The keys of each mapping in a model or header. A test holds the JSON Schemas to these.</summary>
internal static class Keys
{
    public const string CheckProperties = "check_properties";

    public static readonly string[] Document =
    [
        "name",
        "description",
        "module",
        "constants",
        "aliases",
        "imports",
        "externals",
        "cells",
        "rules",
        "fsm",
        "if",
        "then",
        "else",
        "verilog",
        "verification",
        "webots",
    ];

    public static readonly string[] Module =
    [
        "name",
        "description",
        "zero_reset_mode",
        "real_encoding",
        "arithmetic",
        "types",
        "enable",
        "cycles_per_step",
        "multipliers",
        "multiplier_bits",
        "stream",
        "ram",
        "clock",
        "reset",
        "top_ports",
        "include",
    ];
    public static readonly string[] Verilog = ["real_encoding", "clock", "reset", "ports", "externals", "types"];
    public static readonly string[] Arithmetic = ["kind", "rounding", "overflow", "frac_bits"];
    public static readonly string[] Reset = ["kind", "name", "active_high", "synchronous", "cycles"];
    public static readonly string[] Stream = ["in", "out"];
    public static readonly string[] StreamIn = ["valid", "ready"];
    public static readonly string[] StreamOut = [.. StreamIn, "when"];
    public static readonly string[] Type = ["kind", "signed", "width", "frac_bits"];
    public static readonly string[] Modes = ["rounding", "overflow"];
    public static readonly string[] TypeEntry = ["type", .. Type, .. Modes];
    public static readonly string[] Port = ["name", "dir", "direction", "rename", "description", "type", .. Type];
    public static readonly string[] Cell = ["id", "name", "description", "contents", "input", "output"];
    public static readonly string[] Import = ["module", "as", "constants", "connections", CheckProperties];
    public static readonly string[] External = ["header", "schema", "as", "parameters", "connections"];
    public static readonly string[] Header =
    [
        "name",
        "module",
        "description",
        "sources",
        "include_dirs",
        "defines",
        "defaults",
        "parameters",
        "ports",
        "tied_to_zero",
    ];
    public static readonly string[] Fsm = ["name", "description", "variable", "initial", "states"];
    public static readonly string[] Verification = ["environment", "trace_semantics", "properties", "compare", "waivers", "backends"];

    public static readonly string[] Waiver = ["rule", "state", "comparison", "instance", "reason"];

    public static readonly string[] Property =
    [
        "id",
        "description",
        "targets",
        "from_step",
        "always",
        "never",
        "eventually",
        "when",
        "then",
        "then_always",
        "after",
        "within",
        "cover",
    ];

    /// <summary>The remedy for a top-level key that belongs in a section.</summary>
    public static string? PlaceOfTopLevel(string key) =>
        Verification.Contains(key) ? "It belongs under 'verification'."
        : Module.Contains(key) ? "It belongs under 'module'."
        : null;

    public static string Identifier(this YamlScalar name)
    {
        if (Lexer.IsName(name.Text) && name.Text.Length <= Limits.NameCharacters && !bool.TryParse(name.Text, out _))
            return name.Text;
        if (name.Unexpanded is { } fault)
            throw new InputException([fault]);
        throw new InputException(
            Code.BadName.At(name.Span),
            $"'{Printable.Shortened(name.Text)}' cannot be a name",
            name.Text.Contains(')')
                ? "Inside {...} or [...], put quotes round text that holds a comma."
                : "Use up to 200 of A-Z, a-z, 0-9 and _, not starting with a digit, and neither true nor false."
        );
    }

    /// <summary>The items of a list whose items have a name under <paramref name="nameKey"/>, or of a mapping by name.</summary>
    public static IEnumerable<(YamlScalar Name, YamlMap Body)> Named(YamlNode? node, string nameKey, string what) =>
        node is YamlMap map && map[nameKey] is not YamlScalar
            ? map.Entries.Select(entry => (entry.Key, entry.Value.Map(what)))
            : (node?.Items ?? []).Select(item => item.Map(what)).Select(body => (body.Required(nameKey), body));
}
