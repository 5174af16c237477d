using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// The model as a transition system whose step k is row k of a trace: the registers after step k, beside the inputs that
/// led there. The variables of <see cref="Inputs"/> in step k are those of row k + 1.
/// </summary>
internal sealed class ModelSystem
{
    private readonly Design _design;
    private readonly Circuit _circuit = new();
    private readonly ModelCircuit _row;
    private readonly Word[] _slots;
    private readonly List<Word> _rowSlots = [];

    public ModelSystem(Design design, bool byReciprocal = false)
    {
        (_design, System) = (design, new TransitionSystem(_circuit));
        _slots =
        [
            .. design.Slots.Select(slot =>
                slot.Kind switch
                {
                    SlotKind.Register => System.Add($"state.{slot.Name}", ModelCircuit.Initial(slot)).Value,
                    SlotKind.Input or SlotKind.ExternalOutput => _circuit.Variable(slot.Name, slot.Type.Width),
                    _ => Word.Of(0, slot.Type.Width),
                }
            ),
        ];
        Step = new ModelCircuit(_circuit, design, _slots, byReciprocal);
        System.Assumption = Step.InEnvironment;
        foreach (var update in design.RegisterUpdates)
            System.LatchOf(_slots[update.Slot.Index].Bits[0].Node)!.Next = Step.Next(update);
        foreach (var slot in design.Slots)
            _rowSlots.Add(WordOnRow(slot));
        _row = new ModelCircuit(_circuit, design, _rowSlots);
    }

    public TransitionSystem System { get; }

    public ModelCircuit Step { get; }

    /// <summary>Of the last monitor with a trigger or a window: set while it waits on a row that does not answer, and for how many rows it has.</summary>
    public (Word IsWaiting, Word Age)? Timer { get; private set; }

    public IEnumerable<Word> Inputs => _design.Inputs.Select(input => _slots[input.Index]);

    public IEnumerable<Word> Registers => _design.Registers.Select(register => _slots[register.Index]);

    private Word IsFirstRow => field ??= Latched("first_row", Word.True, _ => Word.False);

    /// <summary>The design's registers that are among these nodes, each with its word.</summary>
    public IEnumerable<(Slot Slot, Word Word)> RegistersIn(IEnumerable<int> cone)
    {
        var nodes = cone.ToHashSet();
        return _design.Registers.Zip(Registers).Where(register => nodes.Contains(register.Second.Bits[0].Node));
    }

    /// <summary>The slots of a row, beside its registers, that <c>prev</c> hands on to the next row and that are among these nodes.</summary>
    public IEnumerable<(Slot Slot, Word Word)> HandedOnIn(IEnumerable<int> cone)
    {
        var nodes = cone.ToHashSet();
        return _design
            .Remembered.Select(slot => (Slot: slot.Source!, Word: _rowSlots[slot.Source!.Index]))
            .Where(source => source.Slot.Kind != SlotKind.Register && source.Slot.Present.Kind != SlotKind.ExternalOutput)
            .Where(source => nodes.Contains(source.Word.Bits[0].Node));
    }

    /// <summary>A term over a row's slots, on the present row.</summary>
    public Word OnRow(Term term) => _row.Value(term);

    /// <summary>A bit that is set on a row where the property fails, or where a cover is reached.</summary>
    public Word Monitor(Property property)
    {
        var (holds, name) = (_row.Value(property.Condition.Term), $"monitor.{property.Id}");
        var (counts, isFirst) = Counting(property);
        return property switch
        {
            { Kind: PropertyKind.Always } => _circuit.And(counts, _circuit.Not(holds)),
            { Kind: PropertyKind.Cover } => _circuit.And(counts, holds),
            { Kind: PropertyKind.Eventually, Latest: null } => LoopWithout(name, property, holds, counts),
            { Trigger: null } => Obligation(name, property, isFirst, holds),
            _ => Obligation(
                name,
                property,
                _circuit.All([counts, _row.Value(property.Trigger.Term), _circuit.Variable($"{name}.pick", 1)]),
                holds
            ),
        };
    }

    /// <summary>A bit that is set on a row where a value in one of the property's conditions does not fit.</summary>
    public Word Overflows(Property property, ScopedExpr condition) =>
        _circuit.And(Counting(property).Counts, _row.OverflowIn(condition.Term));

