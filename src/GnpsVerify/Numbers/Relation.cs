using System.Numerics;

namespace GnpsVerify.Numbers;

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
}

internal static class Relations
{
    public static string Symbol(this Relation relation) =>
        relation switch
        {
            Relation.Less => "<",
            Relation.LessOrEqual => "<=",
            Relation.Greater => ">",
            Relation.GreaterOrEqual => ">=",
            Relation.Equal => "==",
            Relation.NotEqual => "!=",
        };

    public static Relation Opposite(this Relation relation) => relation ^ (Relation.Less | Relation.Equal | Relation.Greater);

    /// <summary>The ordering of two values whose difference has this sign.</summary>
    public static Relation OfSign(int sign) =>
        sign switch
        {
            < 0 => Relation.Less,
            0 => Relation.Equal,
            > 0 => Relation.Greater,
        };

    public static Relation Order(BigInteger left, BigInteger right) => OfSign(left.CompareTo(right));

    public static bool Allows(this Relation relation, Relation order) => (relation & order) != 0;

    public static bool Holds(this Relation relation, Quantity left, Quantity right) =>
        (left.Whole, right.Whole) is ({ } one, { } other) ? relation.Allows(Order(one, other)) : relation.Holds(left.Real, right.Real);

    public static bool Holds(this Relation relation, double left, double right) =>
        double.IsNaN(left) || double.IsNaN(right) ? relation == Relation.NotEqual : relation.Allows(OfSign(left.CompareTo(right)));
}
