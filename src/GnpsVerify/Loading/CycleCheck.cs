using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Loading;

/// <summary>What only a schedule can tell of a design's settings: the cycles that a step takes, and whether RAM is of any use.</summary>
internal static class CycleCheck
{
    /// <summary>The cycles that <c>auto</c> stands for in the root, if it has that and can be hardware.</summary>
    public static int? Automatic(Design design, DiagnosticBag messages)
    {
        var isOpen = design.HasAutoCycles && design.Options.CyclesPerStep is null;
        if (!isOpen || messages.RulesOutHardware)
            return null;
        // BuildCheck refuses long steps above these.
        if (design.HasExternals || design.Modules.Any(module => module != design.Root && module.Stream is not null))
            return 2;
        int? cycles = null;
        AsHardwareFault(messages, () => cycles = new ScheduledStep(design).AutomaticCycles());
        return cycles;
    }

    public static void Check(Design design, Purpose purpose, DiagnosticBag messages)
    {
        foreach (var import in design.Modules.Where(module => module != design.Root))
            CheckImport(design, import, messages);
        if (design.Root.MultiplierBits is { } bits && !design.IsScheduled && design.Multipliers is null)
            messages.HardwareWarning(Code.UnusedSetting.At(bits.Span), "nothing counts multiplier blocks here", "Add 'multipliers'.");
        if (messages.RulesOutHardware)
            return;
        var scheduled = design.ModulesWithRtl.Select(design.ScheduledAs).OfType<Design>().ToList();
        if (design.WantsRam && design.DelayLines.IsEmpty && scheduled.TrueForAll(part => RamBlock.AllOf(part).IsEmpty))
            WarnOfUnusedRam(design, messages);
        // The other commands say this when they emit RTL, since RTL that is given need not keep to the schedule.
        if (purpose != Purpose.Check)
            return;
        foreach (var part in scheduled)
            AsHardwareFault(messages, () => new ScheduledStep(part).RequireEnoughCycles());
        if (!design.IsScheduled)
            AsHardwareFault(messages, () => MultiplierLimit.Require(design));
    }

    private static void CheckImport(Design design, Module import, DiagnosticBag messages)
    {
        if (import.Stream is null)
        {
            foreach (var span in new[] { import.AutoCycles, import.Multipliers?.Span, import.MultiplierBits?.Span }.OfType<SourceSpan>())
                messages.HardwareWarning(
                    Code.UnusedSetting.At(span),
                    "this counts only in the root, and in a module with a stream",
                    $"Set it in {design.Path}, or give this module a stream."
                );
            return;
        }
        if (import.AutoCycles is not { } automatic)
            return;
        int? cycles = null;
        if (!messages.RulesOutHardware)
            AsHardwareFault(messages, () => cycles = new ScheduledStep(design.PartOf(import)).AutomaticCycles());
        messages.Error(
            Code.BadValue.At(automatic),
            "an import cannot have 'cycles_per_step: auto', since what its importer does depends on the number",
            cycles is null ? "Write a number of cycles." : $"Write 'cycles_per_step: {cycles}', which is what 'auto' gives today."
        );
    }

    private static void WarnOfUnusedRam(Design design, DiagnosticBag messages)
    {
        var span = design.Root.Ram?.Span ?? design.Root.Span;
        if (design.IsScheduled)
        {
            messages.HardwareWarning(Code.UnusedSetting.At(span), "the design has no array and no delay line for RAM", RamBlock.Demands);
            return;
        }
        messages.HardwareWarning(
            Code.UnusedSetting.At(span),
            "the design has no delay line that is long enough for RAM",
            $"That takes {DelayLine.FewestRegisters} variables and {DelayLine.FewestBits} bits in a row, of one type and initial value. "
                + "Each must take the one before in every step, and only the last may be read elsewhere. "
                + "Arrays, and lines with taps, go into RAM in a scheduled step: write 'cycles_per_step: auto'."
        );
    }

    private static void AsHardwareFault(DiagnosticBag messages, Action check)
    {
        try
        {
            check();
        }
        catch (InputException fault)
        {
            foreach (var diagnostic in fault.Diagnostics)
                messages.Add(diagnostic with { Severity = Severity.HardwareError });
        }
    }
}
