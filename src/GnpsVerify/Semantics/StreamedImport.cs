namespace GnpsVerify.Semantics;

/// <summary>
/// An instance with a <c>stream</c>, whose handshake is a part of the model. Each step of the design is one of its clock cycles.
/// The terms are conditions on the state before a clock edge.
/// </summary>
internal sealed record StreamedImport(Scope Scope, int Cycles)
{
    public Handshake Stream => Scope.Module.Stream!;

    public string Name => Scope.Prefix[..^1];

    /// <summary>The clock edges that the step under way has had, or 0 between steps. A step of one cycle has none.</summary>
    public required Slot? Phase { get; init; }

    /// <summary>Its step takes effect at this edge.</summary>
    public required Term TakesEffect { get; init; }

    /// <summary>Inputs are offered while it cannot take them, and it has no <c>ready</c> to say so.</summary>
    public required Term? LosesSample { get; init; }

    public required HeldValue Full { get; init; }

    /// <summary>The outputs that do not just show a register.</summary>
    public required ImmutableArray<HeldValue> Outputs { get; init; }

    /// <summary>What its RTL keeps in registers, and the model computes from its own.</summary>
    public IEnumerable<HeldValue> Held => Outputs.Prepend(Full);
}

/// <summary>What a <paramref name="Port"/> shows between steps. No step sets the <paramref name="Slot"/>; the checker puts the value there.</summary>
internal sealed record HeldValue(Slot Slot, Signal Port, Term Value);
