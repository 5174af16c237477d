using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

internal enum SlotKind
{
    Clocking,
    Input,
    Register,
    ExternalOutput,

    /// <summary>What a step leaves in an input variable. Only real arithmetic can show it.</summary>
    Leftover,

    /// <summary>What an import's input was given in the last step. Only a property's row holds it.</summary>
    Passed,

    /// <summary>What another slot held on the row before. Only a property's row holds it.</summary>
    Previous,

    /// <summary>The place of a <see cref="HeldValue"/>.</summary>
    Held,
}

internal readonly record struct InitialValue(double Real, Int128 Raw);

internal sealed record Slot(int Index, SlotKind Kind, Scope Scope, Signal Signal, InitialValue Initial, RawRange Range)
{
    public string Name => Scope.Prefix + Signal.Name;

    public NumberType Type => Signal.Type;

    /// <summary>It is a register that no file declares: the handshake of an import needs it.</summary>
    public bool IsImplied { get; init; }

    /// <summary>For one of <see cref="SlotKind.Previous"/>: the slot that it lags.</summary>
    public Slot? Source { get; init; }

    /// <summary>The slot that it is, or that it lags by any number of rows.</summary>
    public Slot Present => Source?.Present ?? this;

    public static Slot Of(int index, SlotKind kind, Scope scope, Signal signal, Quantity initial) =>
        new(index, kind, scope, signal, new InitialValue(initial.Real, initial.Raw(signal.Type.Fraction)), RawRange.Of(signal.Type));

    /// <summary>An input starts as its variable does, which may be wider than its port.</summary>
    public Slot StartingWithinType() => this with { Initial = Initial with { Raw = RawRange.Of(Type).Clamp(Initial.Raw) } };

    public Term.Read Read() => new(Signal, Index);
}

/// <summary>On row k, the slot holds what <paramref name="Value"/> was during step k.</summary>
internal sealed record PassedValue(Slot Slot, Term Value);

/// <summary>A wire that leaves a module: an output, or an input of an external.</summary>
internal sealed record OutgoingWire(Scope Scope, Signal Signal, Term Value)
{
    public string Name => Scope.Prefix + Signal.Name;
}
