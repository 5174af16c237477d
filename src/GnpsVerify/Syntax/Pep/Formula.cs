namespace GnpsVerify.Syntax.Pep;

/// <summary>An expression of our own language, as text with only the brackets that it needs.</summary>
internal sealed record Formula(string Text, Formula.Rank Binding = Formula.Rank.Atom)
{
    internal enum Rank
    {
        Comparison,
        Sum,
        Product,
        Sign,
        Atom,
    }

    public static Formula Call(string function, params Formula[] arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})");

    // The grouping is kept even where algebra would not need it, since doubles round differently without it.
    public static Formula Infix(Formula left, string symbol, Formula right)
    {
        var rank = symbol switch
        {
            "+" or "-" => Rank.Sum,
            "*" or "/" => Rank.Product,
            _ => Rank.Comparison,
        };
        return new Formula($"{left.Within(rank)} {symbol} {right.Within(rank + 1)}", rank);
    }

    public Formula Negated => new($"-{Within(Rank.Atom)}", Rank.Sign);

    private string Within(Rank needed) => Binding < needed ? $"({Text})" : Text;
}
