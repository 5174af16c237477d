using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds what stands in the way of the root's settings, such as long steps, RAM and no reset.</summary>
internal static class BuildCheck
{
    public const string UseStreamedImport =
        "Put the slow arithmetic in an import with 'stream' and its own cycles_per_step. It then runs beside what works on every clock cycle.";

    public static void Check(Design design, DiagnosticBag messages)
    {
        foreach (var import in design.Modules.Where(module => module != design.Root))
        {
            if (import.Stream is null && import.CyclesPerStep is { } cycles && cycles.Value != design.CyclesPerStep)
                messages.HardwareWarning(
                    Code.UnusedSetting.At(cycles.Span),
                    $"without a stream, only the root's cycles_per_step counts, which is {design.CyclesPerStep}",
                    $"Set it in {design.Path}, or give this import a 'stream'."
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
            if (import.Stream is null && import.Ram is { } ram && ram.Value != design.WantsRam)
                messages.HardwareWarning(
                    Code.UnusedSetting.At(ram.Span),
                    "'ram' counts only in the root, and in a module with a stream",
                    $"Set it in {design.Path}, or in the import with a stream that this lies in."
                );
        }
        CheckProperties(design, messages);
        CheckCompareConditions(design, messages);
        if (!design.HasReset)
            RefuseConnectedResets(design, messages);
        StreamCheck.Check(design, messages);
        if (design.Stream is null && design.CyclesPerStep > 1)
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
        var known = outputs.Concat(design.Variables.Select(register => register.Name)).ToHashSet();
        foreach (var (name, when, span) in design.Root.Expectations.CompareConditions)
        {
            if (!known.Contains(name))
                messages.HardwareError(
                    Code.UnknownName.At(span),
                    $"'{name}' is no output and no register",
                    Spelling.SuggestOrList(name, known)
                );
            RequireComputable(design.OnWires(when), messages);
        }
    }

    public static void RequireComputable(ScopedExpr condition, DiagnosticBag messages)
    {
        if (!condition.CanCompute)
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

    private static void CheckLongSteps(Design design, DiagnosticBag messages)
    {
        foreach (var (_, external) in design.Externals.Take(1))
            messages.HardwareError(
                Code.NotHardware.At(external.Span),
                $"a step cannot take {design.CyclesPerStep} cycles, since the external '{external.Name}' works on every clock cycle",
                UseStreamedImport
            );
        if (design.Root.Enable is { } enable && design.Enable!.Slots().Any(slot => design.Slots[slot].Kind == SlotKind.Input))
            messages.HardwareWarning(
                Code.MissedEnable.At(enable.At.Span),
                $"a step looks at '{enable.At}' only once in its {design.CyclesPerStep} clock cycles, so it misses a shorter pulse",
                "Give the module a 'stream', whose valid starts a step."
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
