using System.Diagnostics;
using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>
/// Bounds a term over a set of states, in exact arithmetic. A condition is 0, 1 or either. With an <paramref name="idealLimit"/>,
/// every type is taken to hold that range, to see what the values would need.
/// </summary>
internal sealed class RangeEvaluator(ValueRange? idealLimit = null)
{
    public static readonly ValueRange False = ValueRange.Only(0),
        True = ValueRange.Only(1),
        Either = new(0, 1);

    /// <summary>The number of terms that it has evaluated, by which its users bound their work.</summary>
    public long Work { get; private set; }

    /// <summary>Bounds on the operands of fits, which were found in another way.</summary>
    public Dictionary<Term, ValueRange> Known { get; } = [];

    /// <summary>Another way to bound the left side of a comparison less its right.</summary>
    public Func<Term.Compare, ValueRange>? Gap { get; set; }

    public Action<Term.Fit, ValueRange>? OnFit { get; set; }

    /// <summary>The value of a <see cref="Term.Total"/>.</summary>
    public ValueRange Total { get; set; } = False;

    public ValueRange Storable(NumberType type) => idealLimit ?? ValueRange.Of(type);

    /// <summary>A type that is meant to wrap or saturate holds its own range, also where the others are ideal.</summary>
    public ValueRange Storable(Term.Fit fit) => fit.IsMeant ? ValueRange.Of(fit.Type) : Storable(fit.Type);

    public ValueRange Range(Term term, Situation at)
    {
        Work++;
        return term switch
        {
            Term.Constant constant => ValueRange.Only(constant.Raw),
            Term.Read read => at[read.Slot],
            Term.Wire wire => wire.IsCostly ? Storable(wire.Type) : Range(wire.Value, at),
            Term.Total => Total,
            Term.Operation operation => Operation(operation, at),
            Term.Round round => Shapes.Rounded(Range(round.Operand, at), round.Shift, round.Mode),
            Term.Fit fit => Fit(fit, at),
            Term.Call { InHardware: { } operators } => Range(operators, at),
            Term.Select select => Choice(select.Condition, select.Then, select.Otherwise, at),
            Term.Lookup lookup => Entries(lookup.Rom, Range(lookup.Index, at)),
            Term.Element element => Words(element.Source, Range(element.Index, at), at),
            Term.NotZero test => Range(test.Operand, at) is var value && !value.Contains(0) ? True
            : value == False ? False
            : Either,
            Term.Compare compare => at.Decided(compare) ?? Compare(compare, at),
            Term.Not not => Range(not.Operand, at).Times(-1).Plus(True),
            Term.Junction junction => Junction(junction, at),
            _ => throw new UnreachableException("Hardware has no value for this term."),
        };
    }

    /// <summary>The states in which the condition is as wanted, or more. Null if there are none.</summary>
    public Situation? Assume(Term condition, bool wanted, Situation at)
    {
        switch (condition)
        {
            case Term.Not not:
                return Assume(not.Operand, !wanted, at);
            case Term.Junction junction when junction.IsAnd == wanted:
                return Assume(junction.Left, wanted, at) is { } left ? Assume(junction.Right, wanted, left) : null;
            case Term.Junction junction:
                var (byLeft, byRight) = (Assume(junction.Left, wanted, at), Assume(junction.Right, wanted, at));
                return byLeft is null ? byRight
                    : byRight is null ? byLeft
                    : at;
        }

        var (value, outcome) = (Range(condition, at), wanted ? True : False);
        if (value != Either)
            return value == outcome ? at : null;
        return condition is Term.Compare compare
            ? Narrowed(compare, wanted ? compare.Relation : compare.Relation.Opposite(), at)?.With(compare, outcome)
            : at;
    }

    private static ValueRange Entries(Rom rom, ValueRange index)
    {
        var all = new ValueRange(0, rom.Entries.Length - 1);
        if (index.Intersection(all) is not { } inside)
            return False;
        var entries = ValueRange.Spanning(rom.Entries.AsSpan((int)inside.Least, (int)(inside.Most - inside.Least + 1)));
        return all.Contains(index) ? entries : entries.Union(False);
    }

    // The part of a range that can stand in this relation to some value of the other.
    private static ValueRange? Relating(ValueRange own, Relation relation, ValueRange other)
    {
        var step = relation.Allows(Relation.Equal) ? 0 : 1;
        var least = relation.Allows(Relation.Less) ? own.Least : BigInteger.Max(own.Least, other.Least + step);
        var most = relation.Allows(Relation.Greater) ? own.Most : BigInteger.Min(own.Most, other.Most - step);
        if (relation == Relation.NotEqual && other.Least == other.Most)
            (least, most) = (least == other.Least ? least + 1 : least, most == other.Most ? most - 1 : most);
        return least <= most ? new ValueRange(least, most) : null;
    }

