using System.Numerics;
using GnpsVerify.Harness;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Miters.Rtl;

/// <summary>Flip-flops, or a word of a memory. Bits of <paramref name="PowerUp"/> that are not constant start with any value.</summary>
internal sealed record RtlState(Word Value, Word PowerUp)
{
    public int Node => Value.Bits[0].Node;
}

/// <summary>The RTL in one cycle: what it is given and shows, and the next value of each state, by the node of that state's variable.</summary>
internal sealed record RtlView(IReadOnlyList<Word> Slots, IReadOnlyDictionary<Probe, Word> Shown, IReadOnlyDictionary<int, Word> Next)
{
    /// <summary>For each compared signal, a bit that is set if a simulator may show an x on it.</summary>
    public required IReadOnlyDictionary<Probe, Word> ShowsUnknown { get; init; }

    /// <summary>One such bit for all that the clock edge puts into the flip-flops that are compared at all times.</summary>
    public Word StoresUnknown { get; init; } = Word.False;

    /// <summary>Adds to the circuit a bit for each of the RTL's <see cref="Branches"/>.</summary>
    public required Func<List<Word>> FindBranches { get; init; }
}

/// <summary>A row of flip-flops, or one word of a memory.</summary>
internal readonly record struct Storage(object Owner, int Word = 0);

/// <summary>The observed logic of the RTL as a circuit.</summary>
internal sealed class RtlCircuit
{
    private readonly Dictionary<Storage, RtlState> _values = [];
    private readonly Dictionary<Storage, RtlState> _unknowns = [];
    private readonly Dictionary<RtlMemory, MemoryWords> _poweredUp = [];

    /// <exception cref="ObstacleException">The RTL holds something that cannot be put into a circuit.</exception>
    public RtlCircuit(ObservedLogic logic, Design design, bool followsUnknowns)
    {
        (Logic, Design, FollowsUnknowns) = (logic, design, followsUnknowns);
        Cells = logic.Order.FindAll(cell => cell.Output.Length > 0);
        Memories = logic
            .Order.Where(cell => cell.Memory is not null)
            .GroupBy(cell => cell.Memory!)
            .ToDictionary(ports => ports.Key, MemoryOf);
        Word[] free = [.. design.Slots.Select(slot => Circuit.Variable(slot.Name, slot.Type.Width))];
        RtlCycle InReset(Word reset) => new(this, [.. free.Select((word, slot) => slot == Design.ResetSlot ? reset : word)]);

        // A first cycle finds the states, and whatever cannot be built.
        var resetting = InReset(Word.True);
        if (!followsUnknowns)
            return;
        // Only storage that can come to hold an x gets bits that say so, since each further state slows the solvers.
        var doubtful = resetting
            .Stores.Where(store =>
                !store.IsCompared && _values[store.Place].PowerUp.Value is null && (store.Value.Value is null || !design.HasReset)
            )
            .ToList();
        do
        {
            foreach (var (place, _, _, _) in doubtful)
            {
                var powerUp = _values[place].PowerUp;
                _unknowns[place] = new RtlState(
                    Circuit.Variable($"unknown{_unknowns.Count}", powerUp.Width),
                    new Word([.. powerUp.Bits.Select(bit => (bit.IsConstant ? Word.False : Word.True).Bits[0])])
                );
            }
            var stores = InReset(free[Design.ResetSlot]).Stores;
            doubtful = [.. stores.Where(store => !store.IsCompared && !_unknowns.ContainsKey(store.Place) && store.Unknown.Value != 0)];
        } while (doubtful.Count > 0);
    }

    public Circuit Circuit { get; } = new();
    public ObservedLogic Logic { get; }
    public Design Design { get; }

    /// <summary>The cells that compute something, in their order.</summary>
    public List<NetlistCell> Cells { get; }

    public Dictionary<string, RtlMemory> Memories { get; }

    /// <summary>Beside each value, the circuit also computes which of its bits a simulator may show as x.</summary>
    public bool FollowsUnknowns { get; }

    public IEnumerable<RtlState> States => _values.Values.Concat(_unknowns.Values);

    public bool HasDivider => Logic.Order.Any(cell => cell.Type == "$div");

    /// <summary>The constants by which it multiplies, without a sign. Null for the emitted RTL, whose forms are known.</summary>
    public HashSet<BigInteger>? GivenFactors =>
        field ??= !FollowsUnknowns
            ? null
            :
            [
                .. from cell in Cells
                where cell.Type == "$mul"
                from nets in cell.Inputs.Values
                where Array.TrueForAll(nets, net => net is 0 or 1)
                select new Word([.. nets.Select(level => new Bit(0, level))]).Value!.Value,
            ];

