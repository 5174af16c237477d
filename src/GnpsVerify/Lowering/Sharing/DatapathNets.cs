using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>The nets of a datapath: its registers, its control word, and a paragraph for each unit with the selectors before it.</summary>
internal sealed class DatapathNets
{
    // Yosys takes a shorter case for logic, whose form a proof could not match with the model's.
    private const int FewestEntriesOfRom = 8;
    private const int NamedOrigins = 3;

    private readonly Datapath _path;
    private readonly StepControl _step;
    private readonly NamePool _names;
    private readonly List<NetFunction> _functions;
    private readonly LineNets _lines = new();
    private readonly ControlWord _control;
    private List<NetItem> _items = [];

    /// <summary>The tables that it needs are added to the <paramref name="functions"/>.</summary>
    public DatapathNets(Datapath path, StepControl step, NamePool names, List<NetFunction> functions)
    {
        _path = path;
        _step = step;
        _names = names;
        _functions = functions;
        _control = new ControlWord(names);
        NameLines();
        // The inputs of a unit that the schedule shares out may follow any other unit, so those come last.
        var units = path.Units.OrderBy(IsDeclaredAhead).Select(Paragraph).ToList();
        Paragraphs = [Declarations(), .. _control.Paragraphs(step, path.Schedule.Plan.IsPipelined, functions), .. Sampling(), .. units];
    }

    public List<NetParagraph> Paragraphs { get; }

    /// <summary>By the name of each RAM that is read: the address, and the net that is to show the word in the next cycle.</summary>
    public Dictionary<string, (Net Address, Net.Named Word)> ReadPorts { get; } = [];

    public string NameOf(Unit unit) => _lines[unit.Output].Name;

    public Net Result(int place, bool signed = false) => _lines.Of(_path.Results[place], signed);

    private static bool IsDeclaredAhead(Unit unit) => unit is { Resource: not null, Work: not Work.Accumulate };

    private static IEnumerable<Line> RegistersOf(Unit unit) => unit.Keepers.Select(keeper => keeper.Line).Prepend(unit.Last).OfType<Line>();

    private Net.Named Take(string name, int width, bool signed = false) => new(_names.Take(name), NumberType.Fixed(signed, width, 0));

    private void NameLines()
    {
        foreach (var (line, net) in _path.Given)
            _lines[line] = net;
        foreach (var (line, input) in _path.Sampled)
            _lines[line] = Take($"sampled_{input.Name}", input.Width, input.Signed);
        var counts = new Dictionary<string, int>();
        foreach (var unit in _path.Units)
        {
            var kind = UnitLogic.NameOf(unit.Work);
            var number = counts[kind] = counts.GetValueOrDefault(kind) + 1;
            var output = _lines[unit.Output] = Take(unit.Work is Work.Read ? kind : $"{kind}{number}", unit.Output.Width);
            if (unit.Last is { } last)
                _lines[last] = Take($"{output.Name}_last", output.Width);
            foreach (var (place, keeper) in unit.Keepers.Index())
                _lines[keeper.Line] = Take($"{output.Name}_kept{place + 1}", output.Width);
        }
    }

    private NetParagraph Declarations()
    {
        var declared = _path
            .Units.Select(unit => RegistersOf(unit).Concat(IsDeclaredAhead(unit) ? [unit.Output] : []).ToList())
            .Concat(_path.Sampled.Select(sampled => new List<Line> { sampled.Line }))
            .Where(lines => lines.Count > 0)
            .SelectMany(lines => lines.Chunk(4))
            .Select(lines => new NetItem.Declaration([.. lines.Select(line => _lines[line])]))
            .ToList();
        const string Remark =
            "A unit's _last is its output of the cycle before. Its _kept registers hold values that are read later than that.";
        return new NetParagraph(declared.Count == 0 ? null : Remark, [.. declared]);
    }

    private IEnumerable<NetParagraph> Sampling()
    {
        if (!_path.Sampled.IsEmpty)
            yield return new NetParagraph(
                "The inputs, as the first edge of a step found them.",
                [new NetItem.Latched([.. _path.Sampled.Select(sampled => (_lines[sampled.Line], (Net)sampled.Input))], _step.IsIn(0))]
            );
    }

    private NetParagraph Paragraph(Unit unit)
    {
        _items = [];
        var output = _lines[unit.Output];
        var inputs = unit
            .Inputs.Zip(UnitLogic.InputNames(unit))
            .Select(input => Input(input.First, $"{output.Name}_{input.Second}", UnitLogic.TakesSigned(unit.Work)))
            .ToList();
        if (unit.Work is Work.Read read)
            ReadPorts[read.Ram] = (Named($"{output.Name}_address", inputs[0]), output);
        else
            Drive(output, Logic(unit, inputs, output));
        AddRegisters(unit, output);

        var origins = unit.Operations.Select(operation => operation.Origin).Distinct().ToList();
        var remark = $"For {Printable.List(origins.Select(origin => Printable.Shortened(origin.Text, 80)), NamedOrigins)}";
        return new NetParagraph(remark, [.. _items])
        {
            Rule = origins is [var only] ? only.Rule : null,
            IsShared = origins is not [{ Rule: not null }],
        };
    }

