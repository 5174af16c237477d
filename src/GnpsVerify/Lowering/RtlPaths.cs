using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Where a design's registers and externals are in its RTL.</summary>
internal sealed class RtlPaths(Design design)
{
    private readonly Dictionary<Module, RtlNames> _names = design.Modules.ToDictionary(
        module => module,
        module => new RtlNames(design, module)
    );

    private readonly Dictionary<Signal, (Instance Instance, Port Port)> _pins = design
        .Modules.SelectMany(module => module.Instances)
        .SelectMany(instance => instance.Pins, (instance, pin) => (pin.Signal, (instance, pin.Port)))
        .ToDictionary();

    private readonly Dictionary<Module, ScheduledNames> _scheduled = [];

    /// <summary>The names from the top module down to a port, a register or a pin of an external.</summary>
    public ImmutableArray<string> Of(Scope scope, Signal signal)
    {
        if (_pins.TryGetValue(signal, out var pin))
            return [.. Of(scope, pin.Instance), pin.Port.RtlName];
        if (signal.Kind == SignalKind.Register && design.ScheduledAround(scope) is { } around)
            return [.. Of(around), NamesIn(around).Registers[scope.Prefix[around.Prefix.Length..] + signal.Name]];
        return [.. Of(scope), _names[scope.Module][signal]];
    }

    /// <summary>The names in the RTL of a scheduled instance. The slots in them are those of its own design; see <see cref="Design.ScheduledAs"/>.</summary>
    public ScheduledNames NamesIn(Scope scheduled) =>
        _scheduled.GetOrAdd(scheduled.Module, () => new ScheduledNames(design.ScheduledAs(scheduled.Module)!));

    public ImmutableArray<string> Of(Scope scope, Instance instance) => [.. Of(scope), _names[scope.Module][instance]];

    public RingNames Of(DelayLine line)
    {
        var (scope, own) = (line.Last.Scope, _names[line.Last.Scope.Module].Rings[line.Last.Signal]);
        return new RingNames(Within(scope, own.Words), Within(scope, own.Read), Within(scope, own.Position), Within(scope, own.Filled));
    }

    /// <summary>The path of a name in an instance, joined by dots.</summary>
    public string Within(Scope scope, string name) => string.Join('.', Of(scope).Add(name));

    /// <summary>The names from the top module down to an instance that has RTL of its own.</summary>
    public ImmutableArray<string> Of(Scope scope) => scope.Parent is null ? [] : Of(scope.Parent, scope.Instance!);
}
