using System.Numerics;

namespace GnpsVerify.Syntax.Pep;

/// <summary>The parts of a PeP program in our own language.</summary>
internal static class PepTranslation
{
    public static Formula Production(PepExpression expression, Func<string, string> nameOf)
    {
        Formula[] operands = [.. expression.Operands.Select(operand => Production(operand, nameOf))];
        var text = expression.Token.Text;
        return (text, operands) switch
        {
            (_, []) => new Formula(expression.IsName ? nameOf(text) : text),
            ("~", [var value]) => value.Negated,
            ("^", [var value, _]) => PepPowers.ForHardware(expression, value) ?? Formula.Call("pow", operands),
            ("+" or "-" or "*" or "/", [var left, var right]) => Formula.Infix(left, text, right),
            ("==" or "!=" or "<" or "<=" or ">" or ">=", [var left, var right]) => Formula.Call(
                "select",
                Formula.Infix(left, text, right),
                new("1"),
                new("0")
            ),
            _ => PepFunctions.Apply(text, operands),
        };
    }

    /// <summary>An enzyme must exceed the least of what the production reads. Null if that is nothing.</summary>
    public static string? Guard(string enzyme, IEnumerable<string> read) =>
        read.Distinct().ToList() switch
        {
            [] => null,
            [var only] => $"{enzyme} > {only}",
            var several => $"{enzyme} > min({string.Join(", ", several)})",
        };

    /// <summary>What each share adds. The fraction comes first, as in PeP, so that the doubles are the same.</summary>
    public static IEnumerable<string> Portions(Formula production, ImmutableArray<PepShare> shares)
    {
        var total = shares.Aggregate(BigInteger.Zero, (sum, share) => sum + share.Proportion);
        Formula Fraction(BigInteger part) =>
            BigInteger.GreatestCommonDivisor(part, total) is var common && part > 0
                ? new($"{part / common} / {total / common}", Formula.Rank.Product)
                : new("0");
        return shares.Select(share =>
            share.Proportion == total ? production.Text : Formula.Infix(Fraction(share.Proportion), "*", production).Text
        );
    }
}