    private ValueRange Words(Term.Words words, ValueRange index, Situation at)
    {
        var all = new ValueRange(0, words.Operands.Length - 1);
        if (index.Intersection(all) is not { } inside)
            return False;
        if (words.IsLarge)
            return Storable(words.Type);
        var reached = words
            .Operands[(int)inside.Least..((int)inside.Most + 1)]
            .Select(word => Range(word, at))
            .Aggregate((one, other) => one.Union(other));
        return all.Contains(index) ? reached : reached.Union(False);
    }

    private ValueRange Operation(Term.Operation operation, Situation at)
    {
        var first = new ExactShape(operation.First.Type.Fraction, Range(operation.First, at));
        var second = operation.Second is { } other ? new ExactShape(other.Type.Fraction, Range(other, at)) : first;
        var arithmetic = Arithmetic.Exact(NumberType.DefaultEncoding) with { Fraction = operation.Type.Fraction };
        return Shapes.Of(operation.Operator, first, second, arithmetic).Range;
    }

    private ValueRange Fit(Term.Fit fit, Situation at)
    {
        var (exact, storable) = (Operand(fit, at), Storable(fit));
        if (!fit.IsMeant)
            OnFit?.Invoke(fit, exact);
        return storable.Contains(exact) ? exact
            : fit.Saturates ? new ValueRange(storable.Clamp(exact.Least), storable.Clamp(exact.Most))
            : storable;
    }

    /// <summary>The range of what a fit is given, with all that is <see cref="Known"/> of it.</summary>
    public ValueRange Operand(Term.Fit fit, Situation at) =>
        Range(fit.Operand, at) is var exact && Known.TryGetValue(fit, out var known) ? exact.Intersection(known) ?? known : exact;

    private ValueRange Choice(Term condition, Term then, Term otherwise, Situation at)
    {
        var one = Assume(condition, true, at) is { } holding ? Range(then, holding) : null;
        var other = Assume(condition, false, at) is { } failing ? Range(otherwise, failing) : null;
        return one is null ? other ?? False : one.Union(other ?? one);
    }

    private ValueRange Junction(Term.Junction junction, Situation at)
    {
        var (left, decisive) = (Range(junction.Left, at), junction.IsAnd ? False : True);
        if (left == decisive || (left == Either ? Assume(junction.Left, junction.IsAnd, at) : at) is not { } goingOn)
            return decisive;
        return left == Either ? Range(junction.Right, goingOn).Union(decisive) : Range(junction.Right, goingOn);
    }

    private ValueRange Compare(Term.Compare compare, Situation at)
    {
        var gap = Range(compare.Left, at).Plus(Range(compare.Right, at).Times(-1));
        gap = Gap is null ? gap : gap.Intersection(Gap(compare)) ?? gap;
        bool Can(Relation relation) => Relating(gap, relation, False) is not null;
        return !Can(compare.Relation) ? False
            : Can(compare.Relation.Opposite()) ? Either
            : True;
    }

    private Situation? Narrowed(Term.Compare compare, Relation relation, Situation at)
    {
        var (left, right) = (Range(compare.Left, at), Range(compare.Right, at));
        var narrowedRight = Relating(right.Times(-1), relation, left.Times(-1))?.Times(-1);
        return Narrowed(compare.Left, Relating(left, relation, right), at) is { } byLeft
            ? Narrowed(compare.Right, narrowedRight, byLeft)
            : null;
    }

    // Only what can be undone is followed. Anything else leaves the states as they are.
    private Situation? Narrowed(Term term, ValueRange? range, Situation at) =>
        (term, range) switch
        {
            (_, null) => null,
            (Term.Read read, _) => at[read.Slot].Intersection(range) is { } both ? at.With(read, both) : null,
            (Term.Wire { IsCostly: false } wire, _) => Narrowed(wire.Value, range, at),
            (Term.Fit fit, _) when Storable(fit).Contains(Operand(fit, at)) => Narrowed(fit.Operand, range, at),
            (Term.Round { CanLose: false, Shift: var shift } aligned, _) => Narrowed(
                aligned.Operand,
                (-(-range.Least >> shift), range.Most >> shift) is var (least, most) && least <= most ? new(least, most) : null,
                at
            ),
            (Term.Operation { Operator: Operator.Add } sum, _) => Narrowed(sum.First, range.Plus(Range(sum.Second!, at).Times(-1)), at),
            (Term.Operation { Operator: Operator.Subtract } difference, _) => Narrowed(
                difference.First,
                range.Plus(Range(difference.Second!, at)),
                at
            ),
            (Term.Operation { Operator: Operator.Abs } size, _) => Narrowed(size.First, new(-range.Most, range.Most), at),
            _ => at,
        };
}
