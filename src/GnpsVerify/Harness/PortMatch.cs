using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Harness;

/// <summary>Holds ports that a model or a header declares against those of real RTL.</summary>
internal static class PortMatch
{
    public const string IfRenamed = "If it was renamed, add --map MODEL_NAME=RTL_NAME.";

    /// <summary>The <paramref name="parted"/> ports are accounted for in another way.</summary>
    public static void CheckTop(
        IReadOnlyList<(string Name, Signal Signal)> declared,
        IEnumerable<string> parted,
        RtlInstance rtl,
        DiagnosticBag messages
    )
    {
        // An inout may well be an input that we would not drive.
        foreach (var port in Unmatched(declared, parted, rtl, IfRenamed, messages))
            Report(
                port,
                mayStayOpen: port.Direction == "output",
                declared,
                rtl,
                port.Direction == "inout"
                    ? "An inout cannot be checked. Check the module behind the pad, which has an input, an output and an enable in its place."
                    : $"{IfRenamed} If the model lacks it, declare it there, or hold it with --tie {port.Name}=VALUE.",
                messages
            );
    }

    public static void CheckExternal(Header header, RtlInstance rtl, DiagnosticBag messages)
    {
        const string Remedy = "'gnps-verify header' writes a header from the RTL.";
        List<(string, Signal)> declared = [.. header.Ports.Select(port => (port.RtlName, port.Signal))];
        // An inout may stay open, as a pin does.
        foreach (var port in Unmatched(declared, header.TiedToZero, rtl, Remedy, messages))
            Report(port, mayStayOpen: port.Direction is "output" or "inout", declared, rtl, Remedy, messages);
    }

    /// <summary>Checks the declared ports, and returns those of the RTL that are neither among them nor among the <paramref name="others"/>.</summary>
    private static List<RtlPort> Unmatched(
        IReadOnlyList<(string Name, Signal Signal)> declared,
        IEnumerable<string> others,
        RtlInstance rtl,
        string remedy,
        DiagnosticBag messages
    )
    {
        var unmatched = rtl.Ports.ExceptBy(declared.Select(port => port.Name).Concat(others), port => port.Name).ToList();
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
        return unmatched;
    }

    private static void Report(
        RtlPort port,
        bool mayStayOpen,
        IReadOnlyList<(string Name, Signal Signal)> declared,
        RtlInstance rtl,
        string remedy,
        DiagnosticBag messages
    )
    {
        var place = declared.Count > 0 ? declared[0].Signal.Span : rtl.Span;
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
