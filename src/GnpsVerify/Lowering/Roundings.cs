using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The hardware that drops low bits, and that saturates. It uses a value several times, so that should have a name.</summary>
internal static class Roundings
{
    public static string Words(this Rounding mode) =>
        mode switch
        {
            Rounding.Down => "rounds down",
            Rounding.Up => "rounds up",
            Rounding.TowardZero => "toward zero",
            Rounding.Nearest => "rounds to nearest, ties up",
            Rounding.NearestEven => "rounds to nearest, ties to even",
        };

    /// <summary>The value without its lowest bits, in at least this width.</summary>
    public static Net Dropping(Net value, int dropped, Rounding mode, int atLeast = 1)
    {
        if (dropped == 0)
            return value;
        var carry = mode is Rounding.Down or Rounding.TowardZero ? 0 : 1;
        var wide = value.Resized(Math.Max(Math.Max(value.Width, dropped + 1) + carry, atLeast));
        var half = BigInteger.One << (dropped - 1);
        var biased = mode switch
        {
            Rounding.Down => wide,
            Rounding.Up => wide.Plus(2 * half - 1),
            Rounding.TowardZero => Biased(wide, value, dropped),
            Rounding.Nearest => wide.Plus(half),
            Rounding.NearestEven => wide.Plus(half - 1).Plus(value.Bit(dropped)),
        };
        return biased.Shifted(-dropped);
    }

    /// <summary>What a shift to the right must be given to round toward zero: a negative value with just under a whole step added.</summary>
    public static Net Biased(Net value, Net signOf, int dropped) =>
        signOf.Signed ? value.Plus(new Net.Choose(signOf.IsNegative, value.Like((BigInteger.One << dropped) - 1), value.Like(0))) : value;

    /// <summary>The nearest value of the type. A value fits if a cut does not change it, which takes no carry chain to tell.</summary>
    public static Net Saturated(Net value, ValueRange range, NumberType type)
    {
        var (held, cut) = (ValueRange.Of(type), value.Resized(type.Width, type.Signed));
        var (whole, kept) = Net.Alike(value, cut);
        var end = (range.Least < held.Least, range.Most > held.Most) switch
        {
            (true, true) => new Net.Choose(value.IsNegative, cut.Like(held.Least), cut.Like(held.Most)),
            (true, false) => cut.Like(held.Least),
            (false, _) => (Net)cut.Like(held.Most),
        };
        return new Net.Choose(new Net.Compare(Relation.Equal, whole, kept), cut, end);
    }

    /// <summary>The value with one more bit below it, which tells a rounding whether anything was left over.</summary>
    public static Net WithSticky(Net value, Net rest) =>
        value.Resized(value.Width + 1).Shifted(1).With(NetArithmetic.Or, rest.Is(Relation.NotEqual, 0));

    /// <summary>Unsigned, and just as wide.</summary>
    public static Net Magnitude(Net value) =>
        value.Signed ? new Net.Choose(value.IsNegative, new Net.Negate(value), value).Resized(value.Width, signed: false) : value;

    /// <summary>The same value times 2 to this power, in as many more bits.</summary>
    public static Net Scaled(Net value, int left) => value.Resized(value.Width + left).Shifted(left);
}
