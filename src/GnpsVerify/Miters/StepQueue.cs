using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Miters;

/// <summary>
/// The model's side of a stream: the inputs of up to so many steps, whose outputs have not been taken. The model's registers hold the
/// state before the first. Each step has a copy of the model, in which whatever the RTL keeps of it is likely to be found.
/// </summary>
internal sealed class StepQueue
{
    private readonly Miter _miter;
    private readonly Circuit _circuit;
    private readonly Design _design;
    private readonly Word _count;

    // The stored steps, and then the one that may be offered in this cycle.
    private readonly List<Step> _steps = [];

    public StepQueue(Miter miter, int length)
    {
        _miter = miter;
        _circuit = miter.Circuit;
        _design = miter.Design;
        _count = _circuit.Variable("steps_under_way", int.Log2(length + 1) + 1);
        var states = new List<Word[]> { miter.Slots(Word.False, miter.State) };
        for (var place = 0; place < length; place++)
        {
            Word[] inputs = [.. _design.Inputs.Select(input => _circuit.Variable($"step{place}.{input.Name}", input.Type.Width))];
            _steps.Add(StepFrom(states[^1], inputs, _circuit.Less(Number(place), _count, signed: false)));
            states.Add(_steps[^1].After);
        }
        Word[] latest =
        [
            .. _design.Slots.Select(slot =>
                slot.Kind == SlotKind.Register ? Pick(_count, place => states[place][slot.Index], states.Count) : states[0][slot.Index]
            ),
        ];
        _steps.Add(StepFrom(latest, [.. _design.Inputs.Select(input => miter.Free[input.Index])], Word.True));
    }

    /// <summary>The model as it takes the inputs of this cycle.</summary>
    public ModelCircuit Offered => _steps[^1].Model;

    /// <summary>A stored step gives a transfer.</summary>
    public Word Owes => _circuit.Any(Stored.Select(step => step.Gives));

    public Word OwesSeveral =>
        _circuit.Any(
            Stored.Select((step, place) => _circuit.And(step.Gives, _circuit.Any(Stored.Take(place).Select(earlier => earlier.Gives))))
        );

    public Word OfferedGives => _steps[^1].Gives;

    /// <summary>A step that gives nothing makes way for a new one.</summary>
    public Word HasRoom => _circuit.Not(_circuit.And(IsFull, _steps[0].Gives));

    private List<Step> Stored => _steps[..^1];

    private int MostLeaving => _design.Stream!.When is null ? 1 : _steps.Count;

    private Word IsFull => _circuit.Equal(_count, Number(Stored.Count));

    /// <summary>A value on the row of the oldest step that gives a transfer, or else of the one that is offered.</summary>
    public Word NextDue(Term term) => OfNextDue(step => step.Row.Value(term));

    /// <summary>
    /// Its states, each with what it holds after a cycle in which a step <paramref name="starts"/> or not, and in which the next transfer
    /// <paramref name="isGiven"/> or not.
    /// </summary>
    public IEnumerable<(Word Value, Word Next)> Advance(Word starts, Word isGiven)
    {
        var all = _circuit.Apply(Op.Add, _count, starts.Resize(_count.Width, signed: false));
        var throughDue = OfNextDue(step => step == _steps[^1] ? all : Number(_steps.IndexOf(step) + 1));
        var leaving = _circuit.Choose(isGiven, throughDue, _circuit.And(starts, IsFull).Resize(_count.Width, signed: false));
        yield return (_count, _circuit.Apply(Op.Sub, all, leaving));
        foreach (var (place, step) in Stored.Index())
        {
            foreach (var (input, value) in step.Inputs.Index())
            {
                // A place that is free holds 0, so that a queue has one state for each content.
                Word At(int from) =>
                    _circuit.Choose(
                        _circuit.And(starts, _circuit.Equal(_count, Number(from))),
                        _steps[^1].Inputs[input],
                        from < Stored.Count ? _steps[from].Inputs[input] : Word.Of(0, value.Width)
                    );
                yield return (
                    value,
                    Pick(leaving, left => place + left <= Stored.Count ? At(place + left) : Word.Of(0, value.Width), MostLeaving + 1)
                );
            }
        }
    }

    /// <summary>What a register holds after such a cycle.</summary>
    public Word Next(Slot register, Word starts, Word isGiven) =>
        _circuit.Choose(
            isGiven,
            OfNextDue(step => step.After[register.Index]),
            _circuit.Choose(_circuit.And(starts, IsFull), _steps[0].After[register.Index], _miter.State(register))
        );

    private Word Number(int value) => Word.Of(value, _count.Width);

    private Word Pick(Word index, Func<int, Word> choice, int choices) =>
        Enumerable
            .Range(1, choices - 1)
            .Aggregate(choice(0), (other, place) => _circuit.Choose(_circuit.Equal(index, Number(place)), choice(place), other));

    // If every step gives a transfer, only the first can be the oldest.
    private Word OfNextDue(Func<Step, Word> value) =>
        Stored.Take(MostLeaving).Reverse().Aggregate(value(_steps[^1]), (later, step) => _circuit.Choose(step.Gives, value(step), later));

    private Step StepFrom(Word[] state, Word[] inputs, Word exists)
    {
        Word[] before = [.. state];
        foreach (var (input, value) in _design.Inputs.Zip(inputs))
            before[input.Index] = value;
        var model = _miter.ModelOver(before);
        Word[] after = [.. before];
        foreach (var update in _design.RegisterUpdates)
            after[update.Slot.Index] = model.Next(update);
        foreach (var (slot, source) in _design.Passed)
            after[slot.Index] = model.Value(source);
        var row = _miter.ModelOver(after);
        var gives = _design.Stream!.When is { } when ? row.Value(_design.OnRow(when).Term) : Word.True;
        return new Step(inputs, model, after, row, _circuit.And(exists, gives));
    }

    private sealed record Step(Word[] Inputs, ModelCircuit Model, Word[] After, ModelCircuit Row, Word Gives);
}
