using System.Numerics;
using System.Text;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>Writes random models that hardware allows: any encoding and arithmetic, every operator, ports, typed variables, FSMs and imports, in both spellings.</summary>
internal sealed class ModelGenerator
{
    private static readonly string[] AwkwardNames =
    [
        "time",
        "wire",
        "value",
        "state_v0",
        "next_v1",
        "_v",
        "lambda",
        "self",
        "rule1_fires",
        "dut",
        "multiply",
        "v__2",
        "mod",
        "select",
        "bit",
        "enabled",
        "_step",
        "_rest",
    ];

    private readonly SplitMix _random;
    private readonly NumberType _encoding;
    private readonly bool _isExact;
    private readonly int _fraction;
    private readonly List<string> _inputs,
        _registers,
        _readable = [],
        _constants = [];
    private readonly List<string> _outputs;
    private readonly List<string> _conditions = [];

    // Icarus takes long over each divider, root and angle.
    private int _costlyLeft;

    private ModelGenerator(SplitMix random)
    {
        _random = random;
        var width = random.OneIn(3) ? random.Pick([1, 2, 8, 31, 32, 33, 62, 63, 64]) : 1 + random.Below(64);
        _encoding = NumberType.Fixed(
            random.Below(3) > 0,
            width,
            random.OneIn(4) ? 0
                : random.OneIn(8) ? width
                : random.Below(width)
        );
        _isExact = random.OneIn(2);
        _fraction = _isExact && random.OneIn(2) ? random.Below(40) : _encoding.Fraction;
        _costlyLeft = random.Below(4);
        List<string> Names(string prefix, int count) => [.. Enumerable.Range(0, count).Select(index => $"{prefix}{index}")];
        (_inputs, _registers) = (Names("in", random.Below(4)), Names("v", 1 + random.Below(5)));
        _registers.AddRange(AwkwardNames.Where(_ => random.OneIn(20)));
        _outputs = [.. _registers.Where((_, index) => index == 0 || random.OneIn(2))];
        _readable.AddRange([.. _inputs, .. _registers]);
    }

    /// <summary>Returns the path of the root file.</summary>
    public static string Write(ScratchFolder folder, long seed)
    {
        new ModelGenerator(new SplitMix(seed)).Write(folder, "model", depth: 0);
        return folder["model.yaml"];
    }

    /// <summary>A model of about this many rules, with counters, comparisons and products, for measuring.</summary>
    public static string Large(int rules) =>
        $$"""
            constants: {LIMIT: 90}
            cells:
              - contents:
                  - x = 0, v0 = 0
                  - repeat: {var: i, range: [1, {{rules / 4}}], body: ["v${i} = 0"]}
                input: [x]
                output: [v{{rules / 4}}]
            verification: {environment: {x: {range: [-100, 100]} } }
            rules:
              - v0 * 0 + x -> v0
              - repeat:
                  var: i
                  range: [1, {{rules / 4}}]
                  body:
                    - v${i} * 0.25 + v${i-1} * 0.625 -> v${i}
                    - v${i} > LIMIT | -1 -> v${i}
                    - v${i-1} < 0 | 0.5 -> v${i}
                    - x > 3 && v${i} <= 20 | x / 3 -> v${i}

            """;

    /// <summary>Each variable feeds the next by three rules. The <paramref name="variant"/> changes one constant.</summary>
    public static string Chain(int rules, int variant)
    {
        var links = Enumerable
            .Range(0, rules / 3)
            .SelectMany(i =>
                new[]
                {
                    $"v{i} * 0.75 + {(i == 0 ? variant : i % 7 - 3)} -> v{i + 1}",
                    $"v{i} > {i % 11} | v{Math.Max(0, i - 3)} / 4 -> v{i + 1}",
                    $"v{i + 1} < -2 | 1 -> v{i + 1}",
                }
            );
        var variables = Enumerable.Range(0, rules / 3 + 1).Select(i => $"v{i} = 0");
        return $$"""
            module: {zero_reset_mode: true, real_encoding: Q12.12}
            cells: [{contents: [{{string.Join(", ", variables)}}], input: [v0], output: [v{{rules / 3}}]}]
            rules: [{{string.Join(",\n  ", links)}}]
            """;
    }

