using GnpsVerify.Netlist;

namespace GnpsVerify.Miters.Rtl;

/// <summary>
/// Finds the branches of the RTL in one cycle: each way that a selector or a comparison can go. A branch counts as taken only where
/// the branches around it let its result through. <paramref name="value"/> gives what some nets hold in that cycle.
/// </summary>
internal sealed class Branches(Circuit circuit, ObservedLogic logic, Func<int[], Word> value)
{
    private static readonly HashSet<string> Comparisons =
    [
        .. "$eq $ne $eqx $nex $lt $le $gt $ge $reduce_and $reduce_or $reduce_bool $logic_not $logic_and $logic_or".Split(' '),
    ];

    // For each net, the conditions under which it matters.
    private readonly Dictionary<int, HashSet<Word>> _uses = [];

    /// <summary>A bit for each branch, which is set if it is taken. They come in the same order in every cycle.</summary>
    public List<Word> Find()
    {
        Use(logic.Shown.Values.SelectMany(nets => nets), Word.True);
        foreach (var cell in logic.Order.Where(cell => cell.IsFlipFlop))
            Use(cell.Inputs["D"], cell.AsynchronousPort is { } port ? Is(cell.Inputs[port], !cell.Flag($"{port}_POLARITY")) : Word.True);
        foreach (var cell in logic.Order.Where(cell => cell.IsMemoryWrite))
        {
            Use(cell.Inputs["EN"], Word.True);
            Use([.. cell.Inputs["ADDR"], .. cell.Inputs["DATA"]], Is(cell.Inputs["EN"], true));
        }

        var branches = new List<Word>();
        foreach (var cell in Enumerable.Reverse(logic.Order).Where(cell => !cell.IsFlipFlop && cell.Output.Length > 0))
        {
            var matters = circuit.Any(cell.Output.SelectMany(net => _uses.GetValueOrDefault(net, [])).Distinct());
            foreach (var (nets, passes) in Paths(cell))
                Use(nets, circuit.And(matters, passes));
            branches.AddRange(Ways(cell).Select(way => circuit.And(matters, way)));
        }
        return branches;
    }

    private Word Is(int[] nets, bool isTrue) => isTrue ? circuit.NotZero(value(nets)) : circuit.Not(circuit.NotZero(value(nets)));

    private void Use(IEnumerable<int> nets, Word condition)
    {
        foreach (var net in nets)
        {
            _uses.TryAdd(net, []);
            _uses[net].Add(condition);
        }
    }

    private IEnumerable<Word> Ways(NetlistCell cell) =>
        cell.Type is "$mux" or "$pmux" ? cell.Inputs["S"].Select(item => Is([item], true)).Append(Is(cell.Inputs["S"], false))
        : Comparisons.Contains(cell.Type) ? [Is(cell.Output, true), Is(cell.Output, false)]
        : [];

    /// <summary>The cell's inputs, each with the condition under which it reaches the output.</summary>
    private IEnumerable<(int[] Nets, Word Passes)> Paths(NetlistCell cell)
    {
        var inputs = cell.Inputs;
        return cell.Type switch
        {
            "$mux" or "$pmux" =>
            [
                (inputs["S"], Word.True),
                (inputs["A"], Is(inputs["S"], false)),
                .. inputs["B"].Chunk(cell.Output.Length).Zip(inputs["S"], (nets, item) => (nets, Is([item], true))),
            ],
            "$logic_and" => [(inputs["A"], Is(inputs["B"], true)), (inputs["B"], Is(inputs["A"], true))],
            "$logic_or" => [(inputs["A"], Is(inputs["B"], false)), (inputs["B"], Is(inputs["A"], false))],
            _ => inputs.Values.Select(nets => (nets, Word.True)),
        };
    }
}
