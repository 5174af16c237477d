using GnpsVerify.Harness;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Tools;

namespace GnpsVerify.Miters.Rtl;

/// <summary>What the clock edge puts into some storage, and which of those bits may be x.</summary>
internal sealed record Store(Storage Place, Word Value, Word Unknown, bool IsCompared = false);

/// <summary>Computes every observed net of the RTL for one cycle.</summary>
internal sealed class RtlCycle
{
    private readonly RtlCircuit _rtl;
    private readonly Circuit _circuit;
    private readonly ObservedLogic _logic;
    private readonly Dictionary<int, Bit> _values = new() { [0] = Word.False.Bits[0], [1] = Word.True.Bits[0] };
    private readonly Dictionary<int, Bit> _unknowns = new() { [YosysItem.Undefined] = Word.True.Bits[0] };
    private readonly Dictionary<RtlMemory, MemoryWords> _words = [];

    private readonly IReadOnlyDictionary<int, Word>? _state;

    public RtlCycle(RtlCircuit rtl, IReadOnlyList<Word> slots, IReadOnlyDictionary<int, Word>? state = null)
    {
        (_rtl, _circuit, _logic, _state) = (rtl, rtl.Circuit, rtl.Logic, state);
        foreach (var (net, (probe, bit)) in _logic.Given)
        {
            var isInverted = probe.Role == ProbeRole.Reset && !rtl.Design.Root.Clocking.ActiveHigh;
            _values[net] = (isInverted ? _circuit.Not(slots[probe.Index]) : slots[probe.Index]).Bits[bit];
        }
        foreach (var cell in rtl.Cells)
        {
            Set(_values, cell.Output, Output(cell));
            if (rtl.FollowsUnknowns)
                Set(_unknowns, cell.Output, UnknownOutput(cell));
        }
        Shown = _logic.Shown.ToDictionary(pair => pair.Key, pair => Value(pair.Value, $" in '{pair.Key.RtlPath}'"));
        ShowsUnknown = _logic.Shown.ToDictionary(pair => pair.Key, pair => _circuit.NotZero(Unknown(pair.Value)));
        var compared = _logic.Shown.Where(pair => rtl.IsAlwaysCompared(pair.Key)).SelectMany(pair => pair.Value).ToHashSet();
        FlipFlops = [.. rtl.Cells.Where(cell => cell.IsFlipFlop).Select(cell => Stored(cell, cell.Output.All(compared.Contains)))];
        Memories = _words.Keys.Where(memory => !memory.Values.IsReadOnly).ToDictionary(memory => memory, Written);
    }

    public Dictionary<Probe, Word> Shown { get; }
    public Dictionary<Probe, Word> ShowsUnknown { get; }
    public List<Store> FlipFlops { get; }

    /// <summary>What the clock edge leaves in each memory that has a port to write it.</summary>
    public Dictionary<RtlMemory, MemoryWords> Memories { get; }

    /// <summary>The flip-flops and each word of the memories, for a circuit that follows unknown bits.</summary>
    public IEnumerable<Store> Stores =>
        FlipFlops.Concat(
            Memories.SelectMany(memory =>
                memory.Value.Values.Select(
                    (word, index) => new Store(new Storage(memory.Key.Name, index), word, memory.Value.Unknowns[index])
                )
            )
        );

    public List<Word> FindBranches() => new Branches(_circuit, _logic, nets => Value(nets, "")).Find();

    private static void Set(Dictionary<int, Bit> nets, int[] output, Word word)
    {
        foreach (var (net, bit) in output.Zip(word.Bits))
            nets[net] = bit;
    }

    private Word Present(Word variable) => _state?.GetValueOrDefault(variable.Bits[0].Node) ?? variable;

    // Each use of an x is free by itself, since synthesis may settle each in another way.
    private Word Value(int[] nets, string place)
    {
        if (nets.Length == 0)
            return Word.False;
        var free = nets.Contains(YosysItem.Undefined) ? _circuit.Undefined($"an x, a z or an undriven bit{place}", nets.Length) : null;
        return new Word([.. nets.Select((net, index) => net == YosysItem.Undefined ? free!.Bits[index] : _values[net])]);
    }

    private Word Unknown(int[] nets) =>
        nets.Length == 0
            ? Word.False
            : new Word([.. nets.Select(net => _rtl.FollowsUnknowns ? _unknowns.GetValueOrDefault(net) : Bit.Zero)]);

    private Word Port(NetlistCell cell, string name) => Value(cell.Inputs[name], cell.Place);

    private Word UnknownPort(NetlistCell cell, string name) => Unknown(cell.Inputs[name]);

