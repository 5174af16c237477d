using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>
/// Finds which bits of a system agree, in each state of its control: such as that a stage of the RTL holds a sum of the model's whenever it is
/// full. Random runs suggest that, and the solver then parts whatever one step can part. What is left holds in every reachable state.
/// </summary>
internal sealed class Correspondence(TransitionSystem system, Word question, Solver solver)
{
    private const int MostControlStates = 300;
    private const int MostControlLatches = 100;
    private const int WidestControl = 8;

    // They come first among the bits, so that a class with a constant starts with it.
    private static readonly Word ZeroAndOne = Word.False.Below(Word.True);

    private readonly Circuit _circuit = system.Circuit;
    private readonly List<int> _cone = system.Cone(question);

    /// <summary>A bit that is set in every reachable state. Null if the time ran out.</summary>
    public async Task<Word?> FindAsync(Func<Dictionary<int, long>> draw, Budget budget)
    {
        var runs = new RandomRuns(system, _cone, draw);
        var control = Control(runs);
        Word bits = new([.. ZeroAndOne.Bits, .. runs.Nodes.SelectMany(id => _circuit.Whole(id).Bits)]);
        var classes = Suggested(runs, control, bits);
        var isInitial = IsInitial();
        while (true)
        {
            var invariant = _circuit.Or(isInitial, Invariant(control, classes));
            var (answer, values) = await SeekExceptionAsync(invariant, [control, bits], budget);
            if (answer != Satisfiability.Satisfiable)
                return answer == Satisfiability.Unsatisfiable ? invariant : null;
            var state = values[0];
            var set = bits.Bits.Where((_, place) => !(values[1] >> place).IsEven).ToHashSet();
            var splits = Splits(classes.GetValueOrDefault(state, []), set);
            classes[state] = Parted(classes.GetValueOrDefault(state) ?? AllAlike(bits), set.Contains);
            foreach (var split in splits)
                classes = PartedAt(split, classes);
        }
    }

    // The states at power-up are taken as one, since the control may be in any of its states there.
    private Word IsInitial() => _circuit.All(system.KnownAtStart(_cone).Select(known => _circuit.Equal(known.Bits, known.Start)));

    // The narrow latches that no wide input bears on, and then other narrow ones, as long as they have few states between them.
    private Word Control(RandomRuns runs)
    {
        IEnumerable<int> Sources(int id) => system.LatchOf(id) is { } latch ? latch.Next.Nodes : _circuit[id].Sources;
        var readers = _cone.SelectMany(Sources, (id, source) => (id, source)).ToLookup(edge => edge.source, edge => edge.id);
        var data = Graphs.Reached(_cone.Where(id => _circuit[id] is { Op: Op.Variable, Width: > 1 } && system.LatchOf(id) is null), id =>
            readers[id]
        );
        var narrow = runs
            .Nodes.Where(id => system.LatchOf(id) is not null && _circuit[id].Width <= WidestControl)
            .Select(id => (Word: _circuit.Whole(id), FollowsData: data.Contains(id)))
            .Where(latch => !latch.FollowsData || latch.Word.Width <= WidestControl / 2)
            .OrderBy(latch => latch.FollowsData)
            .ThenBy(latch => latch.Word.Width)
            .Take(MostControlLatches);
        var control = Word.False;
        var states = runs.ValuesOf(control).Select(_ => 0).ToList();
        foreach (var (word, _) in narrow)
        {
            var numbers = new Dictionary<(int, BigInteger), int>();
            var wider = states.Zip(runs.ValuesOf(word), (state, value) => numbers.GetOrAdd((state, value), () => numbers.Count)).ToList();
            if (numbers.Count > MostControlStates)
                continue;
            control = control.Below(word);
            states = wider;
        }
        return control;
    }

    private Dictionary<BigInteger, List<List<Bit>>> Suggested(RandomRuns runs, Word control, Word bits)
    {
        var classes = new Dictionary<BigInteger, List<List<Bit>>>();
        foreach (var (step, states) in runs.ValuesOf(control).Chunk(Lanes.Count).Index())
        {
            foreach (var state in states.Index().GroupBy(lane => lane.Item, lane => 1UL << lane.Index))
            {
                var lanes = state.Aggregate((all, lane) => all | lane);
                classes[state.Key] = Parted(classes.GetValueOrDefault(state.Key) ?? AllAlike(bits), bit => runs.LanesOf(bit, step) & lanes);
            }
        }
        return classes;
    }

