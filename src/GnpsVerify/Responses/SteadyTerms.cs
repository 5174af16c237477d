using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Responses;

/// <summary>The terms that have one value in every step: those of constants, held inputs, and registers that only keep their value.</summary>
internal sealed class SteadyTerms(SignalPath path)
{
    private readonly ReferenceEvaluator _fixed = new(path.FixedStart);
    private readonly RealEvaluator _real = new(path.RealStart, new SplitMix(1));
    private readonly Dictionary<Term, bool> _known = [];
    private readonly HashSet<int> _slots =
    [
        .. path.Design.Inputs.Remove(path.From).Select(input => input.Index),
        .. path.Design.RegisterUpdates.Where(KeepsItsValue).Select(update => update.Slot.Index),
    ];

    public bool Has(Term term) => term is Term.Read read ? _slots.Contains(read.Slot) : _known.GetOrAdd(term, () => term.Operands.All(Has));

    /// <summary>Null unless it is steady, and has a value in real arithmetic.</summary>
    public Weight? ValueOf(Term term)
    {
        try
        {
            return Has(term) && _real.Value(term) is var real && double.IsFinite(real)
                ? new Weight(Rational.AsWritten(real), Rational.OfRaw(_fixed.Value(term), term.Type.Fraction))
                : null;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    /// <summary>Null unless it is steady, and both arithmetics decide it alike.</summary>
    public bool? Holds(Term condition) =>
        ValueOf(condition) is { } value && value.Written.IsZero == value.Rounded.IsZero ? !value.IsZero : null;

    private static bool KeepsItsValue(Update update) =>
        update.Producers switch
        {
            [] => !update.AlwaysCleared && update.Consumers.IsEmpty,
            [{ AlwaysFires: true, Production.Bare: Term.Read read } rule] => read.Slot == update.Slot.Index
                && (update.AlwaysCleared || update.Consumers.Contains(rule)),
            _ => false,
        };
}
