using System.Numerics;
using System.Text;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>Writes random models that hardware allows: any encoding and arithmetic, every operator, ports, arrays, typed variables and aliases, FSMs and imports, in both spellings.</summary>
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
        "sum",
        "bits",
        "d_words",
    ];

    private readonly SplitMix _random;
    private readonly Scheduled _scheduled;
    private readonly NumberType _encoding;
    private readonly bool _isExact;
    private readonly int _fraction;
    private readonly List<string> _inputs,
        _registers,
        _readable = [],
        _constants = [];
    private readonly List<string> _outputs;
    private readonly List<string> _conditions = [];

    // The aliases that are outputs.
    private readonly List<string> _shown = [];

    // Those of the array d, and of the array of inputs p. Either is 0 if there is none.
    private readonly int _elements,
        _inputElements;

    // The ports of its stream.
    private string[] _handshake = [];

    // A variable index may not stand in what a rule with '->' produces.
    private bool _mayIndex;

    // Icarus takes long over each divider, root and angle.
    private int _costlyLeft;

    private ModelGenerator(SplitMix random, Scheduled scheduled)
    {
        _random = random;
        _scheduled = scheduled;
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
        _elements =
            random.OneIn(2) ? 0
            : random.OneIn(10) ? 70
            : 1 + random.Below(9);
        _inputElements = random.OneIn(4) ? 1 + random.Below(3) : 0;
        _readable.AddRange(Enumerable.Range(0, Math.Min(2, _elements)).Select(_ => $"d[{random.Below(_elements)}]"));
        _readable.AddRange(Enumerable.Range(0, _inputElements).Select(index => $"p_{index}"));
    }

    /// <summary>Returns the path of the root file.</summary>
    public static string Write(ScratchFolder folder, long seed, Scheduled scheduled = Scheduled.Nothing)
    {
        var random = new SplitMix(seed);
        new ModelGenerator(random, scheduled).Write(folder, "model", depth: 0);
        if (scheduled != Scheduled.Nothing)
            RandomSchedule.Settle(folder["model.yaml"], random);
        return folder["model.yaml"];
    }

    private IEnumerable<(string Name, int Length)> Arrays =>
        new[] { (Name: "d", Length: _elements), (Name: "p", Length: _inputElements) }.Where(array => array.Length > 0);

    private void Write(ScratchFolder folder, string name, int depth)
    {
        var (tennCell, text) = (_random.OneIn(2), new StringBuilder());
        var ports = _inputs.Concat(_outputs).Where(_ => _random.OneIn(2)).Select(port => (Name: port, Type: AnyType())).ToList();
        var types = _inputs
            .Concat(_registers)
            .Concat(Arrays.Select(array => array.Name))
            .Where(_ => _random.OneIn(4))
            .ToDictionary(variable => variable, _ => AnyType());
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
        var schedule = _scheduled is Scheduled.Nothing or Scheduled.Imports
            ? null
            : new RandomSchedule(_random, _scheduled == Scheduled.Stream);
        text.Append(schedule?.Settings(when: $"{_random.Pick(_registers)} >= {Literal(_encoding)}"));
        _handshake = schedule?.Handshake ?? [];
        text.Append($"{(tennCell ? "verilog:\n" : "")}  real_encoding: {(_random.OneIn(2) ? _encoding.Yaml : _encoding)}\n");
        var reset = depth == 0 && _random.OneIn(5) ? "kind: none" : $"name: {_random.Pick(["rst", "rst_n"])}";
        text.Append($"  reset: {{{reset}, active_high: {_random.OneIn(2)}, synchronous: {_random.OneIn(4)}}}\n");
        text.Append($"  {(tennCell ? "ports" : "top_ports")}: [{portList}]\n");
        var ram = schedule?.UsesRam == true ? new RandomRam(_random) : null;
        foreach (var array in ram?.Arrays ?? [])
            types[array.Name] = NumberType.Fixed(_random.OneIn(2), 8 + _random.Below(20), _random.Below(8));
        var body = new StringBuilder(Constants(folder, name));
        var wires = Imports(folder, name, depth, body);
        var typedAliases = Aliases(body).Where(_ => _random.OneIn(2)).ToDictionary(alias => alias, _ => AnyType());
        text.Append($"  types: {{{Join(types.Concat(typedAliases).Select(pair => $"{pair.Key}: {Entry(pair.Value)}"))}}}\n{body}");
        var states = _encoding.Holds(FixedPoint.Encode(3, _encoding.Fraction)) && _random.OneIn(2) ? 2 + _random.Below(3) : 0;
        var declared = _inputs.Concat(_registers).Concat(wires).Concat(states > 0 ? ["phase"] : []);
        string Initial(string variable) => Literal(types.GetValueOrDefault(variable, _encoding));
        var arrays = Arrays
            .Concat(ram?.Arrays ?? [])
            .Select(array =>
                $"\"{array.Name}[{array.Length}] = {(_random.OneIn(2) ? Initial(array.Name) : List(array.Length, () => Initial(array.Name)))}\""
            );
        text.Append($"cells:\n  - contents: [{Join(declared.Select(variable => $"{variable} = {Initial(variable)}").Concat(arrays))}]\n");
        text.Append($"    input: [{Join(_inputs.Concat(_inputElements > 0 ? ["p"] : []))}]\n");
        text.Append(
            $"    output: [{Join([.. _outputs, .. wires, .. _shown, .. _elements > 0 && _random.OneIn(3) ? ["d"] : Array.Empty<string>()])}]\n"
        );
        var ofRam = ram?.Rules(_registers[0], () => Guard(1), () => Number(1), () => Number(0)) ?? [];
        text.Append($"rules: [{Join(ofRam.Select(rule => $"\"{rule}\"").Prepend(Rules(2 + _random.Below(7), 2, 0)[1..^1]))}]\n");
        if (states > 0)
        {
            var bodies = Enumerable.Range(0, states).Select(state => $"{{S{state}: {{rules: {Rules(_random.Below(5), 1, states)}}}}}");
            text.Append($"fsm: [{{name: f, variable: phase, initial: S{_random.Below(states)}, states: [{Join(bodies)}]}}]\n");
        }
        folder.Write($"{name}.yaml", text.ToString());
    }

    private string Constants(ScratchFolder folder, string name)
    {
        _constants.Add("K");
        var columns = 2 + _random.Below(3);
        var rows = Enumerable.Range(0, 2 + _random.Below(2)).Select(_ => List(columns, () => Literal(_encoding))).ToList();
        folder.Write($"{name}.csv", string.Concat(rows.Select(row => $"{row[1..^1].Replace(" ", "")}\n")));
        var table = _random.OneIn(2) ? $"[{Join(rows)}]" : $"{{file: {name}.csv}}";
        return $"constants: {{K: {Divisor()}, L: {List(1 + _random.Below(12), () => Literal(_encoding))}, W: {table}}}\n";
    }

    private static string List(int length, Func<string> entry) => $"[{Join(Enumerable.Range(0, length).Select(_ => entry()))}]";

    private string Entry(NumberType type)
    {
        string[] modes = [$"rounding: {AnyRounding()}", $"overflow: {AnyOverflow()}"];
        return _isExact && _random.OneIn(2) ? $"{{{Join(modes.Where(_ => !_random.OneIn(3)).Prepend($"type: {type}"))}}}"
            : _random.OneIn(2) ? type.Yaml
            : $"{type}";
    }

    private List<string> Imports(ScratchFolder folder, string name, int depth, StringBuilder text)
    {
        var hasSlowImport = _scheduled == Scheduled.Imports;
        var children = Enumerable
            .Range(0, hasSlowImport || (depth < 2 && _random.OneIn(2)) ? 1 + _random.Below(2) : 0)
            .Select(index => new ModelGenerator(_random, hasSlowImport && index == 0 ? Scheduled.Stream : Scheduled.Nothing))
            .ToList();
        var wires = new List<string>();
        _readable.AddRange(children.SelectMany((child, index) => child._outputs.Select(output => $"u{index}.{output}")));
        text.Append("imports:\n");
        foreach (var (index, child) in children.Index())
        {
            // A schedule of many modules has long steps, which are slow to simulate.
            child.Write(folder, $"{name}_{index}", depth + (_scheduled is Scheduled.Nothing or Scheduled.Imports ? 1 : 2));
            var links = child
                ._inputs.Where(_ => !_random.OneIn(8))
                .Concat(Enumerable.Range(0, child._inputElements).Select(element => $"p_{element}"))
                .Concat(child._handshake.Intersect(RandomSchedule.Inputs))
                .Select(input => $"{input}: \"{(_random.OneIn(8) ? "0" : _random.Pick(_readable))}\"")
                .ToList();
            if (_random.OneIn(3))
            {
                wires.Add($"shown{index}");
                links.Add($"{child._outputs[0]}: {wires[^1]}");
            }
            void Import(string instance, IEnumerable<string> connections) =>
                text.Append(
                    $"  - {{module: {name}_{index}.yaml, as: {instance}, constants: {{{(_random.OneIn(2) ? $"K: {child.Divisor()}" : "")}}}, connections: {{{Join(connections)}}}}}\n"
                );
            Import($"u{index}", links);
            if (_random.OneIn(5))
            {
                Import($"twin{index}", links.Where(link => !link.Contains("shown")));
                _readable.Add($"twin{index}.{child._outputs[0]}");
            }
            // Only later imports may read these, or they could form a loop.
            _readable.AddRange(child._shown.Concat(child._handshake.Except(RandomSchedule.Inputs)).Select(output => $"u{index}.{output}"));
            _readable.AddRange(child._inputs.Take(1).Select(input => $"u{index}.{input}"));
        }
        _readable.AddRange(wires);
        return wires;
    }

    private string AnyRounding() => _random.Pick(["down", "toward_zero", "nearest", "nearest_even"]);

    private string AnyOverflow() => _random.Pick(["saturate", "wrap"]);

    private string AnyArithmetic() =>
        _isExact ? $"  arithmetic: {{kind: exact, rounding: {AnyRounding()}, overflow: {AnyOverflow()}, frac_bits: {_fraction}}}\n" : "";

    // Returns those that may have a type. What rules read has no product in it, so that no value comes near the limit of 512 bits.
    private List<string> Aliases(StringBuilder text)
    {
        if (_random.OneIn(2))
            return [];
        text.Append($"aliases:\n  gap: \"{Number(0)} - {Number(0)}\"\n  far: \"{Guard(1)}\"\n");
        _readable.Add("gap");
        _conditions.Add("far");
        text.Append($"  peek: \"{Indexing(() => Number(2))}\"\n");
        _shown.AddRange(new List<string> { "gap", "far", "peek" }.Where(_ => _random.OneIn(2)));
        return [.. _shown.Union(_isExact ? ["gap"] : [])];
    }

    private string Indexing(Func<string> expression)
    {
        _mayIndex = true;
        var text = expression();
        _mayIndex = false;
        return text;
    }

    private static string Join(IEnumerable<string> items) => string.Join(", ", items);

    private NumberType AnyType() =>
        (_random.OneIn(4) ? _random.Pick([1, 64]) : 1 + _random.Below(40)) is var width && _random.OneIn(2)
            ? NumberType.Logic(_random.OneIn(2), width)
            : NumberType.Fixed(_random.OneIn(2), width, _random.Below(width + 1));

    private string Rules(int count, int depth, int states)
    {
        string Condition() => Indexing(() => Guard(2));
        string Item() =>
            depth > 0 && _random.OneIn(5)
                ? $"{{if: \"{Condition()}\", then: {Rules(1 + _random.Below(2), depth - 1, states)}, else: {Rules(_random.Below(3), depth - 1, states)}}}"
                : $"\"{(_random.OneIn(3) ? "" : $"{Condition()} | ")}{Effect(states)}\"";
        return List(count, Item);
    }

    private string Effect(int states)
    {
        if (states > 0 && _random.OneIn(2))
            return $"S{_random.Below(states)} {_random.Pick(["->", "=>"])} phase";
        var target =
            _elements == 0 || _random.OneIn(2)
                ? _random.Pick(_registers)
                : $"d[{(_random.OneIn(4) ? $"{_random.Below(_elements)}" : Index())}]";
        return _random.OneIn(2) ? $"{Indexing(() => Number(3))} => {target}" : Production(target);
    }

    // It is never constant, since a constant one must lie inside.
    private string Index() =>
        _random.OneIn(2) || !_encoding.Holds(FixedPoint.Encode(4, _encoding.Fraction))
            ? Number(0)
            : $"mod({Number(0)}, {2 + _random.Below(3)})";

    private string Production(string target) =>
        !target.Contains('[') && _random.OneIn(4) ? $"{target} * 0 + {Constant()} -> {target}"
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
        return (depth == 0 ? -1 : _random.Below(20)) switch
        {
            0 or 1 => $"({Inner()} {_random.Pick(["+", "-"])} {Inner()})",
            2 => $"({Constant()} {_random.Pick(["+", "-"])} {Inner()})",
            3 => _encoding.Signed || _random.OneIn(2) ? $"-({Inner()})" : $"({Inner()} + -{Literal(_encoding)})",
            4 => $"{Inner()} * {Constant()}",
            5 => $"{Constant()} * ({Inner()})",
            6 => $"{Inner()} / {(_random.OneIn(5) ? "K" : Divisor())}",
            7 => $"({Inner()} * {Number(0)})",
            8 or 9 or 10 => Function(Inner),
            11 when _costlyLeft-- > 0 => Costly(),
            12 when _mayIndex && Arrays.Any() => $"{_random.Pick([.. Arrays]).Name}[{Index()}]",
            13 => Field(Inner()),
            14 => _random.OneIn(2) ? Sum() : Entry(),
            _ => _random.Pick(_readable),
        };
    }

    // With no variable in it, it would fold with the constants beside it into one that may not fit.
    private string Entry()
    {
        var row = _random.OneIn(3) ? "1" : Index();
        return $"W[{row}][{(_random.OneIn(3) && row != "1" ? "0" : Index())}]";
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

    private string Field(string value)
    {
        var count = _random.Pick([0, 1, 2, 3, 7, 31, 63, 64, 100]);
        return _random.Pick([
            $"shr({value}, {count})",
            $"signed({value}, {count + 1})",
            $"bits({value}, {count + _random.Below(9)}, {count})",
        ]);
    }

    private string Sum() =>
        _elements > 0 && _random.OneIn(2)
            ? $"sum(i, {_random.Below(2)}, {_elements - 1}, d[i] * W[1][mod(i, 2)])"
            : $"sum(i, 0, 1, W[i][0] * {Number(0)})";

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
