using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The names in one module's RTL that others rely on: its ports, parameters, instances and registers.</summary>
internal sealed class RtlNames
{
    private readonly Dictionary<object, string> _names = new(ReferenceEqualityComparer.Instance);

    public RtlNames(Design design, Module module)
    {
        foreach (var port in module.Ports)
            _names[port.Signal] = port.RtlName;
        foreach (var signal in module.Clocking.Signals.Concat(module.Stream?.Signals ?? []))
            _names[signal] = signal.Name;
        // Users' names come first, so that only generated ones ever give way.
        Pool = new NamePool([module.Name, .. _names.Values]);
        if (design.StepDone is { } done)
            _names[done.Signal] = Pool.Take(done.Name);
        foreach (var constant in module.Constants)
            _names[constant] = Pool.Take(constant.Name);
        foreach (var instance in module.Instances)
            _names[instance] = Pool.Take(instance.Name);
        // An import is reset with the root, whatever it says.
        if (!module.Clocking.HasReset)
            _names[module.Clocking.Reset] = design.HasReset ? Pool.Take("rst") : Clocking.PowerUp;
        foreach (var register in module.Registers)
            _names[register.Signal] = Pool.Take($"state_{register.Signal.Name}");
        foreach (var last in design.DelayLines.Where(line => line.Last.Scope.Module == module).Select(line => line.Last.Signal).Distinct())
        {
            string Take(string role) => Pool.Take($"{last.Name}_{role}");
            Rings[last] = new RingNames(Take("ring"), Take("read"), Take("position"), Take("filled"));
        }
    }

    public NamePool Pool { get; }

    /// <summary>Those of each delay line in RAM, by its last register.</summary>
    public Dictionary<Signal, RingNames> Rings { get; } = [];

    /// <summary>The name, not escaped.</summary>
    public string this[object named] => _names[named];

    /// <summary>The name of something local, made on first use.</summary>
    public string Local(object named, string wanted) => _names.GetOrAdd(named, () => Pool.Take(wanted));
}

internal sealed record RingNames(string Words, string Read, string Position, string Filled);
