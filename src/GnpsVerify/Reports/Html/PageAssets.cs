using System.Security.Cryptography;
using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Reports.Html;

/// <summary>The style and the script that a page holds, with uPlot if the build has it.</summary>
internal sealed record PageAssets(string Script, string Style)
{
    /// <summary>The page lets only the script of this hash run.</summary>
    public string ScriptHash => $"sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)))}";

    public static PageAssets With(params string[] scripts)
    {
        var hasPlots = TextFiles.HasResource("uplot.js");
        var plotting = hasPlots ? $"/* uPlot\n{TextFiles.Resource("uplot-licence.txt")}*/\n{TextFiles.Resource("uplot.js")}" : "";
        return new PageAssets(
            Printable.Text($"{plotting}\n{string.Concat(scripts.Select(TextFiles.Resource))}"),
            TextFiles.Resource("report.css") + (hasPlots ? TextFiles.Resource("uplot.css") : "")
        );
    }
}
