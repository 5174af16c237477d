using System.Diagnostics;
using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// A condition of a property or a scenario, on a state in hardware arithmetic. One that hardware could not compute,
/// such as one with log(), is computed from that state's values as a constant would be.
/// </summary>
internal sealed class Condition : ICondition
{
    /// <summary>A message shows no more of the values that a condition reads.</summary>
    public const int MostValues = 40;

    private readonly Expr _source;
    private readonly WordEvaluator _terms;
    private readonly Dictionary<Signal, Term> _reads;
    private readonly ScopedExpr _scoped;

    // The term of each alias with a type, or null if hardware cannot compute it.
    private readonly Dictionary<Signal, Term?> _aliases = [];
    private readonly SplitMix _random = new(1);
    private readonly Design _design;
    private readonly long[] _state;
    private readonly HashSet<Term.Fit> _risks;
    private readonly bool[] _overflowed = new bool[1];
    private Func<bool>? _compiled;
    private int _timesAsked;

    /// <summary>The <paramref name="source"/> reads the slots of the <paramref name="state"/>.</summary>
    public Condition(Design design, ScopedExpr source, long[] state)
    {
        _design = design;
        _scoped = source;
        _source = source.Source;
        _state = state;
        _terms = new WordEvaluator(state) { OnOverflow = NoteOverflow };
        Term = source.Term;
        IsHardware = source.CanCompute;
        _risks = [.. Term.Risks()];
        _reads = _source.NamesRead().ToDictionary(read => read.Signal, read => source.With(read).Term);
    }

    public Term Term { get; }

    public bool IsHardware { get; }

    public Diagnostic? Overflow { get; private set; }

    /// <summary>On the wires as they stand, as a scenario sees them.</summary>
    public static Condition OnState(Design design, Expr source, long[] state) => new(design, design.OnWires(source), state);

    public static InputException NoValue(Expr source, ArithmeticException fault) =>
        new(Code.NoValue.At(source.At.Span), $"'{source.At}' has no value: {fault.Message}", "Guard it with && against that case.");

    public bool Holds()
    {
        if (_compiled is not null)
        {
            // Only the interpreter can say what overflowed.
            var holds = _compiled();
            if (!_overflowed[0] || Overflow is not null)
                return holds;
            _overflowed[0] = false;
        }
        if (!IsHardware)
            return AsConstant() != 0;
        if (++_timesAsked == StepCompiler.StepsBeforeCompiling && !Term.Walk().Any(part => part.IsCostly))
            _compiled = new FixedCompiler(_design, _state, [], _risks.Count > 0 ? new RunRecord(_overflowed) : null).CompileCondition(Term);
        return _terms.Holds(Term);
    }

    /// <summary>For an expression that may be a number too. A condition is 0 or 1.</summary>
    public double Number() =>
        IsHardware && _source is not Expr.Constant ? Quantity.OfRaw(_terms.Value(Term), Term.Type.Fraction).Real : AsConstant();

    // An evaluator of its own, since reading a name may be what overflows.
    public string Values() =>
        Printable.List(
            _source
                .NamesRead()
                .Select(read => $"{read.At} = {read.Signal.Type.Format(new WordEvaluator(_state).Stored(_reads[read.Signal]))}"),
            MostValues
        );

    private void NoteOverflow(Term.Fit fit, BigInteger exact)
    {
        if (Overflow is not null || !_risks.Contains(fit))
            return;
        var value = RealText.SixDecimals(Quantity.OfRaw(exact, fit.Type.Fraction).Real);
        Overflow = ConditionArithmetic.OverflowWarning(_source, $"overflows: with {Values()}, the value {value} does not fit {fit.Type}");
    }

    private double AsConstant()
    {
        try
        {
            return _source.IsCondition ? (Holds(_source) ? 1 : 0) : Value(_source).Real;
        }
        catch (ArithmeticException fault)
        {
            throw NoValue(_source, fault);
        }
    }

    private bool Holds(Expr condition) =>
        condition switch
        {
            Expr.Truth truth => truth.Value,
            Expr.Compare compare => compare.Relation.Holds(Value(compare.Left), Value(compare.Right)),
            Expr.Not not => !Holds(not.Operand),
            Expr.Alias alias => Holds(alias.Value),
            Expr.Junction { IsAnd: true } both => Holds(both.Left) && Holds(both.Right),
            Expr.Junction either => Holds(either.Left) || Holds(either.Right),
            _ => throw new UnreachableException(),
        };

    private Quantity Value(Expr number) =>
        number switch
        {
            Expr.Constant constant => constant.Value,
            Expr.Read read => Value(read.Signal),
            Expr.Operation operation => operation.Operator.OnStoredValues(
                Value(operation.First),
                operation.Second is { } second ? Value(second) : 0
            ),
            Expr.Select select => Value(Holds(select.Condition) ? select.Then : select.Otherwise),
            Expr.Lookup lookup => Entry(lookup),
            Expr.Element { Array.Elements: var elements } element => Inside(element.Index, elements.Length) is { } place
                ? Value(elements[place])
                : 0,
            Expr.Alias { Stored: { } wire } alias => Stored(alias, wire),
            Expr.Alias alias => Value(alias.Value),
            Expr.Call call => Call(call.Function, [.. call.Arguments.Select(Value)]),
            _ => throw new UnreachableException(),
        };

    private Quantity Value(Signal signal) => Quantity.OfRaw(_terms.Value(_reads[signal]), signal.Type.Fraction);

    private Quantity Stored(Expr.Alias alias, Signal wire)
    {
        var typing = new Typing(_scoped.Scope.Module.Arithmetic);
        var term = _aliases.GetOrAdd(wire, () => _scoped.With(alias) is { CanCompute: true } value ? value.Term : null)
            ?? typing.Store(typing.Constant(Value(alias.Value), null), wire);
        return Quantity.OfRaw(_terms.Value(term), term.Type.Fraction);
    }

    private int? Inside(Expr index, int length) => Value(index).Real is >= 0 and var place && place < length ? (int)place : null;

    private Quantity Entry(Expr.Lookup lookup)
    {
        int? place = 0;
        foreach (var (index, length) in lookup.Indexes.Zip(lookup.List.Lengths))
            place = place * length + Inside(index, length);
        return place is { } inside ? lookup.List.At(inside) : 0;
    }

    private Quantity Call(MathFunction function, Quantity[] arguments) =>
        function.Name switch
        {
            "clamp" => Operator.Min.OnStoredValues(Operator.Max.OnStoredValues(arguments[0], arguments[1]), arguments[2]),
            "sum" => arguments.Aggregate((one, other) => one + other),
            // These take any number of arguments, and their operators two.
            "min" or "max" => arguments.Aggregate((best, next) => Operators.Spelled(function.Name, 2)!.Value.OnStoredValues(best, next)),
            _ => function.Apply([.. arguments.Select(argument => argument.Real)], _random),
        };
}
