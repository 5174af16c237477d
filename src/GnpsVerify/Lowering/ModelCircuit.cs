using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>One step of the model within a circuit, over a word for each slot.</summary>
internal sealed class ModelCircuit
{
    private readonly Division _division;
    private readonly StepNetlist _step;
    private readonly NetWiring _wiring;

    public ModelCircuit(
        Circuit circuit,
        Design design,
        IReadOnlyList<Word> slots,
        bool byReciprocal = false,
        bool isForSchedule = false,
        IReadOnlySet<BigInteger>? factorsOfRtl = null
    )
    {
        _division = new Division(byReciprocal) { FactorsOfRtl = factorsOfRtl };
        _step = new StepNetlist(design, _division) { IsForSchedule = isForSchedule };
        var words = _step.Slots.Zip(slots).ToDictionary();
        _wiring = new NetWiring(circuit, slot => words[slot]);
    }

    /// <summary>The divisions that it has replaced by products so far.</summary>
    public IEnumerable<(BigInteger Divisor, NumberType Encoding)> Divisions => _division.Reciprocals;

    public Word InEnvironment => _wiring[_step.InEnvironment];
    public Word Overflows => _wiring[_step.Overflows];

    public static Word Initial(Slot slot) => Word.Of(slot.Initial.Raw, slot.Type.Width);

    /// <summary>The <paramref name="conversion"/> reads one slot, which holds the value.</summary>
    public static Word Convert(Circuit circuit, Word value, Term conversion)
    {
        var recipes = new Recipes(
            (term, _) => term is Term.Read ? new Net.Named("value", term.Type) : null,
            new Division(byReciprocal: false)
        );
        return new NetWiring(circuit, _ => value)[recipes.Whole(conversion)];
    }

    public Word Fires(FlatRule rule) => _wiring[_step.Fires[rule.Index]];

    public Word Next(Update update) => _wiring[_step.Next(update)];

    public Word OverflowIn(Term term) => _wiring[_step.OverflowIn(term)];

    public Word Value(Term term) => _wiring[_step.Value(term)];
}
