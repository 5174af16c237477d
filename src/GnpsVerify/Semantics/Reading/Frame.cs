using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>An instance while a design is flattened: what its signals show during a step, and where they are stored.</summary>
internal sealed class Frame(Scope scope)
{
    public Scope Scope => scope;

    public Module Module => Scope.Module;

    public Typing Typing { get; } = new(scope.Module.Arithmetic);

    /// <summary>Null while the value is being sought.</summary>
    public Dictionary<Signal, Term?> Values { get; } = [];

    public Dictionary<Signal, Slot> Stores { get; private init; } = [];

    /// <summary>Signals whose value comes from the parent or from a child.</summary>
    public Dictionary<Signal, (Frame Frame, Signal Signal)> Links { get; } = [];

    /// <summary>That of the import with a stream that it is, or lies in.</summary>
    public HandshakeBuilder? Handshake { get; set; }

    /// <summary>Signals whose value a handshake makes, as <see cref="Driven"/> does. That goes before any link.</summary>
    public Dictionary<Signal, Func<Func<Signal, Term>, Func<Slot, Term>, Term>> Made { get; } = [];

    public (Frame Frame, Signal Signal)? LinkOf(Signal signal) =>
        !Made.ContainsKey(signal) && Links.TryGetValue(signal, out var link) ? link : null;

    /// <summary>The same instance with the same slots, and those within it, which can be given other inputs. It must not be linked to its parent yet.</summary>
    public Frame Twin()
    {
        var frames = Graphs.Reached([this], frame => frame.Links.Values.Select(link => link.Frame));
        var twins = frames.ToDictionary(frame => frame, frame => new Frame(frame.Scope) { Stores = frame.Stores });
        foreach (var (frame, twin) in twins)
        {
            foreach (var (signal, value) in frame.Values)
                twin.Values[signal] = value;
            foreach (var (signal, link) in frame.Links)
                twin.Links[signal] = (twins[link.Frame], link.Signal);
        }
        return twins[this];
    }

    /// <summary>What a signal's driver gives, from the <paramref name="value"/> of other signals and what is <paramref name="stored"/> in slots.</summary>
    public Term Driven(Signal signal, Func<Signal, Term> value, Func<Slot, Term> stored) =>
        Module.Drivers.GetValueOrDefault(signal) switch
        {
            _ when Made.TryGetValue(signal, out var make) => make(value, stored),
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
