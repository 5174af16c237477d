using System.Linq.Expressions;
using System.Numerics;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>
/// Compiles numbers in hardware arithmetic. A wrap needs only the low bits of its operand, so a wider integer than a long is
/// used only to round, or to tell that there was an overflow. That runs <paramref name="onOverflow"/>, if it is given.
/// </summary>
internal sealed class TermCompiler(Func<int, Expression> slot, Func<Term, Expression> truth, FastPaths fastPaths, Expression? onOverflow)
{
    private ParameterExpression _total = null!;

    /// <summary>The variable that the total of this sum is to be added up in.</summary>
    public ParameterExpression DeclareTotal(Term.Wrap sum) => _total = Variable(IsWatched(sum) ? CarrierOf(sum.Operand) : typeof(long));

    /// <summary>The low 64 bits of the value, as a long.</summary>
    public Expression LowBits(Term term) =>
        term switch
        {
            Term.Constant constant => Carriers.Literal(constant.Raw, typeof(long)),
            Term.Read read => slot(read.Slot),
            Term.Wire wire => LowBits(wire.Value),
            Term.Total => Carriers.Truncate(_total),
            Term.Operation operation when fastPaths.Of(operation) is { } path => FastPaths.Compile(
                path,
                LowBits(operation.First),
                operation.Second is { } second ? LowBits(second) : null
            ),
            Term.Operation operation => Carriers.Truncate(Property(ByReference(operation), nameof(Ratio.Numerator))),
            Term.Round round => Carriers.Truncate(Round(round)),
            Term.Wrap wrap => Wrap(wrap),
            Term.NotZero test => Bit(NotEqual(LowBits(test.Operand), Constant(0L))),
            Term.Not { Operand: Term.Read bit } => ExclusiveOr(LowBits(bit), Constant(1L)),
            _ => Bit(truth(term)),
        };

    /// <summary>Two values in one type that orders them rightly.</summary>
    public (Expression Left, Expression Right) Comparable(Term left, Term right)
    {
        var width = Math.Max(left.Range.SignedWidth, right.Range.SignedWidth);
        if (width == 65 && left.Range.Least.Sign >= 0 && right.Range.Least.Sign >= 0)
            return (Convert(LowBits(left), typeof(ulong)), Convert(LowBits(right), typeof(ulong)));
        var carrier = Carriers.For(width <= 64 ? width : width + 1);
        return (Exact(left, carrier), Exact(right, carrier));
    }

    private static Type CarrierOf(Term term) => Carriers.For(term.Range.SignedWidth);

    private static ConditionalExpression Bit(Expression holds) => Condition(holds, Constant(1L), Constant(0L));

    private bool IsWatched(Term.Wrap wrap) => wrap.CanOverflow && onOverflow is not null;

    /// <summary>The whole value, in a carrier that holds its range.</summary>
    private Expression Exact(Term term, Type carrier)
    {
        if (term.Range.SignedWidth <= 64)
            return Carriers.To(LowBits(term), carrier);
        return term switch
        {
            Term.Total => Carriers.To(_total, carrier),
            Term.Round round => Carriers.To(Round(round), carrier),
            Term.Operation operation => Carriers.To(Operation(operation), carrier),
            _ => Carriers.Widen(LowBits(term), term, carrier),
        };
    }

    private Expression Operation(Term.Operation operation)
    {
        if (fastPaths.Of(operation) is not { } path)
            return Property(ByReference(operation), nameof(Ratio.Numerator));
        var carrier = Carriers.For(operation.Operands.Append(operation).Max(term => term.Range.SignedWidth));
        return FastPaths.Compile(path, Exact(operation.First, carrier), operation.Second is { } second ? Exact(second, carrier) : null);
    }

    private MethodCallExpression ByReference(Term.Operation operation)
    {
        var second = operation.Second is null ? Constant(BigInteger.Zero) : Exact(operation.Second, typeof(BigInteger));
        return Call(
            typeof(ExactArithmetic),
            nameof(ExactArithmetic.Apply),
            null,
            Constant(operation.Operator),
            Exact(operation.First, typeof(BigInteger)),
            second
        );
    }

    private Expression Round(Term.Round round)
    {
        var (operand, shift) = (round.Operand, round.Shift);
        if (FastPaths.PlainQuotient(round) is var (dividend, divisor))
        {
            // The least value divided by -1 needs one bit more.
            var wide = Carriers.For(Math.Max(dividend.Range.SignedWidth + shift + 1, divisor.Range.SignedWidth));
            return Divide(LeftShift(Exact(dividend, wide), Constant(shift)), Carriers.Literal(divisor.Raw, wide));
        }
        if (operand is Term.Operation { NeedsRounding: true } inexact)
            return RoundByReference(ByReference(inexact), round);
        var carrier = Carriers.For(Math.Max(operand.Range.SignedWidth + Math.Max(0, shift), 2 - shift));
        if (shift >= 0)
            return LeftShift(Exact(operand, carrier), Constant(shift));
        if (round.Mode == Rounding.Down)
            return RightShift(Exact(operand, carrier), Constant(-shift));
        return round.Mode == Rounding.TowardZero
            ? Divide(Exact(operand, carrier), Carriers.Literal(BigInteger.One << -shift, carrier))
            : RoundByReference(Convert(Exact(operand, typeof(BigInteger)), typeof(Ratio)), round);
    }

    private static MethodCallExpression RoundByReference(Expression ratio, Term.Round round) =>
        Call(typeof(ExactArithmetic), nameof(ExactArithmetic.Round), null, ratio, Constant(round.Shift), Constant(round.Mode));

    private Expression Wrap(Term.Wrap wrap)
    {
        var type = wrap.Type;
        Expression Wrapped(Expression bits) =>
            type.Signed
                ? RightShift(LeftShift(bits, Constant(64 - type.Width)), Constant(64 - type.Width))
                : And(bits, Constant((long)type.Mask));

        if (!IsWatched(wrap))
            return wrap.CanOverflow ? Wrapped(LowBits(wrap.Operand)) : LowBits(wrap.Operand);
        var (before, after) = (Variable(CarrierOf(wrap.Operand)), Variable(typeof(long)));
        // A negative long has the very bits of a large unsigned value.
        var hasChanged =
            before.Type == typeof(long) && type is { Signed: false, Width: 64 }
                ? LessThan(before, Constant(0L))
                : NotEqual(before, Carriers.Widen(after, wrap, before.Type));
        return Block(
            [before, after],
            Assign(before, Exact(wrap.Operand, before.Type)),
            Assign(after, Wrapped(Carriers.Truncate(before))),
            IfThen(hasChanged, onOverflow!),
            after
        );
    }
}
