using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>The valid and ready of a model with a stream, which no step can name, since steps count transfers and not clock cycles.</summary>
internal static class HandshakePorts
{
    /// <summary>For a name that a step could not use. Null if it is none of these ports.</summary>
    public static InputException? Refusal(Design design, string name, SourceSpan span) =>
        design.Handshake.Any(slot => name == slot.Name || name == $"top.{slot.Name}")
            ? new InputException(
                Code.UnknownName.At(span),
                $"'{name}' is a port of the model's handshake, which a step cannot set or read",
                "Name only data ports: each tick is one transfer, with the inputs that are set. verify tries stalls by itself, and a live bench can drive the handshake."
            )
            : null;
}
