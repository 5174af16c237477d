using GnpsVerify.Lowering;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Miters;

/// <summary>
/// Ties a delay line to its ring in RAM. Register i of the line, counted from 1, is the word that was written i steps ago, or the
/// initial value if fewer steps have passed. The claims say that reset makes this so, and that each step keeps it so.
/// Each word has above it the bits that say which of its own are x, and those must move along with it.
/// </summary>
internal sealed class RingClaims
{
    // The solver's time grows much faster than the number of words that it is asked about.
    private const int WordsInAClaim = 16;

    private readonly DelayLine _line;
    private readonly Circuit _circuit;
    private readonly RtlMemory _memory;
    private readonly Word[] _words;
    private readonly Ring _now;

    // Any place in the line. It is wide enough for the sum of two.
    private readonly Word _place;

    private RingClaims(DelayLine line, Circuit circuit, RtlMemory memory, Word[] words, Word read, Word position, Word filled)
    {
        _line = line;
        _circuit = circuit;
        _memory = memory;
        _words = words;
        _now = new Ring(WordAt, read, position, filled);
        _place = _circuit.Variable("place", _now.Position.Width + 2);
    }

    public DelayLine Line => _line;

    private int Length => _line.Updates.Length;

    private Word Initial => Known(ModelCircuit.Initial(_line.Last));

    /// <summary>Null unless the RTL has a ring of these names and of this shape, as the emitted RTL has.</summary>
    public static RingClaims? Find(DelayLine line, RtlCircuit rtl, RingNames names)
    {
        var width = line.Last.Type.Width;
        Word? WithUnknowns(Storage? place) =>
            rtl.ValueOf(place) is { } value && value.Width == width
                ? (rtl.FollowsUnknowns ? value.Below(rtl.UnknownIn(place!.Value, width)) : value)
                : null;
        var words = line.Updates.Select((_, address) => WithUnknowns(new Storage(names.Words, address))).OfType<Word>().ToArray();
        return
            words.Length == line.Updates.Length
            && WithUnknowns(rtl.FlipFlopsNamed(names.Read)) is { } read
            && rtl.ValueOf(rtl.FlipFlopsNamed(names.Position)) is { } position
            && position.Width > int.Log2(words.Length - 1)
            && rtl.ValueOf(rtl.FlipFlopsNamed(names.Filled)) is { Width: 1 } filled
            ? new RingClaims(line, rtl.Circuit, rtl.Memories[names.Words], words, read, position, filled)
            : null;
    }

    /// <summary><paramref name="state"/> gives the model's registers, of which the line's last is what the RTL shows.</summary>
    public IEnumerable<Claim> Of(ModelCircuit model, Func<Slot, Word> state, RtlView view, Word lastIsUnknown, Word reset)
    {
        Word After(Word stored) => new([.. stored.Bits.Select(bit => bit.IsConstant ? bit : view.Next[bit.Node].Bits[bit.Index])]);

        var moves = model.Value(_line.Updates[0].Gate?.Condition ?? Term.True);
        var subject = $"the RAM of '{_line.Last.Name}'";
        var now = _now with { WordAt = WordsAsReadFor(After(_now.Read)) };
        Claim WhileRunning(Word differs) => new(subject, _circuit.All([_circuit.Not(reset), IsSound(now), differs]));

        // The model is a delay line.
        foreach (var (update, earlier) in _line.Updates.Zip(_line.Registers.Prepend(_line.Source)))
        {
            var shifted = _circuit.Choose(moves, state(earlier), state(update.Slot));
            var register = $"'{update.Slot.Name}'";
            yield return new Claim(register, _circuit.And(_circuit.Not(reset), _circuit.Differ(model.Next(update), shifted)));
            yield return new Claim(register, _circuit.Differ(Known(ModelCircuit.Initial(update.Slot)), Initial));
        }

        // The RTL writes one word, at the position. The other claims then need only the words as they are now, which spares the solver much.
        Word Written(Word address, Word word) =>
            _circuit.Choose(_circuit.And(moves, _circuit.Equal(address, PositionOf(_now))), Known(state(_line.Source)), word);
        var writesWrongly = _words.Select((word, address) => _circuit.Differ(After(word), Written(Number(address), word)));
        foreach (var some in writesWrongly.Chunk(WordsInAClaim))
            yield return new Claim(subject, _circuit.All([_circuit.Not(reset), IsWithin(_now), _circuit.Any(some)]));
        var next = new Ring(address => Written(address, now.WordAt(address)), After(_now.Read), After(_now.Position), After(_now.Filled));

        // The ring is a delay line too, whatever its words are.
        var isInLine = _circuit.And(_circuit.NotZero(_place), _circuit.Not(_circuit.Less(Number(Length), _place, signed: false)));
        var any = _now with { WordAt = AnyWords([]) };
        var anyNext = next with { WordAt = address => Written(address, any.WordAt(address)) };
        var before = _circuit.Choose(
            _circuit.Equal(_place, Number(1)),
            Known(state(_line.Source)),
            At(any, _circuit.Apply(Op.Sub, _place, Number(1)))
        );
        var movesWrongly = _circuit.Differ(At(anyNext, _place), _circuit.Choose(moves, before, At(any, _place)));
        yield return new Claim(subject, _circuit.All([_circuit.Not(reset), IsWithin(_now), isInLine, movesWrongly]));

        var last = At(now, Number(Length));
        var isKnown = _circuit.Equal(last, Known(last.Slice(0, _line.Last.Type.Width)));
        yield return WhileRunning(_circuit.And(isKnown, _circuit.Or(lastIsUnknown, _circuit.Differ(Known(state(_line.Last)), last))));
        yield return WhileRunning(_circuit.Not(IsSound(next)));

        yield return new Claim(subject, _circuit.And(reset, _circuit.Or(next.Filled, _circuit.NotZero(next.Position))));
    }

