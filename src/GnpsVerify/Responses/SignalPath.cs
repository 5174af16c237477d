using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Responses;

/// <summary>The way from one input of a design to one output, while the other inputs are held.</summary>
internal sealed class SignalPath
{
    /// <summary>An input that is not among the <paramref name="held"/> ones keeps its initial value.</summary>
    public SignalPath(Design design, string from, string to, IReadOnlyDictionary<string, string> held)
    {
        Design = design;
        From = Named(design.Inputs, input => input.Name, from, "input");
        To = Named([.. design.Outputs], output => output.Name, to, "output");
        design.RefuseReadExternals(To.Value);
        FixedStart = design.InitialState();
        foreach (var (name, text) in held)
        {
            var input = Named(design.Inputs, each => each.Name, name, "input");
            FixedStart[input.Index] = HeldValue(input, text);
        }
        RealStart =
        [
            .. design.Slots.Select(slot => slot.Kind == SlotKind.Input ? slot.Type.Real(FixedStart[slot.Index]) : slot.Initial.Real),
        ];
    }

    public Design Design { get; }

    public Slot From { get; }

    public OutgoingWire To { get; }

    /// <summary>The state after reset, with the held inputs.</summary>
    public long[] FixedStart { get; }

    public double[] RealStart { get; }

    public Dictionary<string, string> Held =>
        Design.Inputs.Remove(From).ToDictionary(input => input.Name, input => input.Type.Format(FixedStart[input.Index]));

    private T Named<T>(ImmutableArray<T> ports, Func<T, string> nameOf, string name, string kind) =>
        ports.FirstOrDefault(port => nameOf(port) == name)
        ?? throw new InputException(
            Code.UnknownName.At(Design.Root.Span),
            $"the model has no {kind} '{Printable.Shortened(name)}'",
            ports.IsEmpty ? $"List a variable under '{kind}'." : Spelling.SuggestOrList(name, [.. ports.Select(nameOf)])
        );

    private long HeldValue(Slot input, string text)
    {
        if (input == From)
            throw new InputException(
                Code.Usage,
                $"'{input.Name}' is the input of --from, and cannot be held",
                "Hold only the other inputs."
            );
        return (ExactDecimal.TryParse(text, out var number) ? number.Encode(input.Type) : null)
            ?? throw new InputException(
                Code.Usage,
                $"'{input.Name}' cannot be held at '{Printable.Shortened(text)}'",
                $"Give a number from {input.Type.Range}."
            );
    }
}
