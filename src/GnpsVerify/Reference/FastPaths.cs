using System.Linq.Expressions;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>An operator on machine integers, to compile and to call. The low bits of its result depend only on those of its operands.</summary>
internal sealed record FastPath(ExpressionType Instruction, Func<long, long, long> OnWords);

/// <summary>What the twins of the reference do for themselves. For anything else they call it, so an operator need not be here.</summary>
internal sealed class FastPaths(Dictionary<Operator, FastPath> paths)
{
    public static readonly FastPaths Usual = new(
        new()
        {
            [Operator.Negate] = new(ExpressionType.Negate, (a, _) => -a),
            [Operator.Add] = new(ExpressionType.Add, (a, b) => a + b),
            [Operator.Subtract] = new(ExpressionType.Subtract, (a, b) => a - b),
            [Operator.Multiply] = new(ExpressionType.Multiply, (a, b) => a * b),
        }
    );

    private readonly FastPath?[] _byOperator = [.. Enum.GetValues<Operator>().Select(paths.GetValueOrDefault)];

    public FastPath? Of(Term.Operation operation) => _byOperator[(int)operation.Operator];

    /// <summary>The dividend and the divisor, if the machine's own division gives this rounding.</summary>
    public static (Term Dividend, Term.Constant Divisor)? PlainQuotient(Term.Round round) =>
        round
            is {
                Mode: Rounding.TowardZero,
                Shift: >= 0,
                Operand: Term.Operation { Operator: Operator.Divide, Second: Term.Constant { Raw.IsZero: false } divisor } quotient
            }
            ? (quotient.First, divisor)
            : null;

    public static Expression Compile(FastPath path, Expression first, Expression? second) =>
        second is null ? Expression.MakeUnary(path.Instruction, first, first.Type) : Expression.MakeBinary(path.Instruction, first, second);
}