    private Word Known(Word value) => value.Resize(_now.Read.Width, signed: false);

    private Word Number(int value) => Word.Of(value, _place.Width);

    private Word PositionOf(Ring ring) => ring.Position.Resize(_place.Width, signed: false);

    private Word IsWithin(Ring ring) => _circuit.Less(PositionOf(ring), Number(Length), signed: false);

    // The word that was read is the oldest.
    private Word IsSound(Ring ring) =>
        _circuit.And(IsWithin(ring), _circuit.Or(_circuit.Not(ring.Filled), _circuit.Equal(ring.Read, ring.WordAt(PositionOf(ring)))));

    private Word At(Ring ring, Word place)
    {
        var (back, wraps) = (_circuit.Apply(Op.Sub, PositionOf(ring), place), _circuit.Less(PositionOf(ring), place, signed: false));
        var word = ring.WordAt(_circuit.Choose(wraps, _circuit.Apply(Op.Add, back, Number(Length)), back));
        return _circuit.Choose(_circuit.Or(ring.Filled, _circuit.Not(wraps)), word, Initial);
    }

    private Word WordAt(Word address) => _circuit.Select(address, Length, index => _words[index], _now.Read.Width);

    // A solver is slow to see that two trees over all the words give the same. So it gets only the trees that the RTL itself has on the
    // way to this value. An RTL that has none over the words as they are now needs the whole truth.
    private Func<Word, Word> WordsAsReadFor(Word value)
    {
        var needed = _circuit.Cone([value]).ToHashSet();
        var width = _line.Last.Type.Width;
        Word[] values = [.. _words.Select(word => word.Slice(0, width))];
        Word[] unknowns = [.. _words.Select(word => word.Window(width, width, signed: false))];
        Word WordOf(Word index) => Known(_memory.Values.Selected(values, index).Below(_memory.Unknowns.Selected(unknowns, index)));
        var reads = _memory
            .ReadAt.Select(index => (Index: index, Word: WordOf(index)))
            .Where(read => needed.Contains(read.Word.Bits[0].Node))
            .ToList();
        return reads.Count == 0 ? WordAt : AnyWords(reads);
    }

    // Words of which only this is known: one address always gives the same, as it did in these reads.
    private Func<Word, Word> AnyWords(List<(Word Address, Word Word)> reads)
    {
        Word IsSame(Word one, Word other)
        {
            var width = Math.Max(one.Width, other.Width);
            return _circuit.Equal(one.Resize(width, signed: false), other.Resize(width, signed: false));
        }
        return address =>
        {
            var word = reads.Aggregate(_circuit.Variable("any_word", _now.Read.Width), (other, read) =>
                _circuit.Choose(IsSame(address, read.Address), read.Word, other)
            );
            reads.Add((address, word));
            return word;
        };
    }

    private sealed record Ring(Func<Word, Word> WordAt, Word Read, Word Position, Word Filled);
}
