using System.Collections.Concurrent;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Reports.Html;

/// <summary>Fills the Liquid templates. Every value is escaped, unless the template marks it as raw.</summary>
internal static class Templates
{
    private static readonly HtmlEncoder Escaping = HtmlEncoder.Create(UnicodeRanges.All);
    private static readonly ConcurrentDictionary<string, IFluidTemplate> Parsed = [];

    private static readonly TemplateOptions Options = new()
    {
        MemberAccessStrategy = UnsafeMemberAccessStrategy.Instance,
        ValueConverters =
        {
            value =>
                value is string text ? Printable.Text(text)
                : value is double number ? Math.Round(number, 1)
                : null,
        },
    };

    public static string Fill(string name, object values) =>
        Parsed
            .GetOrAdd(name, _ => new FluidParser().Parse(TextFiles.Resource($"{name}.liquid")))
            .Render(new TemplateContext(values, Options), Escaping);
}
