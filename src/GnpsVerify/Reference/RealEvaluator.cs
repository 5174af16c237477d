using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The value of a term in doubles, which know no types. A condition is 0 or 1.</summary>
internal sealed class RealEvaluator(double[] state, SplitMix random)
{
    /// <summary>Gives the values on the connections of imports, where those were sampled before the state moved on.</summary>
    public RealEvaluator? AtConnections { get; init; }

    /// <summary>For properties, where a comparison with NaN must not count as merely false.</summary>
    public bool RefusesNaN { get; init; }

    private CostlyValues<double> Costly => field ??= new(Compute);

    /// <exception cref="ArithmeticException">A division by zero, a function outside its domain, or an index outside its list or array.</exception>
    public double Value(Term term) =>
        AtConnections is not null && IsPassedToImport(term) ? AtConnections.Value(term)
        : term.WrapsCostly ? Costly.Of(term.Bare)
        : Compute(term);

    /// <summary>For a term that is only watched. It may lack a value where no rule computes it, and that must not stop a run.</summary>
    public double ValueOrNaN(Term term)
    {
        try
        {
            return Value(term);
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    public int PlaceOf(Term.Element element) => element.Source.Array.PlaceOf(Value(element.Index));

    private static bool IsPassedToImport(Term term) =>
        term != term.Bare && (term is Term.Wire { Signal.Kind: SignalKind.InstanceInput } || IsPassedToImport(term.Operands[0]));

    private double Compared(Term side) =>
        Value(side) is var value && RefusesNaN && double.IsNaN(value)
            ? throw new ArithmeticException("it compares a value that is not a number")
            : value;

    private double Compute(Term term) =>
        term.Bare switch
        {
            Term.Read read => state[read.Slot],
            Term.Constant constant => constant.Real,
            Term.Operation operation => operation.Operator.OnReals(
                Value(operation.First),
                operation.Second is { } second ? Value(second) : 0
            ),
            Term.Call call => call.Function.Apply([.. call.Arguments.Select(Value)], random),
            Term.Select select => Value(Holds(select.Condition) ? select.Then : select.Otherwise),
            Term.Lookup lookup => lookup.Rom.List.At(Value(lookup.Index)).Real,
            Term.Element element => Value(element.Source.Operands[PlaceOf(element)]),
            var condition => Decide(condition) ? 1 : 0,
        };

    private bool Holds(Term condition) => condition.IsCostly ? Value(condition) != 0 : Decide(condition);

    private bool Decide(Term condition) =>
        condition switch
        {
            Term.Compare compare => compare.Relation.Holds(Compared(compare.Left), Compared(compare.Right)),
            Term.Junction { IsAnd: true } both => Holds(both.Left) && Holds(both.Right),
            Term.Junction either => Holds(either.Left) || Holds(either.Right),
            Term.Not not => !Holds(not.Operand),
            _ => Value(condition) != 0,
        };
}
