using System.Text;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>Writes random models that hardware allows: any encoding, ports, typed variables, FSMs and imports, in both spellings.</summary>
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
    ];

    private readonly SplitMix _random;
    private readonly NumberType _encoding;
    private readonly List<string> _inputs,
        _registers,
        _readable = [],
        _constants = [];
    private readonly List<string> _outputs;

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

    private void Write(ScratchFolder folder, string name, int depth)
    {
        var (tennCell, text) = (_random.OneIn(2), new StringBuilder());
        var ports = _inputs.Concat(_outputs).Where(_ => _random.OneIn(2)).Select(port => (Name: port, Type: AnyType())).ToList();
        var types = _inputs.Concat(_registers).Where(_ => tennCell && _random.OneIn(4)).ToDictionary(variable => variable, _ => AnyType());
        var portList = Join(
            ports.Select(port =>
                $"{{name: {port.Name}, direction: {(_inputs.Contains(port.Name) ? "input" : "output")}, {port.Type.Yaml[1..]}"
            )
        );
        _readable.AddRange(ports.Select(port => $"top.{port.Name}"));
        text.Append($"module:\n  zero_reset_mode: {_random.OneIn(3)}\n{(tennCell ? "verilog:\n" : "")}  real_encoding: {_encoding.Yaml}\n");
        text.Append(
            $"  reset: {{name: {_random.Pick(["rst", "rst_n"])}, active_high: {_random.OneIn(2)}, synchronous: {_random.OneIn(4)}}}\n"
        );
        text.Append(
            tennCell
                ? $"  ports: [{portList}]\n  types: {{{Join(types.Select(pair => $"{pair.Key}: {pair.Value.Yaml}"))}}}\n"
                : $"  top_ports: [{portList}]\n"
        );
        text.Append($"constants: {{K: {Literal(_encoding, nonZero: true)}}}\n");
        _constants.AddRange(_encoding.Min < 0 || _encoding.Max > 0 ? ["K"] : []);
        var wires = Imports(folder, name, depth, text);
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
            _ =>
                $"{Number(_random.Below(3))} {_random.Pick(["<", "<=", ">", ">=", "==", "!="])} {(_random.OneIn(3) ? Number(1) : Constant())}",
        };

    private string Number(int depth) =>
        (depth == 0 ? 9 : _random.Below(10)) switch
        {
            0 or 1 => $"({Number(depth - 1)} {_random.Pick(["+", "-"])} {Number(depth - 1)})",
            2 => $"({Constant()} {_random.Pick(["+", "-"])} {Number(depth - 1)})",
            3 => $"-({Number(depth - 1)})",
            4 => $"{Number(depth - 1)} * {Constant()}",
            5 => $"{Constant()} * ({Number(depth - 1)})",
            6 => $"{Number(depth - 1)} / {(_random.OneIn(5) ? "K" : Literal(_encoding, nonZero: true))}",
            _ => _random.Pick(_readable),
        };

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
                return RealText.Shortest(value + 0.0);
        }
    }
}
