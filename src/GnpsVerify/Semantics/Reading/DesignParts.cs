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
            AutoCycles = false,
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

    /// <summary>What is left of the design: each import with a stream is an external, whose outputs may be anything.</summary>
    public static Design Around(Design whole)
    {
        var copies = new OrderedDictionary<Module, Module>();
        Instance Changed(Instance instance) =>
            instance.Module switch
            {
                null => instance,
                { Stream: null } plain => instance with { Module = copies[plain] },
                var slow => AsExternal(instance, whole.PartOf(slow).Root),
            };
        foreach (var module in whole.ModulesWithRtl.Where(module => module.Stream is null))
            copies[module] = module.With(module.Instances.Select(Changed));
        var around = Flattener.Flatten([.. copies.Values], whole.Parsed, whole.Options, new DiagnosticBag());
        around.DelayLines = whole.WantsRam ? DelayLine.InPlainRtl(around) : [];
        return around;
    }

    private static Instance AsExternal(Instance instance, Module import)
    {
        Pin PinFor(Signal port) =>
            new(
                new Port(new Signal(port.Name, SignalKind.InputPort, port.Type, port.Span), port.Name),
                new Signal($"{instance.Name}.{port.Name}", SignalKind.InstanceInput, port.Type, instance.Span)
            );
        var (clock, reset) = (PinFor(import.Clocking.Clock), PinFor(import.Clocking.Reset));
        ImmutableArray<Pin> pins = import.Clocking.HasReset ? [clock, reset, .. instance.Pins] : [clock, .. instance.Pins];
        var header = new Header(import.Name, import.Span, [], SourcesAreDefault: false, [], [.. pins.Select(pin => pin.Port)])
        {
            Clocking = import.Clocking with { Clock = clock.Signal, Reset = reset.Signal },
        };
        return new Instance(instance.Name, instance.Span, Module: null, header, pins, []);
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
