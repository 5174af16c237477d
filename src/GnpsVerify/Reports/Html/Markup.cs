using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports.Html;

/// <summary>HTML made from an interpolated string, in which everything but other markup is escaped.</summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _html = new(literalLength + 16 * formattedCount);

    public static Markup None => new(0, 0);

    public static Markup Of(Markup markup) => markup;

    public static Markup Trusted(string html)
    {
        var markup = None;
        markup.AppendLiteral(html);
        return markup;
    }

    public void AppendLiteral(string html) => _html.Append(html);

    public void AppendFormatted(Markup markup) => _html.Append(markup._html);

    public void AppendFormatted<T>(T value)
    {
        if (value is IEnumerable<Markup> parts)
            _html.AppendJoin('\n', parts);
        else
            _html.Append(WebUtility.HtmlEncode(Printable.Text(value is double number ? $"{number:0.##}" : $"{value}")));
    }

    public override string ToString() => _html.ToString();
}
