using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The CORDIC behind sin, cos, atan and atan2, for results with <paramref name="fraction"/> fraction bits.</summary>
internal sealed class Rotations(FunctionBody body, FunctionLibrary functions, int fraction)
{
    private readonly Cordic _cordic = Cordic.For(fraction);

    /// <summary>One adder both adds and subtracts. That is smaller where a shift stands before it, as in a unit that takes every rotation.</summary>
    public bool JoinsAdders { get; init; }

    public Net Sine(Net angle, int angleFraction)
    {
        var turns = InTurns(angle, angleFraction);
        return Height(angle.Signed ? new Net.Choose(angle.IsNegative, new Net.Negate(turns), turns) : turns);
    }

    public Net Cosine(Net angle, int angleFraction) => Height(InTurns(angle, angleFraction).Plus(BigInteger.One << (_cordic.TurnBits - 2)));

    /// <summary>The angle of the point (x, y), whose coordinates have the same fraction bits.</summary>
    public Net Bearing(Net y, Net x)
    {
        var (sizeOfX, sizeOfY) = Net.Alike(Roundings.Magnitude(x), Roundings.Magnitude(y));
        var (across, up) = (body.Let("_across", sizeOfX), body.Let("_up", sizeOfY));
        Normalise(across, up);
        Net Coordinate(Net value) =>
            (
                value.Width > _cordic.Bits ? value.Shifted(_cordic.Bits - value.Width) : Roundings.Scaled(value, _cordic.Bits - value.Width)
            ).Resized(_cordic.Bits + 3, signed: true);
        var (px, py) = (body.Let("_x", Coordinate(across)), body.Let("_y", Coordinate(up)));
        var angle = body.Let("_angle", px.Like(0));
        Rotate(px, py, angle, anticlockwiseIf: py.IsNegative, "radians", _cordic.Radians);
        if (x.Signed)
            body.Set(angle, new Net.Choose(x.IsNegative, angle.Like(_cordic.HalfCircle).Minus(angle), angle));
        var upper = body.Let("_upper", Rounded(angle, wholeBits: 3));
        var mirrored = y.Signed ? new Net.Choose(y.IsNegative, new Net.Negate(upper), upper) : (Net)upper;
        return new Net.Choose(across.With(NetArithmetic.Or, up).Is(Relation.Equal, 0), upper.Like(0), mirrored);
    }

    // Shifts both left until one has its top bit set.
    private void Normalise(Net.Named across, Net.Named up)
    {
        var small = across.Width > 1 ? body.Declare("_small", NumberType.Bit) : null;
        for (var left = 1 << int.Log2(across.Width - 1); small is not null && left > 0; left /= 2)
        {
            body.Set(small, across.With(NetArithmetic.Or, up).Shifted(left - across.Width).Is(Relation.Equal, 0));
            body.Set(across, new Net.Choose(small, across.Shifted(left), across));
            body.Set(up, new Net.Choose(small, up.Shifted(left), up));
        }
    }

    // Each bit of the angle's magnitude adds its own share of a turn. Whole turns drop out at the top.
    private Net.Named InTurns(Net angle, int angleFraction)
    {
        var (bits, width) = (angle.Width, _cordic.TurnBits + Cordic.SummingBits);
        var size = body.Let("_size", Roundings.Magnitude(angle));
        var share = body.Let("_share", new Net.Literal(width + bits, false, _cordic.TurnsOfBit(bits - 1 - angleFraction)));
        var sum = body.Let("_sum", new Net.Literal(width, false, 0));
        body.Loop("turns", bits, _ =>
        {
            body.Set(sum, new Net.Choose(size.Bit(bits - 1), sum.Plus(share), sum));
            body.Set(size, size.Shifted(1));
            body.Set(share, share.Shifted(-1));
        });
        return body.Let("_turns", sum.Shifted(-Cordic.SummingBits).Resized(_cordic.TurnBits, signed: true));
    }

    // The y of the point at this angle on the unit circle. It starts from whichever end of the x axis is nearer.
    private Net Height(Net turns)
    {
        turns = body.Keep("_phase", turns);
        var left = body.Let("_angle", turns.Resized(turns.Width - 1).Resized(turns.Width));
        var start = new Net.Literal(_cordic.Bits + 2, true, _cordic.StartLength);
        var x = body.Let("_x", new Net.Choose(new Net.Compare(Relation.Equal, left, turns), start, start.Like(-_cordic.StartLength)));
        var y = body.Let("_y", start.Like(0));
        Rotate(x, y, left, anticlockwiseIf: new Net.Not(left.IsNegative), "turns", _cordic.Turns);
        return Rounded(y, wholeBits: 2);
    }

    // Each rotation to the left is taken from the angle, and each to the right is added.
    private void Rotate(Net.Named x, Net.Named y, Net.Named angle, Net anticlockwiseIf, string unit, ImmutableArray<BigInteger> steps)
    {
        var (left, next) = (body.Declare("_left", NumberType.Bit), body.Declare("_next_x", x.Type));
        var size = body.Declare("_by", angle.Type);
        Net Either(Net value, Net change, bool addsToTheLeft) =>
            JoinsAdders ? PlusOrMinus(value, change, subtracts: addsToTheLeft ? new Net.Not(left) : left)
            : addsToTheLeft ? new Net.Choose(left, value.Plus(change), value.Minus(change))
            : new Net.Choose(left, value.Minus(change), value.Plus(change));
        body.Loop("rotator", _cordic.Rotations, step =>
        {
            body.Set(left, anticlockwiseIf);
            body.Set(
                size,
                functions.Call(
                    (unit, fraction),
                    () => ($"cordic_{unit}", $"The angle of each rotation, in {unit}"),
                    table => new Net.Table(table.Argument("_index", step), angle.Type, steps),
                    step
                )
            );
            body.Set(next, Either(x, new Net.ShiftBy(y, step), addsToTheLeft: false));
            body.Set(y, Either(y, new Net.ShiftBy(x, step), addsToTheLeft: true));
            body.Set(x, next);
            body.Set(angle, Either(angle, size, addsToTheLeft: false));
        });
    }

    private static Net PlusOrMinus(Net value, Net change, Net subtracts) =>
        value.Plus(change.With(NetArithmetic.Xor, new Net.Choose(subtracts, change.Like(-1), change.Like(0)))).Plus(subtracts);

    private Net Rounded(Net value, int wholeBits) =>
        Roundings.Dropping(value, _cordic.Bits - fraction, Rounding.Nearest).Resized(fraction + wholeBits);
}