    private Dictionary<int, MemoryPlace> MemoryPlaces =>
        field ??= PlacesIn(_values, isUnknown: false).Concat(PlacesIn(_unknowns, isUnknown: true)).ToDictionary();

    /// <summary>Each cycle claims that it is known, also one of reset, so no state has to say whether its flip-flops hold an x.</summary>
    public bool IsAlwaysCompared(Probe probe) => probe.Condition is null && Design is { ResetCycles: null, Stream: null };

    /// <summary>The flip-flops of this name, if they are observed.</summary>
    public Storage? FlipFlopsNamed(string path) =>
        Logic.Order.Find(cell => cell.IsFlipFlop && cell.Output.SequenceEqual(Logic.Netlist.Signals.GetValueOrDefault(path, [])))
            is { } found
            ? new Storage(found)
            : null;

    /// <summary>The variable for what the storage holds. Null if nothing that is compared depends on it.</summary>
    public Word? ValueOf(Storage? place) => place is null ? null : _values.GetValueOrDefault(place.Value)?.Value;

    /// <summary>The RTL for these values of the design's slots. The <paramref name="state"/> replaces variables, by their nodes.</summary>
    public RtlView View(IReadOnlyList<Word> slots, IReadOnlyDictionary<int, Word>? state = null)
    {
        var cycle = new RtlCycle(this, slots, state);
        var powersUp = Design.HasReset ? Word.False : slots[Design.ResetSlot];
        Word Next(RtlState stored, Word stepped) => Circuit.Choose(powersUp, stored.PowerUp, stepped);
        var flipFlops = cycle.FlipFlops.ToDictionary(store => _values[store.Place].Node, store => Next(_values[store.Place], store.Value));
        foreach (var store in cycle.FlipFlops.Where(store => _unknowns.ContainsKey(store.Place)))
            flipFlops.Add(_unknowns[store.Place].Node, Next(_unknowns[store.Place], store.Unknown));
        var memories = cycle.Memories.ToDictionary(memory => memory.Key, memory => UnlessPoweredUp(memory.Key, powersUp, memory.Value));
        var storesUnknown = Circuit.Any(cycle.FlipFlops.Where(store => store.IsCompared).Select(store => Circuit.NotZero(store.Unknown)));
        return new RtlView(slots, cycle.Shown, new NextState(flipFlops, memories, MemoryPlaces))
        {
            FindBranches = cycle.FindBranches,
            ShowsUnknown = cycle.ShowsUnknown,
            StoresUnknown = Circuit.And(Circuit.Not(powersUp), storesUnknown),
        };
    }

    /// <summary>The variable for what the storage holds. <paramref name="powerUp"/> is given that variable, for the bits that start free.</summary>
    public Word ValueIn(Storage place, int width, Func<Word, Word> powerUp)
    {
        if (!_values.TryGetValue(place, out var state))
        {
            var value = Circuit.Variable($"flipflops{_values.Count}", width);
            _values[place] = state = new RtlState(value, powerUp(value));
        }
        return state.Value;
    }

    public Word UnknownIn(Storage place, int width) => _unknowns.GetValueOrDefault(place)?.Value ?? Word.Of(0, width);

    private RtlMemory MemoryOf(IGrouping<string, NetlistCell> ports)
    {
        MemoryLogic LogicWith(Func<string, int, Word> undefined) =>
            new(Circuit, ports.Key, Logic.Netlist.Memories[ports.Key], [.. ports], undefined);
        return new RtlMemory(ports.Key, LogicWith(Circuit.Undefined), LogicWith(CellUnknowns.All));
    }

    private IEnumerable<(int Node, MemoryPlace Place)> PlacesIn(Dictionary<Storage, RtlState> states, bool isUnknown) =>
        from state in states
        where state.Key.Owner is string
        select (state.Value.Node, new MemoryPlace(Memories[(string)state.Key.Owner], state.Key.Word, isUnknown));

    private MemoryWords UnlessPoweredUp(RtlMemory memory, Word powersUp, MemoryWords written)
    {
        if (powersUp.Equals(Word.False))
            return written;
        Word[] AtPowerUp(Dictionary<Storage, RtlState> states, Word[] words) =>
            [
                .. words.Select(
                    (word, index) => states.GetValueOrDefault(new Storage(memory.Name, index))?.PowerUp ?? Word.Of(0, word.Width)
                ),
            ];
        Word[] Either(Word[] first, Word[] later) => [.. first.Zip(later, (one, other) => Circuit.Choose(powersUp, one, other))];
        var start = _poweredUp.GetOrAdd(memory, () =>
            new MemoryWords(AtPowerUp(_values, written.Values), AtPowerUp(_unknowns, written.Unknowns))
        );
        return powersUp.Equals(Word.True)
            ? start
            : new MemoryWords(Either(start.Values, written.Values), Either(start.Unknowns, written.Unknowns));
    }
}
