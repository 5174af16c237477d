using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

/// <summary>A part of the <c>verification</c> section that some commands pass over.</summary>
internal sealed record Aside(SourceSpan Span, string What)
{
    /// <summary>One warning for all that a command passes over, or none.</summary>
    public static Diagnostic[] PassedOver(Design design, bool isMonitor)
    {
        var root = design.Root.Expectations;
        var ofImports = design
            .Modules.Where(module => module != design.Root)
            .SelectMany(
                module => module.Expectations.Properties.Take(1),
                (module, first) => new Aside(first.Span, $"the properties of the import {Path.GetFileName(module.Path)}")
            );
        List<Aside> asides = [.. root.ForOtherTools, .. isMonitor ? [] : root.ForMonitor, .. ofImports];
        var remedy = isMonitor
            ? "Only the root's own 'properties' are checked."
            : "All of the root's own 'properties' are checked, under verification.trace_semantics, and nothing else is.";
        return asides.Count == 0
            ? []
            :
            [
                Diagnostic.Warning(
                    asides[0].Span with
                    {
                        Source = null,
                    },
                    $"passed over: {Printable.List(asides.Select(aside => aside.What))}",
                    remedy
                ),
            ];
    }
}
