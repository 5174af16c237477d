using GnpsVerify.Projects;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>What the text at a place is. Those from <see cref="Constant"/> on declare a name.</summary>
internal enum Role
{
    Text,
    Expression,

    /// <summary>An expression, or else Verilog, as the value of an external's parameter may be.</summary>
    ParameterValue,

    /// <summary>An expression with a % after it.</summary>
    Percentage,

    /// <summary>The names of variables, or of constants, with nothing computed.</summary>
    Names,
    ConstantName,
    InputName,
    StateName,
    InstanceName,
    PinName,
    ImportedConstant,
    ParameterName,
    File,

    /// <summary>The file of a list.</summary>
    Table,

    /// <summary>The name of a property or a test, which only the outline shows.</summary>
    Title,
    Constant,
    Alias,
    Variable,

    /// <summary>As in <c>a = 0, b = a</c>.</summary>
    Declarations,
    Port,

    /// <summary>A port of a stream, or the word 'axis', which stands for four.</summary>
    Handshake,
    Parameter,
    Instance,
    Fsm,
    State,

    /// <summary>The variable of a repeat.</summary>
    Repeat,
}

internal static class Roles
{
    public static Role Of(FileKind kind, Place place) =>
        place.Keys is [Place.Repeat]
            ? InRepeat(place)
            : kind switch
            {
                FileKind.Model => InModel(place),
                FileKind.Header => InHeader(place, place.Keys is ["schema", ..] ? place.Keys[1..] : place.Keys),
                FileKind.Scenario => InScenario(place),
                FileKind.Project or FileKind.Other => Role.Text,
            };

    private static Role InRepeat(Place place) =>
        place.IsKey ? Role.Text
        : place.IsVariableOfRepeat ? Role.Repeat
        : Role.Expression;

    private static Role InModel(Place place) =>
        place.Keys switch
        {
            ["imports" or "externals", .. var rest] => InInstance(place, rest),
            ["verilog", "externals", .. var rest] => InInstance(place, rest),
            ["module", "top_ports", .. var rest] => InPorts(place, rest),
            ["verilog", "ports", .. var rest] => InPorts(place, rest),
            ["rules" or "if" or "then" or "else", ..] => InRules(place),
            ["fsm", "states", .. var rest] => InStates(place, rest),
            var keys => place.IsKey ? KeyInModel(keys) : ValueInModel(keys),
        };

    private static Role KeyInModel(ImmutableArray<string> keys) =>
        keys switch
        {
            ["constants"] => Role.Constant,
            ["aliases"] => Role.Alias,
            ["module" or "verilog", "types"] or ["webots", "bindings" or "init"] => Role.Names,
            ["verification", "environment"] => Role.InputName,
            ["verification", "compare"] => Role.Names,
            _ => Role.Text,
        };

    private static Role ValueInModel(ImmutableArray<string> keys) =>
        keys switch
        {
            ["constants" or "aliases", _] or ["module", "enable"] or ["cells", "contents", "value"] => Role.Expression,
            ["module", "stream", "out", "when"] or ["verification", "compare", _, "when"] => Role.Expression,
            ["module", "stream"] or ["module", "stream", "in" or "out", "valid" or "ready"] => Role.Handshake,
            ["module", "include"] => Role.File,
            ["constants", _, "file"] => Role.Table,
            ["cells", "contents"] => Role.Declarations,
            ["cells", "contents", "name"] => Role.Variable,
            ["cells", "input" or "output"] or ["fsm", "variable"] or ["webots", "csv"] or ["webots", "csv", "variables"] => Role.Names,
            ["fsm", "name"] => Role.Fsm,
            ["fsm", "initial"] => Role.StateName,
            ["verification", "environment", _, _, ..] or ["verification", "waivers", "rule" or "state" or "comparison"] => Role.Expression,
            ["verification", "waivers", "instance"] => Role.InstanceName,
            ["verification", "properties", "id"] => Role.Title,
            ["verification", "properties", not ("description" or "targets")] => Role.Expression,
            _ => Role.Text,
        };

    // YAML makes a mapping of 'guard : production -> target'.
    private static Role InRules(Place place) =>
        (
            place.IsKey
                ? place.Maps[^1].Entries is [(var key, YamlScalar rest)]
                    && Lexer.HasArrow(rest.Text)
                    && key.Text is not ("then" or "else" or "rules")
                : place.Keys[^1] is not ("name" or "description")
        )
            ? Role.Expression
            : Role.Text;

    private static Role InStates(Place place, ImmutableArray<string> keys) =>
        (place.IsKey, keys) switch
        {
            (true, []) => place.Maps[^1]["name"] is YamlScalar ? Role.Text : Role.State,
            (false, [] or ["name"]) => Role.State,
            _ => InRules(place),
        };

    private static Role InPorts(Place place, ImmutableArray<string> keys) =>
        (place.IsKey ? keys.IsEmpty && place.Value is YamlMap && place.Maps[^1]["name"] is not YamlScalar : keys is ["name"])
            ? Role.Port
            : Role.Text;

    private static Role InInstance(Place place, ImmutableArray<string> keys)
    {
        if (keys.IndexOf("schema") is >= 0 and var inline)
            return InHeader(place, keys[(inline + 1)..]);
        return (place.IsKey, keys) switch
        {
            (true, []) => place.Value is YamlMap && !Keys.External.Contains(place.Scalar.Text) ? Role.Instance : Role.Text,
            (true, [.., "connections"]) => Role.PinName,
            (true, ["constants"]) => Role.ImportedConstant,
            (false, ["constants", _]) => Role.Expression,
            (false, ["constants", _, "file"]) => Role.Table,
            (true, [.., "parameters"]) => Role.ParameterName,
            (false, [.., "connections", _]) => Role.Expression,
            (false, [.., "parameters", _]) => Role.ParameterValue,
            (false, [.., "module" or "header"]) => Role.File,
            (false, [.., "as"]) => Role.Instance,
            _ => Role.Text,
        };
    }

    private static Role InHeader(Place place, ImmutableArray<string> keys) =>
        (place.IsKey, keys) switch
        {
            (_, ["ports", .. var rest]) => InPorts(place, rest),
            (true, ["defaults" or "parameters"]) => Role.Parameter,
            (false, ["sources"]) => Role.File,
            _ => Role.Text,
        };

    private static Role InScenario(Place place) =>
        (place.IsKey, place.Keys) switch
        {
            (true, [.., "plant", "constants"]) => Role.ImportedConstant,
            (true, [.., "plant", "connections"]) => Role.PinName,
            (true, [.., "constants"]) => Role.ConstantName,
            (true, [.., "set"]) => Role.InputName,
            (true, _) => Role.Text,
            (_, ["model"] or [.., "plant", "module"]) => Role.File,
            (_, ["tests", "name"]) => Role.Title,
            (_, [.., "constants" or "set" or "connections", _]) => Role.Expression,
            (_, [.., "port"]) => Role.Names,
            (_, [.., "tick" or "expect" or "until" or "within" or "cycles_per_bit" or "bytes"]) => Role.Expression,
            (_, [.., "overshoot" or "band"]) when place.Scalar.Text.EndsWith('%') => Role.Percentage,
            (_, [.., "plant", "every"] or [.., "hold" or "response", _]) => Role.Expression,
            _ => Role.Text,
        };
}
