using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// A module's <c>stream</c>. Each transfer on its input is a step, and each step after which <paramref name="When"/> holds gives a
/// transfer on its output. The signals are further ports of the RTL, of which the rules know nothing.
/// </summary>
internal sealed record Handshake(SourceSpan Span, Signal InValid, Signal? InReady, Signal OutValid, Signal? OutReady, Expr? When)
{
    /// <summary>What <c>stream: axis</c> stands for.</summary>
    public static Handshake Axis(SourceSpan span)
    {
        Signal Port(string name, SignalKind kind) => new(name, kind, NumberType.Bit, span);
        return new Handshake(
            span,
            Port("s_axis_tvalid", SignalKind.InputPort),
            Port("s_axis_tready", SignalKind.OutputPort),
            Port("m_axis_tvalid", SignalKind.OutputPort),
            Port("m_axis_tready", SignalKind.InputPort),
            When: null
        );
    }

    public IEnumerable<Signal> Signals => new[] { InValid, InReady, OutValid, OutReady }.OfType<Signal>();

    /// <summary>The sink can stall, and nothing tells the source. It then has to wait until the output has been taken.</summary>
    public bool StallsUnseen => InReady is null && OutReady is not null;
}