    private Net Logic(Unit unit, List<Net> inputs, Net.Named output) =>
        unit.Work switch
        {
            Work.Turn turn => Turn(turn.Body, inputs, output.Name),
            Work.Pick pick => Pick(pick, inputs, output),
            Work.Product when _path.Schedule.Plan.IsPipelined && unit.Resource is not null => UnitLogic.Formula(
                unit.Work,
                Registered(inputs, output.Name),
                output.Width
            ),
            Work.Product => UnitLogic.Formula(
                unit.Work,
                [Named($"{output.Name}_a", inputs[0]), Named($"{output.Name}_b", inputs[1])],
                output.Width
            ),
            _ => UnitLogic.Formula(unit.Work, inputs, output.Width),
        };

    private List<Net> Registered(List<Net> factors, string unit)
    {
        var registers = factors
            .Select((factor, place) => (Register: Take($"{unit}_factor{place + 1}", factor.Width, signed: true), factor))
            .ToList();
        _items.AddRange(registers.Select(pair => new NetItem.Declaration([pair.Register])));
        _items.Add(new NetItem.Latched([.. registers], null));
        return [.. registers.Select(pair => pair.Register)];
    }

    private Net Turn(LoopBody body, List<Net> inputs, string unit)
    {
        var state = body.Turn(inputs[..^1], inputs[^1], (suffix, value) => Named($"{unit}{suffix}", value));
        return new Net.Concatenation([.. state.Reverse()]);
    }

    private Net Pick(Work.Pick pick, List<Net> inputs, Net.Named output)
    {
        var index = (Net.Named)Named($"{output.Name}_index", inputs[0]);
        var words = inputs[1..];
        if (words.Count < FewestEntriesOfRom || !words.TrueForAll(word => word is Net.Literal))
            return Selectors.Tree(words, index, output.Like(0), part => Named($"{output.Name}_part", part));
        ImmutableArray<BigInteger> entries = [.. words.Select(word => ((Net.Literal)word).Value)];
        return Selectors.Table(_names, $"{pick.Name}_at", $"The list {pick.Name}", entries, output.Type, index, _functions);
    }

    private void AddRegisters(Unit unit, Net.Named output)
    {
        if (unit.Last is { } last)
            _items.Add(new NetItem.Latched([(_lines[last], output)], null));
        foreach (var (line, spans) in unit.Keepers)
        {
            var writes = spans is [var only]
                ? _step.IsIn(only.Written)
                : _control.Field($"{_lines[line].Name}_takes", 1, spans.ToDictionary(span => span.Written, _ => BigInteger.One));
            _items.Add(new NetItem.Latched([(_lines[line], output)], writes));
        }
    }

    private Net Input(UnitInput input, string name, bool signed)
    {
        var byCycle = Sources(input, name);
        var sources = byCycle.Values.Distinct().ToList();
        if (sources is [var only])
            return _lines.Of(only, signed);
        var numbers = sources.Index().ToDictionary(source => source.Item, source => (BigInteger)source.Index);
        var from = _control.Field(
            $"{name}_from",
            int.Log2(2 * sources.Count - 1),
            byCycle.ToDictionary(use => use.Key, use => numbers[use.Value])
        );
        return Named(
            name,
            Selectors.Tree(sources.ConvertAll(source => _lines.Of(source, signed)), from, null, part => Named($"{name}_part", part))
        );
    }

    // All constants come from one field of the control word. Where the high bits do not count, an operand is the low bits of a wider one.
    private Dictionary<int, Word> Sources(UnitInput input, string name)
    {
        var variables = input
            .ByCycle.Values.Where(operand => operand.Value is null)
            .Distinct()
            .OrderByDescending(operand => operand.Width)
            .ToList();
        Word Widest(Word operand) =>
            input.Filling == Filling.Any ? variables.First(wider => wider.Slice(0, operand.Width).Equals(operand)) : operand;
        var filled = variables.ToDictionary(operand => operand, operand => input.Filled(Widest(operand), input.Width));
        var constants = input
            .ByCycle.Where(use => use.Value.Value is not null)
            .ToDictionary(use => use.Key, use => input.Filled(use.Value, input.Width));
        var constant =
            constants.Values.Distinct().Count() > 1 ? ConstantField($"{name}_constant", constants) : constants.Values.FirstOrDefault();
        return input.ByCycle.ToDictionary(use => use.Key, use => filled.GetValueOrDefault(use.Value) ?? constant!);
    }

    private Word ConstantField(string name, Dictionary<int, Word> constants)
    {
        var zeros = constants.Values.Min(constant => constant.LowZeros);
        var width = Math.Max(1, constants.Values.Max(constant => constant.Trimmed().Width) - zeros);
        var net = _control.Field(name, width, constants.ToDictionary(use => use.Key, use => use.Value.Slice(zeros, width).Value!.Value));
        return _lines.WordOf(net).Window(-zeros, constants.Values.First().Width, signed: true);
    }

    private Net Named(string name, Net value)
    {
        if (value is Net.Named)
            return value;
        var wire = Take(name, value.Width, value.Signed);
        Drive(wire, value);
        return wire;
    }

    private void Drive(Net.Named net, Net value) => _items.Add(new NetItem.Wire(net, value));
}
