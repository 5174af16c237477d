using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

/// <summary>A part of the <c>verification</c> section that some commands pass over.</summary>
internal sealed record UncheckedPart(SourceSpan Span, string What)
{
    /// <summary>One warning for all that a command passes over, or none.</summary>
    public static Diagnostic[] Warning(Design design, bool isMonitor)
    {
        List<UncheckedPart> ofImports = [.. OfImports(design)];
        List<UncheckedPart> parts =
        [
            .. design.CheckedSections.SelectMany(section => section.ForOtherTools.AddRange(isMonitor ? [] : section.ForMonitor)).Distinct(),
            .. ofImports,
        ];
        var remedy = isMonitor
            ? "Only 'properties' are checked."
            : "All 'properties' are checked, under verification.trace_semantics, and nothing else is.";
        if (ofImports.Count > 0)
            remedy = "To have an import's properties checked, write 'check_properties: true' on it, and on each import that leads to it.";
        return parts.Count == 0
            ? []
            :
            [
                Diagnostic.Warning(
                    Code.PassedOver.At(parts[0].Span with { Source = null }),
                    $"passed over: {Printable.List(parts.Select(part => part.What))}",
                    remedy
                ),
            ];
    }

    // A file is named once. If it is also checked, the instance is named too.
    private static IEnumerable<UncheckedPart> OfImports(Design design)
    {
        var byFile = design.Scopes.Where(scope => !scope.Module.Expectations.Properties.IsEmpty).GroupBy(scope => scope.Module.Path);
        foreach (var instances in byFile)
        {
            var passedOver = instances.Where(scope => !scope.ChecksProperties).ToList();
            if (passedOver is not [{ Module: var module }, ..])
                continue;
            var names = Printable.List(passedOver.Select(scope => $"'{scope.Prefix[..^1]}'"));
            var which = passedOver.Count < instances.Count() ? $" as {names}" : "";
            yield return new UncheckedPart(
                module.Expectations.Properties[0].Span,
                $"the properties of the import {Path.GetFileName(module.Path)}{which}"
            );
        }
    }
}
