using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>A model in real arithmetic that a scenario joins to the design. It takes a step in the last of <paramref name="Every"/> so many cycles.</summary>
internal sealed record Plant(
    Design Design,
    SourceSpan Span,
    long Every,
    ImmutableArray<PlantInput> Inputs,
    ImmutableArray<PlantOutput> Outputs
)
{
    public const string Name = "plant";

    /// <summary>What its names begin with in a scenario.</summary>
    public const string Prefix = $"{Name}.";

    public static bool IsNameTakenIn(Design design) =>
        design.Root.Instances.Any(instance => instance.Name == Name) || design.Root.Fsms.Any(machine => machine.Name == Name);
}

/// <summary>An input of a plant. It shows a <paramref name="Port"/> of the design, or else a <see cref="Value"/> until a step sets another.</summary>
internal sealed record PlantInput(Slot Slot, Port? Port, SourceSpan Span)
{
    public double Value { get; init; }
}

/// <summary>An output of a plant, and the place in <see cref="Design.Inputs"/> of the input that it drives.</summary>
internal sealed record PlantOutput(OutgoingWire Wire, int Input, SourceSpan Span)
{
    /// <summary>True if no variable lies between the two, as when the output is an alias.</summary>
    public bool Follows(PlantInput input) => Wire.Value.Slots().Contains(input.Slot.Index);
}
