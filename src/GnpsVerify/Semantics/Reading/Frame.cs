namespace GnpsVerify.Semantics.Reading;

/// <summary>An instance while a design is flattened: what its signals show during a step, and where they are stored.</summary>
internal sealed record Frame(Scope Scope)
{
    public Module Module => Scope.Module;

    public Typing Typing { get; } = new(Scope.Module.Arithmetic);

    /// <summary>Null while the value is being sought.</summary>
    public Dictionary<Signal, Term?> Values { get; } = [];

    public Dictionary<Signal, Slot> Stores { get; } = [];

    /// <summary>Signals whose value comes from the parent or from a child.</summary>
    public Dictionary<Signal, (Frame Frame, Signal Signal)> Links { get; } = [];

    /// <summary>What a signal's driver gives, from the <paramref name="value"/> of other signals and what is <paramref name="stored"/> in slots.</summary>
    public Term Driven(Signal signal, Func<Signal, Term> value, Func<Slot, Term> stored) =>
        Module.Drivers.GetValueOrDefault(signal) switch
        {
            Expr.Read read when IsPortOf(read.Signal, signal) && Stores.TryGetValue(read.Signal, out var slot) => Typing.Convert(
                stored(slot),
                signal.Type
            ),
            Expr.Read read => Typing.Convert(value(read.Signal), signal.Type),
            Expr.Alias alias => new TermBuilder(Scope, Typing, value).Shown(signal, alias),
            Expr.Constant constant => new Term.Constant(signal.Type, constant.Value, constant),
            _ => new Term.Constant(signal.Type, 0, new Expr.Constant(default, 0)),
        };

    private static bool IsPortOf(Signal variable, Signal port) => port.Kind == SignalKind.OutputPort && port.Name == variable.Name;
}
