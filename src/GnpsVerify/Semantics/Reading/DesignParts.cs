using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Makes a design of an import with a stream. Its RTL is scheduled and proved apart from its importer's.</summary>
internal static class DesignParts
{
    public static Design Of(Design whole, Module import)
    {
        var below = Graphs.Reached([import], module => module.Instances.Select(instance => instance.Module).OfType<Module>());
        var options = whole.Options with
        {
            CyclesPerStep = null,
            Multipliers = null,
            Ram = whole.Options.Ram ?? import.Ram?.Value ?? whole.WantsRam,
        };
        ImmutableArray<Module> modules =
        [
            .. whole.Modules.Where(module => module != import && below.Contains(module)),
            import.With(ClockingIn(whole, import)),
        ];
        // The whole design has given the messages.
        return Flattener.Flatten(modules, whole.Parsed, options, new DiagnosticBag());
    }

    // An import has a reset exactly if the root has one.
    private static Clocking ClockingIn(Design whole, Module import)
    {
        var own = import.Clocking with { ResetCycles = null };
        if (own.HasReset == whole.HasReset)
            return own;
        var ports = import.Ports.Select(port => port.RtlName).Concat(import.Stream!.Signals.Select(signal => signal.Name));
        var name = whole.HasReset ? new NamePool([import.Name, own.Clock.Name, .. ports]).Take("rst") : Clocking.PowerUp;
        return own with { Reset = new Signal(name, SignalKind.Reset, NumberType.Bit, own.Reset.Span) };
    }
}
