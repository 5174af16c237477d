using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

internal enum SignalKind
{
    Clock,
    Reset,
    InputPort,
    OutputPort,
    Register,
    InputVariable,
    Wire,
    InstanceInput,
    InstanceOutput,
}

/// <summary>Something in a module that holds or carries a value. Two signals are the same only by identity.</summary>
internal sealed class Signal(string name, SignalKind kind, NumberType type, SourceSpan span)
{
    public string Name => name;

    public SignalKind Kind { get; private set; } = kind;

    public NumberType Type => type;

    public SourceSpan Span => span;

    /// <summary>Those with which a sum, or the value of an alias, is stored in it.</summary>
    public TypeModes Modes { get; init; }

    /// <summary>For one that <c>prev</c> reads: the signal whose value it shows a row later.</summary>
    public Signal? Source { get; private init; }

    /// <summary>The signal of the model that it is, or that it lags by <see cref="RowsBack"/>.</summary>
    public Signal Present => Source?.Present ?? this;

    public int RowsBack => Source is null ? 0 : Source.RowsBack + 1;

    /// <summary>A new signal that has this one as its <see cref="Source"/>.</summary>
    public Signal Lagging() => new($"{PreviousRow.Function}({name})", Kind, type, span) { Modes = Modes, Source = this };

    /// <summary>Whether a variable is joined by name is known only once all rules are read.</summary>
    public void BecomeWire() => Kind = SignalKind.Wire;
}
