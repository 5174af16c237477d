using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

internal enum ImportTiming
{
    Registered,
    SameStep,
}

/// <summary>The order in which instances take a step in real arithmetic.</summary>
internal static class StepOrder
{
    public static IReadOnlyList<Scope> Of(Design design, ImportTiming timing)
    {
        if (timing == ImportTiming.Registered)
            return design.Scopes;
        var children = design.Scopes.Skip(1).ToLookup(scope => scope.Parent!);
        var order = new List<Scope>();
        Visit(design.Scopes[0]);
        return order;

        void Visit(Scope scope)
        {
            var byInstance = children[scope].ToDictionary(child => child.Instance!.Name);
            foreach (var instance in InDependencyOrder(scope.Module))
                Visit(byInstance[instance.Name]);
            order.Add(scope);
        }
    }

    private static List<Instance> InDependencyOrder(Module module)
    {
        var owners = module
            .Instances.SelectMany(instance => instance.Pins.Where(pin => !pin.Port.IsInput), (instance, pin) => (pin.Signal, instance))
            .ToDictionary();
        Instance? Source(Signal signal) =>
            owners.GetValueOrDefault(signal)
            ?? (module.Drivers.GetValueOrDefault(signal)?.Reads().FirstOrDefault() is { } read ? Source(read) : null);

        var finished = new Dictionary<string, bool>();
        var order = new List<Instance>();
        foreach (var instance in module.Instances)
            Visit(instance, 0);
        return order;

        void Visit(Instance instance, int depth)
        {
            if (finished.TryGetValue(instance.Name, out var done))
            {
                if (!done)
                    throw new InputException(
                        instance.Span,
                        $"'{instance.Name}' depends on its own output, so no import can step first",
                        "Use --import-timing registered."
                    );
                return;
            }
            if (depth > Limits.ExpressionDepth)
                throw new LimitException(
                    instance.Span,
                    "the length of a chain of connections",
                    Limits.ExpressionDepth,
                    "List each import after those that it reads."
                );
            finished[instance.Name] = false;
            foreach (var source in instance.Pins.Where(pin => pin.Port.IsInput).Select(pin => Source(pin.Signal)).OfType<Instance>())
                Visit(source, depth + 1);
            finished[instance.Name] = true;
            order.Add(instance);
        }
    }
}