    /// <summary>Aliases that each use the one before twice. The <paramref name="settings"/> go on after the encoding.</summary>
    public static string Doubling(int levels, string settings = "") =>
        $$"""
            module: {real_encoding: s32{{settings}}}
            aliases: {a0: x + 1, {{string.Join(
                ", ",
                Enumerable.Range(1, levels).Select(level => $"a{level}: a{level - 1} + a{level - 1}")
            )}}}
            cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
            rules: [y * 0 + a{{levels}} -> y]
            """;

    private void Write(ScratchFolder folder, string name, int depth)
    {
        var (tennCell, text) = (_random.OneIn(2), new StringBuilder());
        var ports = _inputs.Concat(_outputs).Where(_ => _random.OneIn(2)).Select(port => (Name: port, Type: AnyType())).ToList();
        var types = _inputs.Concat(_registers).Where(_ => _random.OneIn(4)).ToDictionary(variable => variable, _ => AnyType());
        var portList = Join(
            ports.Select(port =>
                $"{{name: {port.Name}, direction: {(_inputs.Contains(port.Name) ? "input" : "output")}, {(_random.OneIn(2) ? port.Type.Yaml[1..] : $"type: {port.Type}}}")}"
            )
        );
        _readable.AddRange(ports.Select(port => $"top.{port.Name}"));
        text.Append($"module:\n  zero_reset_mode: {_random.OneIn(3)}\n{AnyArithmetic()}");
        text.Append(
            _inputs.Count > 0 && _random.OneIn(4)
                ? $"  enable: {_random.Pick(_inputs)} {_random.Pick(["!=", ">=", "<"])} {Literal(_encoding)}\n"
                : ""
        );
        text.Append($"{(tennCell ? "verilog:\n" : "")}  real_encoding: {(_random.OneIn(2) ? _encoding.Yaml : _encoding)}\n");
        text.Append(
            $"  reset: {{name: {_random.Pick(["rst", "rst_n"])}, active_high: {_random.OneIn(2)}, synchronous: {_random.OneIn(4)}}}\n"
        );
        text.Append($"  {(tennCell ? "ports" : "top_ports")}: [{portList}]\n");
        text.Append($"  types: {{{Join(types.Select(pair => $"{pair.Key}: {(_random.OneIn(2) ? pair.Value.Yaml : pair.Value)}"))}}}\n");
        text.Append(
            $"constants: {{K: {Divisor()}, L: [{Join(Enumerable.Range(0, 1 + _random.Below(12)).Select(_ => Literal(_encoding)))}]}}\n"
        );
        _constants.AddRange(_encoding.Min < 0 || _encoding.Max > 0 ? ["K"] : []);
        var wires = Imports(folder, name, depth, text);
        Aliases(text);
        var states = _encoding.Holds(FixedPoint.Encode(3, _encoding.Fraction)) && _random.OneIn(2) ? 2 + _random.Below(3) : 0;
        var declared = _inputs.Concat(_registers).Concat(wires).Concat(states > 0 ? ["phase"] : []);
        text.Append(
            $"cells:\n  - contents: [{Join(declared.Select(variable => $"{variable} = {Literal(types.GetValueOrDefault(variable, _encoding))}"))}]\n"
        );
        text.Append(
            $"    input: [{Join(_inputs)}]\n    output: [{Join(_outputs.Concat(wires))}]\nrules: {Rules(2 + _random.Below(7), 2, 0)}\n"
        );
        if (states > 0)
        {
            var bodies = Enumerable.Range(0, states).Select(state => $"{{S{state}: {{rules: {Rules(_random.Below(5), 1, states)}}}}}");
            text.Append($"fsm: [{{name: f, variable: phase, initial: S{_random.Below(states)}, states: [{Join(bodies)}]}}]\n");
        }
        folder.Write($"{name}.yaml", text.ToString());
    }

    private List<string> Imports(ScratchFolder folder, string name, int depth, StringBuilder text)
    {
        var children = Enumerable
            .Range(0, depth < 2 && _random.OneIn(2) ? 1 + _random.Below(2) : 0)
            .Select(_ => new ModelGenerator(_random))
            .ToList();
        var wires = new List<string>();
        _readable.AddRange(children.SelectMany((child, index) => child._outputs.Select(output => $"u{index}.{output}")));
        text.Append("imports:\n");
        foreach (var (index, child) in children.Index())
        {
            child.Write(folder, $"{name}_{index}", depth + 1);
            var links = child
                ._inputs.Where(_ => !_random.OneIn(8))
                .Select(input => $"{input}: {(_random.OneIn(8) ? "0" : _random.Pick(_readable))}")
                .ToList();
            if (_random.OneIn(3))
            {
                wires.Add($"shown{index}");
                links.Add($"{child._outputs[0]}: {wires[^1]}");
            }
            text.Append($"  - {{module: {name}_{index}.yaml, as: u{index}, connections: {{{Join(links)}}}}}\n");
            _readable.AddRange(child._inputs.Take(1).Select(input => $"u{index}.{input}"));
        }
        _readable.AddRange(wires);
        return wires;
    }

    private string AnyArithmetic()
    {
        var (rounding, overflow) = (_random.Pick(["down", "toward_zero", "nearest", "nearest_even"]), _random.Pick(["saturate", "wrap"]));
        return _isExact ? $"  arithmetic: {{kind: exact, rounding: {rounding}, overflow: {overflow}, frac_bits: {_fraction}}}\n" : "";
    }

    // The number has no product in it, so that no value comes near the limit of 512 bits.
    private void Aliases(StringBuilder text)
    {
        if (_random.OneIn(2))
            return;
        text.Append($"aliases: {{gap: \"{Number(0)} - {Number(0)}\", far: \"{Guard(1)}\"}}\n");
        _readable.Add("gap");
        _conditions.Add("far");
    }

    private static string Join(IEnumerable<string> items) => string.Join(", ", items);

    private NumberType AnyType() =>
        (_random.OneIn(4) ? _random.Pick([1, 64]) : 1 + _random.Below(40)) is var width && _random.OneIn(2)
            ? NumberType.Logic(_random.OneIn(2), width)
            : NumberType.Fixed(_random.OneIn(2), width, _random.Below(width + 1));

    private string Rules(int count, int depth, int states) =>
        $"[{Join(Enumerable.Range(0, count).Select(_ => depth > 0 && _random.OneIn(5)
        ? $"{{if: \"{Guard(2)}\", then: {Rules(1 + _random.Below(2), depth - 1, states)}, else: {Rules(_random.Below(3), depth - 1, states)}}}"
        : $"\"{(_random.OneIn(3) ? "" : $"{Guard(2)} | ")}{(states > 0 && _random.OneIn(2) ? $"S{_random.Below(states)} -> phase" : Production())}\""))}]";

    private string Production() =>
        _random.Pick(_registers) is var target && _random.OneIn(4) ? $"{target} * 0 + {Constant()} -> {target}"
        : _random.OneIn(12) && !_encoding.Signed ? $"-{Literal(_encoding)} -> {target}"
        : $"{(_random.OneIn(6) ? Constant() : Number(3))} -> {(_inputs.Count > 0 && _random.OneIn(30) ? _inputs[0] : target)}";

    private string Guard(int depth) =>
        (depth == 0 ? 3 : _random.Below(7)) switch
        {
            0 => $"({Guard(depth - 1)} || {Guard(depth - 1)})",
            1 => $"{Guard(depth - 1)} && {Guard(depth - 1)}",
            2 => $"!({Guard(depth - 1)})",
            3 when _conditions.Count > 0 && _random.OneIn(4) => _random.Pick(_conditions),
            _ =>
                $"{Number(_random.Below(3))} {_random.Pick(["<", "<=", ">", ">=", "==", "!="])} {(_random.OneIn(3) ? Number(1) : Constant())}",
        };

    private string Number(int depth)
    {
        string Inner() => Number(depth - 1);
        return (depth == 0 ? -1 : _random.Below(16)) switch
        {
            0 or 1 => $"({Inner()} {_random.Pick(["+", "-"])} {Inner()})",
            2 => $"({Constant()} {_random.Pick(["+", "-"])} {Inner()})",
            3 => $"-({Inner()})",
            4 => $"{Inner()} * {Constant()}",
            5 => $"{Constant()} * ({Inner()})",
            6 => $"{Inner()} / {(_random.OneIn(5) ? "K" : Divisor())}",
            7 => $"({Inner()} * {Number(0)})",
            8 or 9 or 10 => Function(Inner),
            11 when _costlyLeft-- > 0 => Costly(),
            _ => _random.Pick(_readable),
        };
    }

    private string Function(Func<string> inner)
    {
        string Either() => _random.OneIn(2) ? inner() : Constant();
        return _random.Below(9) switch
        {
            0 or 1 => $"{_random.Pick(["abs", "floor", "ceil", "round"])}({inner()})",
            2 => $"{_random.Pick(["min", "max"])}({inner()}, {Either()}{(_random.OneIn(3) ? $", {Either()}" : "")})",
            3 => $"clamp({inner()}, {Either()}, {Either()})",
            4 =>
                $"select({(_conditions.Count > 0 ? _conditions[0] : $"{Number(0)} {_random.Pick(["<", ">=", "!="])} {Either()}")}, {inner()}, {Either()})",
            5 when _encoding.Max > 0 => $"mod({inner()}, {Divisor(positive: true)})",
            6 => $"{_random.Pick(["bitand", "bitor", "bitxor"])}({inner()}, {Either()})",
            7 => _random.OneIn(2) ? $"bit({inner()}, {_random.Pick([0, 1, 2, 7, 63, 100])})" : $"L[{inner()}]",
            _ => $"pow({Number(0)}, {1 + _random.Below(_isExact ? 3 : 8)})",
        };
    }

    private string Costly()
    {
        string Argument() => _random.OneIn(2) ? Number(0) : $"({Number(0)} {_random.Pick(["+", "-", "*"])} {Number(0)})";
        return _random.Below(4) switch
        {
            0 => $"({(_random.OneIn(4) ? Constant() : Argument())} / {Argument()})",
            1 => _random.OneIn(2) ? $"sqrt({Argument()})" : $"hypot({Argument()}, {Number(0)})",
            2 => $"{_random.Pick(["sin", "cos"])}({Argument()})",
            _ => _random.OneIn(2) ? $"atan({Argument()})" : $"atan2({Argument()}, {Number(0)})",
        };
    }

    private string Divisor(bool positive = false)
    {
        for (var attempt = 0; attempt < 100; attempt++)
        {
            var literal = Literal(_encoding, nonZero: true);
            if (!Quantity.Parse(literal)!.Value.Scaled(_fraction).IsZero && !(positive && literal[0] == '-'))
                return literal;
        }
        // The encoding's values are too small for the arithmetic's fraction bits, which takes any constant.
        return "1";
    }

    private string Constant() => _random.OneIn(6) ? _random.Pick(_constants) : Literal(_encoding);

    private string Literal(NumberType type, bool nonZero = false)
    {
        while (true)
        {
            var value =
                _random.Below(5) switch
                {
                    0 => Math.ScaleB(1, _random.Below(type.Width) - type.Fraction),
                    1 => type.Real(type.Wrap((long)_random.Next() >> _random.Below(64))),
                    2 => _random.Pick([0.3, 1.75, 2.125, 0.999, 12345.678]),
                    _ => _random.Below(8),
                } * (type.Signed && _random.OneIn(3) ? -1 : 1);
            if (FixedPoint.TryEncode(value, type) is { } stored && !(nonZero && stored == 0))
                // The shortest digits of a large double are those of another whole number.
                return double.IsInteger(value) ? $"{new BigInteger(value)}" : RealText.Shortest(value);
        }
    }
}
