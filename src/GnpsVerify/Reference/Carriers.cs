using System.Linq.Expressions;
using System.Numerics;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>The integer types in which compiled code holds exact values: the smallest that is wide enough.</summary>
internal static class Carriers
{
    public static Type For(int signedWidth) =>
        signedWidth switch
        {
            <= 64 => typeof(long),
            <= 128 => typeof(Int128),
            _ => typeof(BigInteger),
        };

    /// <summary>A long takes only the low bits.</summary>
    public static Expression Literal(BigInteger value, Type carrier) =>
        carrier == typeof(long) ? Constant(long.CreateTruncating(value))
        : carrier == typeof(Int128) ? Constant((Int128)value)
        : Constant(value);

    public static Expression To(Expression value, Type carrier) => value.Type == carrier ? value : Convert(value, carrier);

    public static Expression Truncate(Expression value) =>
        value.Type == typeof(BigInteger) ? Call(((Func<BigInteger, long>)long.CreateTruncating).Method, value) : To(value, typeof(long));

    /// <summary>The value of a term that a state could hold, from its low bits.</summary>
    public static Expression Widen(Expression lowBits, Term term, Type carrier)
    {
        if (term is Term.Constant constant)
            return Literal(constant.Raw, carrier);
        return carrier == typeof(long) ? lowBits : Convert(term.Type.Signed ? lowBits : Convert(lowBits, typeof(ulong)), carrier);
    }
}
