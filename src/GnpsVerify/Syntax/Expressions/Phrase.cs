using GnpsVerify.Diagnostics;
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

    /// <summary>The names in it, but for those of functions.</summary>
    public IEnumerable<string> Names =>
        Tokens
            .Zip(Tokens.Skip(1).Append(default))
            .Where(pair => pair.First.Kind == TokenKind.Name && pair.Second.Text != "(")
            .Select(pair => pair.First.Text);

    // Every expression is asked, and hardly any has one.
    public IEnumerable<Diagnostic> Faults => Tokens.Exists(token => token.Kind == TokenKind.Invalid) ? FaultsIn(Scalar) : [];

    /// <summary>Its text alone, with its place.</summary>
    public YamlScalar AsScalar() => Tokens.Count == 0 ? Scalar.Slice(0, 0) : Scalar.Slice(At.Start, At.End);

    /// <summary>For text that is to be split, where a stray character would only earn a vaguer message.</summary>
    public Phrase OrThrow() => Faults.FirstOrDefault() is { } fault ? throw new InputException([fault]) : this;

    /// <summary>The parts between the separators that stand outside brackets.</summary>
    public List<Phrase> Split(params ReadOnlySpan<string> separators)
    {
        var parts = new List<Phrase>(capacity: 2);
        var start = 0;
        var depth = 0;
        for (var index = 0; index < Tokens.Count; index++)
        {
            var text = Tokens[index].Text;
            depth += text switch
            {
                "(" or "[" => 1,
                ")" or "]" => -1,
                _ => 0,
            };
            // Only a comma can rightly stand inside brackets; for the rest, the parser names the missing bracket.
            if (!separators.Contains(text) || (depth > 0 && text == ","))
                continue;
            parts.Add(this with { Tokens = Tokens[start..index] });
            start = index + 1;
        }
        parts.Add(start == 0 ? this : this with { Tokens = Tokens[start..] });
        return parts;
    }

    private IEnumerable<Diagnostic> FaultsIn(YamlScalar scalar) =>
        Tokens.Where(token => token.Kind == TokenKind.Invalid).Select(token => Lexer.FaultOf(token, scalar));
}