    /// <summary>A bit that is set on a row where the property's trigger holds.</summary>
    public Word Triggers(Property property) => _circuit.And(Counting(property).Counts, _row.Value(property.Trigger!.Term));

    private Word WordOnRow(Slot slot) =>
        slot.Kind switch
        {
            SlotKind.Input => Last(slot, () => _slots[slot.Index]),
            SlotKind.ExternalOutput => _circuit.Variable($"after.{slot.Name}", slot.Type.Width),
            SlotKind.Passed => Last(slot, () => Step.Value(_design.Passed.First(passed => passed.Slot == slot).Value)),
            SlotKind.Previous => Remembering(slot, _rowSlots[slot.Source!.Index]),
            _ => _slots[slot.Index],
        };

    // An external's output on row 0 is no constant, so a latch cannot start with it.
    private Word Remembering(Slot slot, Word source) =>
        slot.Present.Kind == SlotKind.ExternalOutput
            ? _circuit.Choose(IsFirstRow, source, Last(slot, () => source))
            : Last(slot, () => source);

    private Word Last(Slot slot, Func<Word> value) => Latched($"last.{slot.Name}", ModelCircuit.Initial(slot), _ => value());

    // Whether the row is from_step or later, and whether it is from_step itself.
    private (Word Counts, Word IsFirst) Counting(Property property)
    {
        var width = (int)long.Log2(property.FromStep + 1) + 1;
        var first = Word.Of(property.FromStep, width);
        var row = Latched($"monitor.{property.Id}.row", Word.Of(0, width), count => CountUpTo(count, property.FromStep + 1));
        return (property.FromStep == 0 ? Word.True : _circuit.Not(_circuit.Less(row, first, signed: false)), _circuit.Equal(row, first));
    }

    // Follows one trigger. The solver chooses which, so all are covered.
    private Word Obligation(string name, Property property, Word starts, Word holds)
    {
        var last = property.Latest ?? property.Earliest;
        var width = int.Log2(last + 1) + 1;
        var (armed, elapsed) = (System.Add($"{name}.armed", Word.False), System.Add($"{name}.age", Word.Of(0, width)));
        var (live, age) = (_circuit.Or(armed.Value, starts), _circuit.Choose(armed.Value, elapsed.Value, Word.Of(0, width)));
        Word Reached(int steps) => _circuit.And(live, _circuit.Not(_circuit.Less(age, Word.Of(steps, width), signed: false)));
        var met = _circuit.And(Reached(property.Earliest), holds);
        (armed.Next, elapsed.Next) = (
            property.Kind == PropertyKind.Persistence ? live : _circuit.And(live, _circuit.Not(met)),
            CountUpTo(age, last)
        );
        Timer = (_circuit.And(armed.Value, _circuit.Not(met)), elapsed.Value);
        return _circuit.And(Reached(last), _circuit.Not(met));
    }

    // A run can avoid the condition for ever exactly if it can return to a state without having met it.
    // What prev will show on the next row is a part of that state.
    private Word LoopWithout(string name, Property property, Word holds, Word counts)
    {
        var met = _circuit.And(counts, holds);
        var seen = Latched($"{name}.seen", Word.False, before => _circuit.Or(before, met));
        var saved = Latched($"{name}.saved", Word.False, before =>
            _circuit.Or(before, _circuit.And(counts, _circuit.Variable($"{name}.save", 1)))
        );
        var state = Registers.Union(_design.RememberedFor(property).Select(slot => _rowSlots[slot.Source!.Index]));
        var same = state.Select(
            (word, number) =>
                _circuit.Equal(word, Latched($"{name}.copy{number}", Word.Of(0, word.Width), copy => _circuit.Choose(saved, copy, word)))
        );
        return _circuit.All([saved, _circuit.Not(_circuit.Or(seen, met)), .. same]);
    }

    private Word CountUpTo(Word count, long most) =>
        _circuit.Choose(
            _circuit.Less(count, Word.Of(most, count.Width), signed: false),
            _circuit.Apply(Op.Add, count, Word.Of(1, count.Width)),
            count
        );

    private Word Latched(string name, Word initial, Func<Word, Word> next)
    {
        var latch = System.Add(name, initial);
        latch.Next = next(latch.Value);
        return latch.Value;
    }
}
