using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Dividers and roots that find one bit with each subtraction, as by hand.</summary>
internal static class DigitByDigit
{
    /// <summary>dividend × 2^scale / divisor, or 0 for a zero divisor. Its magnitude is known to fit <paramref name="wholeBits"/>.</summary>
    public static Net Quotient(FunctionBody body, Net dividend, Net divisor, int scale, Rounding mode, int wholeBits)
    {
        var signed = dividend.Signed || divisor.Signed;
        var halves = mode is Rounding.Nearest or Rounding.NearestEven ? 1 : 0;
        var bits = wholeBits + halves;
        var top = body.Keep("_top", Roundings.Scaled(Roundings.Magnitude(dividend), Math.Max(0, scale + halves)));
        var bottom = body.Keep("_bottom", Roundings.Scaled(Roundings.Magnitude(divisor), Math.Max(0, -scale - halves)));

        // The dividend's bits leave _digits at the top, as those of the quotient enter at the bottom.
        var rest = body.Let("_rest", top.Shifted(-bits).Resized(bottom.Width + 1));
        var digits = body.Let("_digits", top.Resized(bits));
        var less = body.Declare("_less", NumberType.Logic(true, rest.Width));
        body.Loop("divider", bits, _ =>
        {
            body.Set(rest, rest.Shifted(1).With(NetArithmetic.Or, digits.Bit(bits - 1)));
            body.Set(less, rest.Minus(bottom));
            body.Set(digits, digits.Shifted(1).With(NetArithmetic.Or, new Net.Not(less.IsNegative)));
            body.Set(rest, new Net.Choose(less.IsNegative, rest, less.Resized(rest.Width, signed: false)));
        });

        var sticky = mode == Rounding.NearestEven || (signed && mode != Rounding.TowardZero) ? 1 : 0;
        var exact = sticky == 1 ? body.Let("_size", Roundings.WithSticky(digits, rest)) : digits;
        if (signed)
        {
            var isNegative =
                dividend.Signed && divisor.Signed
                    ? new Net.Compare(Relation.NotEqual, dividend.IsNegative, divisor.IsNegative)
                    : (dividend.Signed ? dividend : divisor).IsNegative;
            exact = body.Let("_signed", new Net.Choose(isNegative, new Net.Negate(exact.AsSigned()), exact.AsSigned()));
        }
        var rounded = Roundings.Dropping(exact, halves + sticky, mode);
        return new Net.Choose(divisor.Is(Relation.Equal, 0), rounded.Like(0), rounded);
    }

    /// <summary>The root of radicand × 2^scale. The radicand is unsigned.</summary>
    public static Net Root(FunctionBody body, Net radicand, int scale, Rounding mode)
    {
        var further = Math.Max(mode is Rounding.Nearest or Rounding.NearestEven ? 1 : 0, (1 - scale) / 2);
        var left = scale + 2 * further;
        var bits = (radicand.Width + left + 1) / 2;
        var digits = body.Let("_digits", radicand.Resized(2 * bits).Shifted(left));
        var rest = body.Let("_rest", new Net.Literal(bits + 3, false, 0));
        var root = body.Let("_root", new Net.Literal(bits, false, 0));
        var less = body.Declare("_less", NumberType.Logic(true, rest.Width));
        body.Loop("root", bits, _ =>
        {
            body.Set(rest, rest.Shifted(2).With(NetArithmetic.Or, digits.Shifted(2 - 2 * bits).Resized(2)));
            body.Set(digits, digits.Shifted(2));
            body.Set(less, rest.Minus(root.Resized(rest.Width).Shifted(2).With(NetArithmetic.Or, rest.Like(1))));
            body.Set(root, root.Shifted(1).With(NetArithmetic.Or, new Net.Not(less.IsNegative)));
            body.Set(rest, new Net.Choose(less.IsNegative, rest, less.Resized(rest.Width, signed: false)));
        });
        return mode == Rounding.NearestEven
            ? Roundings.Dropping(body.Let("_size", Roundings.WithSticky(root, rest)), further + 1, mode)
            : Roundings.Dropping(root, further, mode);
    }
}
