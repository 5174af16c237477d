using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

internal enum Arithmetic
{
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// <summary>The orderings of two values for which a comparison holds.</summary>
[Flags]
internal enum Relation
{
    Less = 1,
    Equal = 2,
    Greater = 4,
    LessOrEqual = Less | Equal,
    GreaterOrEqual = Greater | Equal,
    NotEqual = Less | Greater,
    Any = Less | Equal | Greater,
}

internal static class Operators
{
    public static string Symbol(this Arithmetic operation) => "+-*/".Substring((int)operation, 1);

    public static string Symbol(this Relation relation) =>
        relation switch
        {
            Relation.Less => "<",
            Relation.LessOrEqual => "<=",
            Relation.Greater => ">",
            Relation.GreaterOrEqual => ">=",
            Relation.Equal => "==",
            _ => "!=",
        };

    public static double Apply(this Arithmetic operation, double left, double right) =>
        operation switch
        {
            Arithmetic.Add => left + right,
            Arithmetic.Subtract => left - right,
            Arithmetic.Multiply => left * right,
            _ => MathFunction.Divide(left, right),
        };

    public static Quantity Apply(this Arithmetic operation, Quantity left, Quantity right) =>
        operation switch
        {
            Arithmetic.Add => left + right,
            Arithmetic.Subtract => left - right,
            Arithmetic.Multiply => left * right,
            _ => MathFunction.Divide(left.Real, right.Real),
        };

    public static bool Holds(this Relation relation, Quantity left, Quantity right) =>
        left.Whole - right.Whole is { } difference ? relation.Holds((double)difference.Sign, 0.0) : relation.Holds(left.Real, right.Real);

    public static bool Holds(this Relation relation, double left, double right) =>
        relation == Relation.NotEqual
            ? left != right
            : (
                relation
                & (
                    left < right ? Relation.Less
                    : left > right ? Relation.Greater
                    : left == right ? Relation.Equal
                    : 0
                )
            ) != 0;

    public static Relation Order(Int128 left, Int128 right) =>
        left < right ? Relation.Less
        : left > right ? Relation.Greater
        : Relation.Equal;
}

/// <summary>An expression of one module, with its names resolved and its constant parts folded.</summary>
internal abstract record Expr(Excerpt At)
{
    public virtual bool IsCondition => false;

    public virtual IEnumerable<Expr> Operands => [];

    /// <summary>This expression and all within it. The parts of a folded constant are left out unless asked for.</summary>
    public IEnumerable<Expr> Walk(bool intoFolded = false)
    {
        var pending = new Stack<Expr>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var unfolded = intoFolded ? (next as Constant)?.Unfolded ?? (next as Truth)?.Unfolded : null;
            foreach (var operand in unfolded is null ? next.Operands.Reverse() : [unfolded])
                pending.Push(operand);
        }
    }

    public IEnumerable<Signal> Reads() => Walk().OfType<Read>().Select(read => read.Signal);

    /// <summary>A number. It has a <paramref name="Name"/> if it is a bare named constant, and <paramref name="Unfolded"/> if it was computed.</summary>
    internal sealed record Constant(Excerpt At, Quantity Value, NamedConstant? Name = null, Expr? Unfolded = null) : Expr(At);

    internal sealed record Truth(Excerpt At, bool Value, Expr? Unfolded = null) : Expr(At)
    {
        public override bool IsCondition => true;
    }

    internal sealed record Read(Excerpt At, Signal Signal) : Expr(At);

    internal sealed record Negate(Excerpt At, Expr Operand) : Expr(At)
    {
        public override IEnumerable<Expr> Operands => [Operand];
    }

    internal sealed record Binary(Excerpt At, Arithmetic Operation, Expr Left, Expr Right) : Expr(At)
    {
        public override IEnumerable<Expr> Operands => [Left, Right];
    }

    internal sealed record Call(Excerpt At, MathFunction Function, ImmutableArray<Expr> Arguments) : Expr(At)
    {
        public override IEnumerable<Expr> Operands => Arguments;
    }

    internal sealed record Compare(Excerpt At, Relation Relation, Expr Left, Expr Right) : Expr(At)
    {
        public override bool IsCondition => true;

        public override IEnumerable<Expr> Operands => [Left, Right];
    }

    internal sealed record Not(Excerpt At, Expr Operand) : Expr(At)
    {
        public override bool IsCondition => true;

        public override IEnumerable<Expr> Operands => [Operand];
    }

    internal sealed record Junction(Excerpt At, bool IsAnd, Expr Left, Expr Right) : Expr(At)
    {
        public override bool IsCondition => true;

        public override IEnumerable<Expr> Operands => [Left, Right];
    }
}
