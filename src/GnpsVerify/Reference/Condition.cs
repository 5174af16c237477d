using System.Diagnostics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// A condition of a property or a scenario, on a state in hardware arithmetic. One that hardware could not compute,
/// such as one with abs(), is computed from that state's values as a constant would be.
/// </summary>
internal sealed class Condition
{
    private readonly Expr _source;
    private readonly WordEvaluator _terms;
    private readonly Dictionary<Signal, Term> _reads;
    private readonly SplitMix _random = new(1);

    private Condition(Design design, Expr source, long[] state, Func<Expr, Term> lower)
    {
        (_source, _terms, Term) = (source, new WordEvaluator(state), lower(source));
        _reads = Names.ToDictionary(read => read.Signal, read => lower(read));
        IsHardware = HardwareCheck.Allows(source, design.Root.Encoding);
    }

    public Term Term { get; }

    public bool IsHardware { get; }

    private IEnumerable<Expr.Read> Names => _source.Walk().OfType<Expr.Read>().DistinctBy(read => read.Signal);

    /// <summary>On the wires as they stand, as a scenario sees them.</summary>
    public static Condition OnState(Design design, Expr source, long[] state) => new(design, source, state, design.Lower);

    /// <summary>On a row of a trace; see <see cref="Design.LowerOnRow"/>.</summary>
    public static Condition OnRow(Design design, Expr source, long[] row) => new(design, source, row, design.LowerOnRow);

    public bool Holds()
    {
        try
        {
            return IsHardware ? _terms.Holds(Term) : Holds(_source);
        }
        catch (ArithmeticException fault)
        {
            throw new InputException(
                _source.At.Span,
                $"'{_source.At}' has no value: {fault.Message}",
                "Guard it with && against that case."
            );
        }
    }

    /// <summary>The present values of the names in it, such as "count = 3, led = 1".</summary>
    public string Values() =>
        string.Join(", ", Names.Select(read => $"{read.At} = {read.Signal.Type.Format(_terms.Stored(_reads[read.Signal]))}"));

    private bool Holds(Expr condition) =>
        condition switch
        {
            Expr.Truth truth => truth.Value,
            Expr.Compare compare => compare.Relation.Holds(Value(compare.Left), Value(compare.Right)),
            Expr.Not not => !Holds(not.Operand),
            Expr.Junction { IsAnd: true } both => Holds(both.Left) && Holds(both.Right),
            Expr.Junction either => Holds(either.Left) || Holds(either.Right),
            _ => throw new UnreachableException(),
        };

    private Quantity Value(Expr number) =>
        number switch
        {
            Expr.Constant constant => constant.Value,
            Expr.Read read => Quantity.OfRaw((Int128)_terms.Value(_reads[read.Signal]), read.Signal.Type.Fraction),
            Expr.Operation operation => operation.Operator.OnConstants(
                Value(operation.First),
                operation.Second is { } second ? Value(second) : 0
            ),
            Expr.Call call => Call(call.Function, [.. call.Arguments.Select(Value)]),
            _ => throw new UnreachableException(),
        };

    // A function that only picks or rounds a value loses none of a whole number's bits.
    private Quantity Call(MathFunction function, Quantity[] arguments) =>
        function.Name switch
        {
            "abs" when arguments[0].Real < 0 => -arguments[0],
            "abs" or "floor" or "ceil" or "round" when arguments[0].Whole is not null => arguments[0],
            "min" => arguments.Aggregate((best, next) => Relation.Less.Holds(next, best) ? next : best),
            "max" => arguments.Aggregate((best, next) => Relation.Greater.Holds(next, best) ? next : best),
            _ => function.Apply([.. arguments.Select(argument => argument.Real)], _random),
        };
}
