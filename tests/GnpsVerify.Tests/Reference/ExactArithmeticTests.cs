using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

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
    public void An_operator_rounds_and_then_wraps(string name, double a, double b, double expected)
    {
        var term = Typing.Apply(
            Enum.Parse<Operator>(name),
            [new Term.Constant(Quarters, a, null), new Term.Constant(Quarters, b, null)],
            Quarters
        );
        Assert.Equal(expected, Quarters.Real(new ReferenceEvaluator([]).Stored(term)));
    }

    [Fact]
    public void Conversions_round_as_their_target_does()
    {
        static BigInteger Converted(long raw, NumberType to) => new ReferenceEvaluator([raw]).Value(Typing.Conversion(Quarters, to));

        Assert.Equal(-2, Converted(-7, NumberType.Fixed(true, 8, 0)));
        Assert.Equal(-1, Converted(-7, NumberType.Logic(true, 8)));
        Assert.Equal(255, Converted(-7, NumberType.Logic(false, 8)));
        Assert.Equal(1, Converted(-1, NumberType.Bit));
    }
}
