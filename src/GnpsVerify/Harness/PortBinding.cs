using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Harness;

/// <summary>Holds a design's ports, and the ties, against those of the top module. Each bit of its inputs gets exactly one driver.</summary>
internal sealed class PortBinding(RtlInstance rtl, DiagnosticBag messages)
{
    private readonly List<(string Owner, RtlBits Bits)> _taken = [];

    public List<Tie> Ties { get; } = [];

    /// <summary>Returns the ports, of which those that are mapped to parts of the RTL's have their <see cref="Probe.Pieces"/>.</summary>
    public List<Probe> Bind(IEnumerable<Probe> ports, IReadOnlyDictionary<string, string> ties)
    {
        var bound = new List<Probe>();
        var whole = new List<Probe>();
        messages.AttemptEach(ports, port =>
        {
            var isWhole = RtlSelect.IsPlainName(port.RtlPath) || rtl.Signals.ContainsKey(port.RtlPath);
            bound.Add(isWhole ? port : InPieces(port));
            if (isWhole)
                whole.Add(port);
        });
        messages.AttemptEach(ties, tie =>
            Ties.Add(
                Tie.Of(
                    Take($"the tie of '{tie.Key}'", RtlSelect.AllIn(tie.Key) is [var only] ? only : new(tie.Key, []), "input", null),
                    tie.Value
                )
            )
        );
        if (messages.HasErrors)
            return bound;

        var parted = _taken.GroupBy(taken => taken.Bits.Select.Name).ToList();
        PortMatch.CheckTop([.. whole.Select(port => (port.RtlPath, port.Signal))], parted.Select(port => port.Key), rtl, messages);
        foreach (var port in parted)
        {
            var owners = whole
                .Where(probe => probe.RtlPath == port.Key)
                .Select(probe => ($"'{probe.Name}'", new RtlSelect(port.Key, []).In(rtl.Signals[port.Key])));
            Account(rtl.Ports.First(declared => declared.Name == port.Key), [.. port, .. owners]);
        }
        return bound;
    }

    private Probe InPieces(Probe port)
    {
        var direction = port.Signal.Kind == SignalKind.OutputPort ? "output" : "input";
        ImmutableArray<RtlBits> pieces =
        [
            .. RtlSelect.AllIn(port.RtlPath).Select(select => Take($"'{port.Name}'", select, direction, port.Signal.Span)),
        ];
        var width = pieces.Sum(piece => piece.Width);
        return width == port.Type.Width
            ? port with
            {
                Pieces = pieces,
            }
            : throw new InputException(
                Code.RtlDisagrees.At(port.Signal.Span),
                $"'{port.Name}' is {Printable.Count(port.Type.Width, "bit")} wide here, and '{port.RtlPath}' has {width}",
                "Make the two agree."
            );
    }

    private RtlBits Take(string owner, RtlSelect select, string direction, SourceSpan? span)
    {
        var port = rtl.Ports.FirstOrDefault(port => port.Name == select.Name)
            ?? throw new InputException(
                Code.RtlDisagrees.At(span),
                $"the module '{rtl.Module}' at {rtl.Span} has no port '{select.Name}' for {owner}",
                Spelling.SuggestOrList(select.Name, rtl.Ports.Where(port => port.Direction == direction).Select(port => port.Name))
            );
        if (port.Direction != direction)
            throw new InputException(
                Code.RtlDisagrees.At(span),
                $"{owner} needs an {direction}, and '{port.Name}' is an {port.Direction} at {port.Span}",
                "Name another port."
            );
        _taken.Add((owner, select.In(rtl.Signals[port.Name])));
        return _taken[^1].Bits;
    }

    // A bus is often padded to whole bytes, so the bits of a port that are left over are no error.
    private void Account(RtlPort port, List<(string Owner, RtlBits Bits)> taken)
    {
        var owners = new string?[rtl.Signals[port.Name].Bits];
        foreach (var (owner, bits) in taken)
        {
            var claimed = owners.AsSpan((int)bits.Lowest, bits.Width);
            if (claimed.IndexOfAnyExcept((string?)null) is >= 0 and var shared)
                messages.Error(
                    Code.Usage.At(port.Span),
                    $"both {claimed[shared]} and {owner} would have bits of the RTL's '{port.Name}'",
                    "Give each its own."
                );
            claimed.Fill(owner);
        }
        var spare = Enumerable.Range(0, owners.Length).Where(bit => owners[bit] is null).ToList();
        if (spare.Count == 0)
            return;
        var isInput = port.Direction == "input";
        if (isInput)
            Ties.AddRange(spare.Select(bit => new Tie(RtlBits.One(port.Name, rtl.Signals[port.Name], bit), 0)));
        messages.Warning(
            Code.UncheckedPort.At(port.Span),
            $"the {port.Direction} '{port.Name}' has {Printable.Count(spare.Count, "bit")} that the model lacks, which {(isInput ? "will be 0" : "will not be checked")}",
            isInput
                ? "To say so, or to choose another value, add --tie with those bits."
                : "If they matter, give the model an output for them."
        );
    }
}