    // What the circuit computes follows from the latches, so a class without one says nothing more.
    private List<List<Bit>> Parted<T>(List<List<Bit>> classes, Func<Bit, T> value) =>
        [
            .. classes.SelectMany(bits =>
                bits.TrueForAll(bit => EqualityComparer<T>.Default.Equals(value(bit), value(bits[0])))
                    ? [bits]
                    : bits.GroupBy(value).Select(same => same.ToList()).Where(same => same.Count > 1 && same.Exists(IsLatch))
            ),
        ];

    private static List<List<Bit>> AllAlike(Word bits) => [bits.Bits.ToList()];

    // Of each latch whose own bits were alike and now differ, the lowest bit that does.
    private List<Bit> Splits(List<List<Bit>> classes, HashSet<Bit> set) =>
        [
            .. classes
                .SelectMany(same => same.Where(IsLatch).GroupBy(bit => bit.Node))
                .SelectMany(latch => latch.Where(bit => set.Contains(bit) != set.Contains(latch.First())).Take(1)),
        ];

    // Short runs leave the top bits of a word alike, and the solver would part them again in each state: those of an accumulator one by one.
    private Dictionary<BigInteger, List<List<Bit>>> PartedAt(Bit split, Dictionary<BigInteger, List<List<Bit>>> classes)
    {
        var accumulates = Accumulates(split.Node);
        List<List<Bit>> Apart(List<Bit> same)
        {
            int Place(Bit bit) => same.Count(other => other.Node == bit.Node && other.Index < bit.Index);
            return same[0].IsConstant || !same.Contains(split) ? [same] : Parted([same], bit => accumulates ? Place(bit)
                    : Place(bit) < Place(split) ? 0
                    : 1);
        }
        return classes.ToDictionary(state => state.Key, state => state.Value.SelectMany(Apart).ToList());
    }

    private bool Accumulates(int latch)
    {
        IEnumerable<int> Sources(int id) => _circuit[id].Sources;
        var feeding = Graphs.Reached(system.LatchOf(latch)!.Next.Nodes, Sources);
        return Graphs.Reached(feeding.Where(id => _circuit[id].Op is Op.Add or Op.Sub), Sources).Contains(latch);
    }

    private bool IsLatch(Bit bit) => system.LatchOf(bit.Node) is not null;

    private Word Invariant(Word control, Dictionary<BigInteger, List<List<Bit>>> classes)
    {
        Word Agree(List<List<Bit>> ofState)
        {
            // Of the bits that seem constant, most are only seldom set, and each would take a turn of the solver.
            var pairs = ofState
                .SelectMany(
                    bits => bits.Skip(1).Where(bit => !bits[0].IsConstant || IsLatch(bit)),
                    (bits, bit) => (Bit: bit, Like: bits[0])
                )
                .OrderBy(pair => (pair.Bit.Node, pair.Bit.Index))
                .GroupBy(pair => pair.Bit.Node);
            return _circuit.All(
                pairs.Select(node =>
                    _circuit.Equal(new Word([.. node.Select(pair => pair.Bit)]), new Word([.. node.Select(pair => pair.Like)]))
                )
            );
        }
        return _circuit.Any(
            classes.Select(state => _circuit.And(_circuit.Equal(control, Word.Of(state.Key, control.Width)), Agree(state.Value)))
        );
    }

    /// <summary>Asks for a state that breaks the invariant, and follows one that keeps it.</summary>
    private Task<(Satisfiability Answer, BigInteger[] Values)> SeekExceptionAsync(Word invariant, Word[] wanted, Budget budget)
    {
        var smt = ModelChecker.Unroll(system, system.Cone(question, invariant), steps: 2, fromReset: false, opaqueProducts: true);
        smt.Assert(smt.IsSet(invariant, 0));
        smt.Assert($"(not {smt.IsSet(invariant, 1)})");
        return solver.AskAsync($"{smt}", [.. wanted.Select(word => smt.Term(word, 1))], budget, smt.Logic, asGates: true);
    }
}
