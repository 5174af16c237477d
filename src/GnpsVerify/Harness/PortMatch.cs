using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Harness;

/// <summary>Holds ports that a model or a header declares against those of real RTL.</summary>
internal static class PortMatch
{
    public static void Check(
        IReadOnlyList<(string Name, Signal Signal)> declared,
        RtlInstance rtl,
        string remedy,
        DiagnosticBag messages,
        IEnumerable<string>? tied = null
    )
    {
        var unmatched = rtl.Ports.ExceptBy(declared.Select(port => port.Name).Concat(tied ?? []), port => port.Name).ToList();
        var actual = rtl.Ports.ToLookup(port => port.Name);
        foreach (var (name, signal) in declared)
        {
            var direction = signal.Kind == SignalKind.OutputPort ? "output" : "input";
            if (actual[name].FirstOrDefault() is not { } port)
                messages.Error(
                    Code.RtlDisagrees.At(signal.Span),
                    $"the module '{rtl.Module}' at {rtl.Span} has no port '{name}'",
                    $"{Spelling.SuggestOrList(name, unmatched.Select(other => other.Name))} {remedy}"
                );
            else if (port.Direction != direction)
                messages.Error(
                    Code.RtlDisagrees.At(signal.Span),
                    $"'{name}' is an {direction} here, and an {port.Direction} at {port.Span}",
                    "Make the two agree."
                );
            else if (port.Width != signal.Type.Width)
                messages.Error(
                    Code.RtlDisagrees.At(signal.Span),
                    $"'{name}' is {Printable.Count(signal.Type.Width, "bit")} wide here, and {port.Width} at {port.Span}",
                    "Make the two agree."
                );
        }
        var place = declared.Count > 0 ? declared[0].Signal.Span : rtl.Span;
        foreach (var port in unmatched)
        {
            // An external's inout may stay open, as a pin does. In the top module it may well be an input that we would not drive.
            var mayStayOpen = port.Direction == "output" || (port.Direction == "inout" && tied is not null);
            messages.Add(
                new Diagnostic(
                    mayStayOpen ? Severity.Warning : Severity.Error,
                    Code.UncheckedPort.At(port.Span),
                    $"the {port.Direction} '{port.Name}' of '{rtl.Module}' is not among the ports declared at {place}{(mayStayOpen ? ", so it is not checked" : "")}",
                    mayStayOpen ? "If it matters, declare it there." : $"Nothing would drive it. {remedy}"
                )
            );
        }
    }
}
