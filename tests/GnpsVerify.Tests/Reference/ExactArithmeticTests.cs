using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using static GnpsVerify.Tests.Support.Terms;

namespace GnpsVerify.Tests.Reference;

/// <summary>The reference itself, against values that were worked out from docs/arithmetic.md.</summary>
[Trait("Needs", "nothing")]
public class ExactArithmeticTests
{
    private static readonly NumberType Quarters = NumberType.Fixed(true, 8, 2);

    [Theory]
    [InlineData("Add", 31.75, 0.25, -32)]
    [InlineData("Subtract", -32, 0.25, 31.75)]
    [InlineData("Multiply", 0.75, 0.75, 0.5)]
    [InlineData("Multiply", -0.75, 0.75, -0.75)]
    [InlineData("Multiply", 20, 2, -24)]
    [InlineData("Divide", 2, 3, 0.5)]
    [InlineData("Divide", -2, 3, -0.5)]
    [InlineData("Divide", 2, -3, -0.5)]
    [InlineData("Divide", -32, -1, -32)]
    [InlineData("Divide", 5, 0, 0)]
    [InlineData("Abs", -32, 0, -32)]
    [InlineData("Floor", -1.25, 0, -2)]
    [InlineData("Ceiling", -1.25, 0, -1)]
    [InlineData("Ceiling", 31.25, 0, -32)]
    [InlineData("Round", 2.5, 0, 2)]
    [InlineData("Round", -3.5, 0, -4)]
    [InlineData("Min", -1, 0.5, -1)]
    [InlineData("Max", -1, 0.5, 0.5)]
    [InlineData("Mod", -0.25, 3, 2.75)]
    [InlineData("BitAnd", -1.25, 7.75, 6)]
    [InlineData("BitOr", 4.5, 1.5, 5)]
    [InlineData("BitXor", -1, 5, -6)]
    [InlineData("Bit", -0.25, 20, 1)]
    [InlineData("Sqrt", 3, 0, 1.5)]
    [InlineData("Sqrt", -4, 0, 0)]
    [InlineData("Hypot", 30, -30, -21.75)]
    [InlineData("Atan2", 0, 0, 0)]
    [InlineData("Atan2", 0, -1, 3.25)]
    public void An_operator_rounds_and_then_wraps(string name, double a, double b, double expected) =>
        Assert.Equal(expected, Value(PerOperator(Quarters), name, a, b));

    [Theory]
    [InlineData("Divide", 5, 2, 0, 2, 2, 3, 2)]
    [InlineData("Divide", -5, 2, 0, -3, -2, -2, -2)]
    [InlineData("Divide", 7, -2, 0, -4, -3, -3, -4)]
    [InlineData("Divide", -2, 3, 1, -1, -0.5, -0.5, -0.5)]
    [InlineData("Sqrt", 6.25, 0, 0, 2, 2, 3, 2)]
    [InlineData("Sqrt", 6.5, 0, 0, 2, 2, 3, 3)]
    [InlineData("Hypot", 30, -30, 2, 42.25, 42.25, 42.5, 42.5)]
    [InlineData("Multiply", 31.75, -31.75, 0, -1008.0625, -1008.0625, -1008.0625, -1008.0625)]
    public void In_exact_arithmetic_only_a_quotient_or_a_root_is_rounded(
        string name,
        double a,
        double b,
        int fraction,
        double down,
        double towardZero,
        double nearest,
        double even
    ) => Assert.Equal([down, towardZero, nearest, even], Modes.Select(mode => Value(Exact(fraction, mode), name, a, b)));

    [Fact]
    public void Conversions_round_as_their_target_does()
    {
        Assert.Equal(-2, Converted(PerOperator(Quarters), -7, NumberType.Fixed(true, 8, 0)));
        Assert.Equal(-1, Converted(PerOperator(Quarters), -7, NumberType.Logic(true, 8)));
        Assert.Equal(255, Converted(PerOperator(Quarters), -7, NumberType.Logic(false, 8)));
        Assert.Equal(1, Converted(PerOperator(Quarters), -1, NumberType.Bit));
    }

    [Fact]
    public void Exact_conversions_round_first_and_then_saturate_or_wrap()
    {
        var small = NumberType.Logic(true, 3);
        Assert.Equal([-3, -2, -2, -2], Modes.Select(mode => Converted(Exact(2, mode), -10, small)));
        Assert.Equal(3, Converted(Exact(2), 14, small));
        Assert.Equal(-4, Converted(Exact(2, saturates: false), 14, small));
        Assert.Equal(0, Converted(Exact(2), -14, NumberType.Logic(false, 3)));
        Assert.Equal(1, Converted(Exact(2), 1, NumberType.Bit));
    }

    private static int Converted(Typing typing, long raw, NumberType to) =>
        (int)new ReferenceEvaluator([raw]).Value(typing.Conversion(Quarters, to));

    private static double Value(Typing typing, string name, double a, double b)
    {
        var @operator = Enum.Parse<Operator>(name);
        var term = typing.Apply(
            @operator,
            new Term.Constant(Quarters, a, null),
            @operator.Spelling().Operands == 1 ? null : new Term.Constant(Quarters, b, null)
        );
        return Quantity.OfRaw(new ReferenceEvaluator([]).Value(term), term.Type.Fraction).Real;
    }
}
