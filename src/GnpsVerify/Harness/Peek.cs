using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Harness;

/// <summary>Some bits of the RTL that a live testbench shows, and that nothing is compared with.</summary>
internal sealed record Peek(string Name, RtlBits Bits)
{
    /// <summary>The <paramref name="name"/> is a path below the top module, and may have selects.</summary>
    /// <exception cref="InputException">The RTL has no such bits, or they are too many.</exception>
    public static Peek Of(string name, RtlInstance top)
    {
        if (RtlSelect.AllIn(name) is not [var select] || top.FindSignal(select.Name) is not { } signal)
            throw new InputException(
                Code.UnknownName.At(top.Span),
                $"there is no '{Printable.Shortened(name)}' to peek at in the module '{top.Module}'",
                Spelling.SuggestOrList(name, PathsIn(top))
            );
        var bits = select.In(signal);
        return bits.Width is > 0 and <= NumberType.MaxWidth
            ? new Peek(name, bits)
            : throw new InputException(
                Code.WrongType.At(signal.Span),
                $"'{name}' is not a value of 1 to {NumberType.MaxWidth} bits",
                $"Peek at a part of it, as in {select.Name}[7:0]."
            );
    }

    private static IEnumerable<string> PathsIn(RtlInstance instance) =>
        instance.Signals.Keys.Concat(instance.Children.SelectMany(PathsIn, (child, path) => $"{child.Name}.{path}"));
}
