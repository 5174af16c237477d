using GnpsVerify.Language;
using GnpsVerify.Logic;
using GnpsVerify.Verification.Harnesses;

namespace GnpsVerify.Proof.Rtl;

/// <summary>Flip-flops, or a word of a memory. Bits of <paramref name="PowerUp"/> that are not constant start with any value.</summary>
internal sealed record RtlState(Word Value, Word PowerUp);

/// <summary>The RTL in one cycle: what it shows, and the next value of each state, by the node of that state's variable.</summary>
internal sealed record RtlView(IReadOnlyDictionary<Probe, Word> Shown, IReadOnlyDictionary<int, Word> Next);

/// <summary>The observed logic of the RTL as a circuit.</summary>
internal sealed class RtlCircuit
{
    private readonly ObservedLogic _logic;
    private readonly Design _design;
    private readonly Dictionary<(object Owner, int Word), RtlState> _states = [];

    /// <exception cref="ObstacleException">The RTL holds something that cannot be put into a circuit.</exception>
    public RtlCircuit(ObservedLogic logic, Design design)
    {
        (_logic, _design) = (logic, design);
        // A first view finds the states, and whatever cannot be built.
        View([.. design.Slots.Select(slot => Word.Of(0, slot.Type.Width))]);
    }

    public Circuit Circuit { get; } = new();

    public IEnumerable<RtlState> States => _states.Values;

    public bool HasDivider => _logic.Order.Any(cell => cell.Type == "$div");

    /// <summary>The RTL for these values of the design's slots.</summary>
    public RtlView View(IReadOnlyList<Word> slots) => new Cycle(this, slots).Compute();

    private RtlState State(object owner, int word, int width, Func<Word, Word> powerUp)
    {
        if (!_states.TryGetValue((owner, word), out var state))
        {
            var value = Circuit.Variable($"flipflops{_states.Count}", width);
            _states[(owner, word)] = state = new RtlState(value, powerUp(value));
        }
        return state;
    }

    private sealed class Cycle(RtlCircuit rtl, IReadOnlyList<Word> slots)
    {
        private readonly Circuit _circuit = rtl.Circuit;
        private readonly ObservedLogic _logic = rtl._logic;
        private readonly Dictionary<int, Bit> _values = new() { [0] = Word.False.Bits[0], [1] = Word.True.Bits[0] };
        private readonly Dictionary<string, (MemoryLogic Logic, Word[] Words)> _memories = [];

        public RtlView Compute()
        {
            foreach (var (net, (probe, bit)) in _logic.Given)
            {
                var isInverted = probe.Role == ProbeRole.Reset && !rtl._design.Root.Clocking.ActiveHigh;
                _values[net] = (isInverted ? _circuit.Not(slots[probe.Index]) : slots[probe.Index]).Bits[bit];
            }
            foreach (var cell in _logic.Order.Where(cell => cell.Output.Length > 0))
            {
                foreach (var (net, bit) in cell.Output.Zip(Output(cell).Bits))
                    _values[net] = bit;
            }
            var shown = _logic.Shown.ToDictionary(pair => pair.Key, pair => Value(pair.Value, $" in '{pair.Key.RtlPath}'"));
            return new RtlView(shown, NextStates().ToDictionary(pair => pair.State.Bits[0].Node, pair => pair.Next));
        }

        private IEnumerable<(Word State, Word Next)> NextStates() =>
            _logic
                .Order.Where(cell => cell.IsFlipFlop)
                .Select(cell => (Stored(cell), UnlessReset(cell, Port(cell, "D"))))
                .Concat(
                    _memories
                        .Values.Where(memory => !memory.Logic.IsReadOnly)
                        .SelectMany(memory => memory.Words.Zip(memory.Logic.Written(memory.Words)))
                );

        // Each use of an x is free by itself, since synthesis may settle each in another way.
        private Word Value(int[] nets, string place)
        {
            if (nets.Length == 0)
                return Word.False;
            var free = nets.Contains(NetlistCell.Undefined)
                ? _circuit.Undefined($"an x, a z or an undriven bit{place}", nets.Length)
                : null;
            return new Word([.. nets.Select((net, index) => net == NetlistCell.Undefined ? free!.Bits[index] : _values[net])]);
        }

        private Word Port(NetlistCell cell, string name) => Value(cell.Inputs[name], cell.Place);

        private Word Output(NetlistCell cell)
        {
            if (cell.IsFlipFlop)
                return UnlessReset(cell, Stored(cell));
            if (!cell.IsMemoryRead)
                return new CellLogic(_circuit, cell, name => Port(cell, name)).Output();
            var (memory, words) = Memory(cell.Memory!);
            return memory.Read(cell, words);
        }

        private Word Stored(NetlistCell flipFlop)
        {
            Word PowerUp(Word value) =>
                new([
                    .. flipFlop.Output.Select(
                        (net, bit) => _logic.Netlist.InitialValues.TryGetValue(net, out var level) ? _values[level] : value.Bits[bit]
                    ),
                ]);

            return rtl.State(flipFlop, 0, flipFlop.Output.Length, PowerUp).Value;
        }

        private Word UnlessReset(NetlistCell flipFlop, Word value)
        {
            if (flipFlop.AsynchronousPort is not { } control)
                return value;
            var isActive = flipFlop.Flag($"{control}_POLARITY") ? Port(flipFlop, control) : _circuit.Not(Port(flipFlop, control));
            return _circuit.Choose(
                isActive,
                control == "ARST" ? Value(flipFlop.Bits("ARST_VALUE"), flipFlop.Place) : Port(flipFlop, "AD"),
                value
            );
        }

        private (MemoryLogic Logic, Word[] Words) Memory(string name)
        {
            if (_memories.TryGetValue(name, out var known))
                return known;
            var memory = new MemoryLogic(
                _circuit,
                name,
                _logic.Netlist.Memories[name],
                [.. _logic.Order.Where(cell => cell.Memory == name)],
                Port
            );
            var words = memory.Contents();
            return _memories[name] = (
                memory,
                memory.IsReadOnly ? words : [.. words.Select((word, index) => rtl.State(name, index, word.Width, _ => word).Value)]
            );
        }
    }
}
