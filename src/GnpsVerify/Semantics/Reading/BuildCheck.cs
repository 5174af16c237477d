using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds what stands in the way of the root's settings, such as long steps, RAM and no reset.</summary>
internal static class BuildCheck
{
    public const string HowToWrap =
        "Wrap the design instead: put the slow arithmetic in a model without externals, and write its RTL with 'transform -t verilog --cycles-per-step N'. "
        + "Give that RTL a header with 'gnps-verify header', and use it here as one more external, whose outputs are new when its step_done is 1.";

    public static void Check(Design design, DiagnosticBag messages)
    {
        foreach (var import in design.Modules.Where(module => module != design.Root))
        {
            if (import.Stream is { } stream)
                messages.Error(
                    Code.UnusedSetting.At(stream.Span),
                    "an import cannot have a stream",
                    "Keep the rules in a file without one, and import that into both models."
                );
            if (import.CyclesPerStep is { } cycles && cycles.Value != design.CyclesPerStep)
                messages.HardwareWarning(
                    Code.UnusedSetting.At(cycles.Span),
                    $"only the root's cycles_per_step counts, which is {design.CyclesPerStep}",
                    $"Set it in {design.Path}."
                );
            if (design.HasReset && !import.Clocking.HasReset)
                messages.HardwareWarning(
                    Code.UnusedSetting.At(import.Clocking.Reset.Span),
                    "this import is reset along with the root, since only the root's kind of reset counts",
                    $"For a design without a reset, write 'reset: {{kind: none}}' in {design.Path}."
                );
            if (import.Clocking.ResetCycles > (design.ResetCycles ?? 1))
                messages.HardwareWarning(
                    Code.UnusedSetting.At(import.Clocking.Reset.Span),
                    "only the root's cycles of reset count",
                    $"Set them in {design.Path}."
                );
            if (import.Ram is { } ram && ram.Value != design.WantsRam)
                messages.HardwareWarning(Code.UnusedSetting.At(ram.Span), "only the root's 'ram' counts", $"Set it in {design.Path}.");
        }
        CheckProperties(design, messages);
        CheckCompareConditions(design, messages);
        if (!design.HasReset)
            RefuseConnectedResets(design, messages);
        if (design.Stream is not null)
            CheckStream(design, design.Stream, messages);
        else if (design.CyclesPerStep > 1)
            CheckLongSteps(design, messages);
    }

    public static Diagnostic NoResetToConnect(Excerpt at, Severity severity) =>
        new(
            severity,
            Code.BadConnection.At(at.Span),
            $"there is no '{at}' to connect, since the reset has 'kind: none'",
            "Connect a constant or a variable, or give the design a reset."
        );

    private static void CheckProperties(Design design, DiagnosticBag messages)
    {
        var exact = design.RowConditions.Where(condition => condition.Scope.Module.Arithmetic.IsExact);
        foreach (var tooWide in exact.SelectMany(condition => condition.TooWide))
            messages.Add(tooWide);
        var byId = new Dictionary<string, Property>();
        foreach (var property in design.Properties.Where(property => !byId.TryAdd(property.Id, property)))
            messages.Error(
                Code.DuplicateName.At(byId[property.Id].Span),
                $"the id '{property.Id}' is also that of an import's property, at {property.Span}",
                "Give each property its own id."
            );
    }

    private static void CheckCompareConditions(Design design, DiagnosticBag messages)
    {
        if (design.Root.Expectations.CompareConditions.IsEmpty)
            return;
        var outputs = design.Root.Ports.Where(port => !port.IsInput).Select(port => port.Name);
        var known = outputs.Concat(design.Registers.Select(register => register.Name)).ToHashSet();
        foreach (var (name, when, span) in design.Root.Expectations.CompareConditions)
        {
            if (!known.Contains(name))
                messages.HardwareError(
                    Code.UnknownName.At(span),
                    $"'{name}' is no output and no register",
                    Spelling.SuggestOrList(name, known)
                );
            RequireComputable(design, when, messages);
        }
    }

    private static void RequireComputable(Design design, Expr condition, DiagnosticBag messages)
    {
        if (!design.OnWires(condition).CanCompute)
            messages.HardwareError(
                Code.NotHardware.At(condition.At.Span),
                $"hardware arithmetic cannot compute '{condition.At}'",
                "Write it as a rule's guard could be written."
            );
    }

    private static void RefuseConnectedResets(Design design, DiagnosticBag messages)
    {
        var drivers = design.Modules.SelectMany(module => module.Drivers.Values).OfType<Expr.Read>();
        foreach (var read in drivers.Where(read => read.Signal.Kind == SignalKind.Reset))
            messages.Add(NoResetToConnect(read.At, Severity.HardwareError));
    }

    private static void CheckStream(Design design, Handshake stream, DiagnosticBag messages)
    {
        if (stream.When is not null)
            RequireComputable(design, stream.When, messages);
        foreach (var (_, external) in design.Externals.Take(1))
            messages.HardwareError(
                Code.NotHardware.At(external.Span),
                $"a stream cannot time the steps, since the external '{external.Name}' works on every clock cycle",
                "Describe it by rules, or leave the stream out."
            );
    }

    private static void CheckLongSteps(Design design, DiagnosticBag messages)
    {
        foreach (var (_, external) in design.Externals.Take(1))
            messages.HardwareError(
                Code.NotHardware.At(external.Span),
                $"a step cannot take {design.CyclesPerStep} cycles, since the external '{external.Name}' works on every clock cycle",
                HowToWrap
            );
        foreach (var module in design.Modules)
        {
            var names = module
                .Ports.Select(port => (Name: port.RtlName, port.Signal.Span))
                .Concat(module.Clocking.Signals.Select(signal => (signal.Name, signal.Span)))
                .Append((module.Name, module.Span));
            foreach (var (_, span) in names.Where(named => named.Name == Design.StepDoneName))
                messages.HardwareError(
                    Code.NotHardware.At(span),
                    $"with several cycles a step, '{Design.StepDoneName}' is an output of the RTL",
                    "Choose another name."
                );
        }
    }
}