    private Word Output(NetlistCell cell)
    {
        if (cell.IsFlipFlop)
            return UnlessReset(cell, Present(_rtl.ValueIn(new Storage(cell), cell.Output.Length, value => PowerUp(cell, value))), nets =>
                Value(nets, cell.Place)
            );
        if (cell.IsMemoryRead)
            return Read(cell, _rtl.Memories[cell.Memory!]);
        return new CellLogic(_circuit, cell, name => Port(cell, name), _circuit.Undefined).Output();
    }

    private Word UnknownOutput(NetlistCell cell)
    {
        if (cell.IsFlipFlop)
            return UnlessReset(cell, Present(_rtl.UnknownIn(new Storage(cell), cell.Output.Length)), Unknown);
        if (cell.IsMemoryRead)
            return ReadUnknown(cell, _rtl.Memories[cell.Memory!]);
        return new CellUnknowns(_circuit, cell, name => Port(cell, name), name => UnknownPort(cell, name)).Output();
    }

    private Word OrAll(Word unknown, Word isAllUnknown) => _circuit.Or(unknown, isAllUnknown.Resize(unknown.Width, signed: true));

    private Word PowerUp(NetlistCell flipFlop, Word free)
    {
        Bit Initial(int net, int bit) => _logic.Netlist.InitialValues.TryGetValue(net, out var level) ? _values[level] : free.Bits[bit];
        return new Word([.. flipFlop.Output.Select(Initial)]);
    }

    private Store Stored(NetlistCell flipFlop, bool isCompared) =>
        new(
            new Storage(flipFlop),
            UnlessReset(flipFlop, Port(flipFlop, "D"), nets => Value(nets, flipFlop.Place)),
            UnlessReset(flipFlop, UnknownPort(flipFlop, "D"), Unknown),
            isCompared
        );

    private Word UnlessReset(NetlistCell flipFlop, Word otherwise, Func<int[], Word> read)
    {
        if (flipFlop.AsynchronousPort is not { } control)
            return otherwise;
        var isActive = flipFlop.Flag($"{control}_POLARITY") ? Port(flipFlop, control) : _circuit.Not(Port(flipFlop, control));
        return _circuit.Choose(isActive, read(control == "ARST" ? flipFlop.Bits("ARST_VALUE") : flipFlop.Inputs["AD"]), otherwise);
    }

    private Word Read(NetlistCell reader, RtlMemory memory)
    {
        var address = Port(reader, "ADDR");
        if (address.Value is null)
            memory.ReadAt.Add(memory.Values.IndexOf(address));
        return memory.Values.Read(reader, address, WordsOf(memory).Values);
    }

    private Word ReadUnknown(NetlistCell reader, RtlMemory memory) =>
        OrAll(memory.Unknowns.Read(reader, Port(reader, "ADDR"), WordsOf(memory).Unknowns), _circuit.NotZero(UnknownPort(reader, "ADDR")));

    private Word UnknownData(NetlistCell cell, string port) => port == "DATA" ? UnknownPort(cell, port) : Port(cell, port);

    private MemoryWords WordsOf(RtlMemory memory) => _words.GetOrAdd(memory, () => Held(memory));

    private MemoryWords Held(RtlMemory memory)
    {
        if (memory.Values.IsReadOnly)
            return new MemoryWords(memory.Values.Contents(Port), _rtl.FollowsUnknowns ? memory.Unknowns.Contents(UnknownData) : []);
        if (_state is NextState earlier)
            return earlier.WordsOf(memory);
        memory.Variables ??=
        [
            .. memory.Values.Contents(Port).Select((word, index) => _rtl.ValueIn(new Storage(memory.Name, index), word.Width, _ => word)),
        ];
        var unknowns = memory.Variables.Select((word, index) => Present(_rtl.UnknownIn(new Storage(memory.Name, index), word.Width)));
        return new MemoryWords([.. memory.Variables.Select(Present)], _rtl.FollowsUnknowns ? [.. unknowns] : []);
    }

    private MemoryWords Written(RtlMemory memory)
    {
        var values = memory.Values.Written(_words[memory].Values, Port);
        if (!_rtl.FollowsUnknowns)
            return new MemoryWords(values, []);
        Word WritesBlindly(NetlistCell writer) =>
            _circuit.Or(
                _circuit.NotZero(UnknownPort(writer, "EN")),
                _circuit.And(_circuit.NotZero(Port(writer, "EN")), _circuit.NotZero(UnknownPort(writer, "ADDR")))
            );

        var unknowns = memory.Unknowns.Written(_words[memory].Unknowns, UnknownData);
        var isBlind = _circuit.Any(memory.Values.Writers.Select(WritesBlindly));
        return new MemoryWords(values, isBlind.Equals(Word.False) ? unknowns : Array.ConvertAll(unknowns, word => OrAll(word, isBlind)));
    }
}
