using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads the values of an external's parameters: constant expressions, and Verilog's sized numbers, strings and enum items.</summary>
internal static partial class ParameterReader
{
    /// <summary>Those under a header's <c>parameters</c>, which every instance is given.</summary>
    public static IEnumerable<Parameter> Pinned(YamlMap map, NameScope scope) =>
        map.Entries.Select(entry => Read(entry.Key.Identifier(), entry.Value.Scalar("a parameter's value"), scope));

    /// <summary>Those of one instance. A value that has no form of its own takes that of the RTL's default.</summary>
    public static IEnumerable<Parameter> Set(YamlMap map, Header header, NameScope scope) =>
        map.Entries.Select(entry =>
        {
            var (name, value) = (entry.Key.Identifier(), entry.Value.Scalar("a parameter's value"));
            var usual = header.Defaults.GetValueOrDefault(name, "");
            if (!Verbatim().IsMatch(value.Text) && scope.Find(value.Text, new Excerpt(value)) is null)
            {
                if (usual is ['"', ..])
                    return new Parameter(name, null, AsString(value));
                if (usual.Split("::") is [var package, _] && Lexer.IsName(package) && Lexer.IsName(value.Text))
                    return new Parameter(name, null, $"{package}::{value.Text}");
            }
            return Read(name, value, scope) with
            {
                Form = FormOf(usual) ?? (WithPoint().IsMatch(value.Text) ? new ParameterForm(IsReal: true) : null),
            };
        });

    private static Parameter Read(string name, YamlScalar value, NameScope scope)
    {
        if (Verbatim().IsMatch(value.Text))
            return new Parameter(name, null, value.Text);
        var number = bool.TryParse(value.Text, out var truth)
            ? new Expr.Constant(new Excerpt(value), truth ? 1 : 0)
            : scope.Constant(new Phrase(value));
        return new Parameter(name, number, null);
    }

    private static string AsString(YamlScalar value) =>
        Verbatim().IsMatch($"\"{value.Text}\"")
            ? $"\"{value.Text}\""
            : throw new InputException(
                Code.BadValue.At(value.Span),
                "this text cannot be a string of Verilog",
                "Use ASCII without quotes, backslashes or backticks."
            );

    private static ParameterForm? FormOf(string usual)
    {
        if (Sized().Match(usual) is { Success: true } sized)
            return new ParameterForm(IsReal: false, sized.Groups["signed"].Success, int.Parse(sized.Groups["width"].Value));
        return double.TryParse(usual, out _) && usual.AsSpan().ContainsAny('.', 'e') ? new ParameterForm(IsReal: true) : null;
    }

    [GeneratedRegex(
        """^(-?[0-9]*'[sS]?[bodhBODH][0-9a-fA-FxzXZ_]+|'[01]|"[ !#-\[\]-_a-~]*"|[A-Za-z_][A-Za-z0-9_]*::[A-Za-z_][A-Za-z0-9_]*)\z"""
    )]
    private static partial Regex Verbatim();

    [GeneratedRegex(@"^-?(?<width>[1-9][0-9]{0,5})'(?<signed>[sS])?")]
    private static partial Regex Sized();

    [GeneratedRegex(@"^[-+]?[0-9_]*\.[0-9_]*\z")]
    private static partial Regex WithPoint();
}
