using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Syntax.Expressions;

/// <summary>A run of tokens from one scalar, such as the guard of a rule.</summary>
internal readonly record struct Phrase(YamlScalar Scalar, List<Token> Tokens)
{
    public Phrase(YamlScalar whole)
        : this(whole, Lexer.Tokens(whole)) { }

    public Excerpt At => Tokens.Count == 0 ? new Excerpt(Scalar) : new Excerpt(Scalar, Tokens[0].Start, Tokens[^1].End);

    /// <summary>The name, if that is all that the phrase holds.</summary>
    public string? BareName => Tokens is [{ Kind: TokenKind.Name } only] ? only.Text : null;

    /// <summary>The parts between the separators that stand outside brackets.</summary>
    public List<Phrase> Split(params string[] separators)
    {
        var parts = new List<Phrase> { new(Scalar, []) };
        var depth = 0;
        foreach (var token in Tokens)
        {
            depth +=
                token.Text == "(" ? 1
                : token.Text == ")" ? -1
                : 0;
            // Only a comma can rightly stand inside brackets; for the rest, the parser names the missing bracket.
            if (separators.Contains(token.Text) && (depth <= 0 || token.Text != ","))
                parts.Add(new Phrase(Scalar, []));
            else
                parts[^1].Tokens.Add(token);
        }
        return parts;
    }
}
