using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

internal enum ImportTiming
{
    /// <summary>All modules step at once, as in hardware.</summary>
    Registered,

    /// <summary>As in gnps 0.3: each import steps before whatever reads it.</summary>
    SameStep,

    /// <summary>As in TENNCell 0.10: all connections are sampled, the imports step, and then their parent does.</summary>
    Tenncell,
}

/// <summary>The order in which instances take a step in real arithmetic.</summary>
internal static class StepOrder
{
    public static IReadOnlyList<Scope> Of(Design design, ImportTiming timing)
    {
        if (timing == ImportTiming.Registered)
            return design.Scopes;
        if (design.Streams is [var import, ..])
            throw new InputException(
                Code.Usage.At(import.Stream.Span),
                $"'{import.Name}' has a stream, which keeps the time of the hardware",
                "Leave --import-timing out."
            );
        var children = design.Scopes.Skip(1).ToLookup(scope => scope.Parent!);
        var order = new List<Scope>();
        Visit(design.Scopes[0]);
        return order;

        void Visit(Scope scope)
        {
            var byInstance = children[scope].ToDictionary(child => child.Instance!.Name);
            var instances = timing == ImportTiming.SameStep ? InDependencyOrder(scope.Module) : [.. scope.Module.Instances];
            foreach (var instance in instances.Where(instance => instance.Module is not null))
                Visit(byInstance[instance.Name]);
            order.Add(scope);
        }
    }

    private static List<Instance> InDependencyOrder(Module module)
    {
        var owners = module
            .Instances.Where(instance => instance.Module is not null)
            .SelectMany(instance => instance.Pins.Where(pin => !pin.Port.IsInput), (instance, pin) => (pin.Signal, instance))
            .ToDictionary();
        IEnumerable<Instance> SourcesOf(Signal input) =>
            Graphs
                .Reached([input], signal => module.Drivers.GetValueOrDefault(signal)?.Reads() ?? [])
                .Select(owners.GetValueOrDefault)
                .OfType<Instance>();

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
                        Code.Cycle.At(instance.Span),
                        $"'{instance.Name}' depends on its own output, so no import can step first",
                        "Use --import-timing registered or tenncell."
                    );
                return;
            }
            const string Remedy = "List each import after those that it reads.";
            Limits.Check(depth, Limits.ExpressionDepth, instance.Span, "the length of a chain of connections", Remedy);
            finished[instance.Name] = false;
            foreach (var source in instance.Pins.Where(pin => pin.Port.IsInput).SelectMany(pin => SourcesOf(pin.Signal)))
                Visit(source, depth + 1);
            finished[instance.Name] = true;
            order.Add(instance);
        }
    }
}
