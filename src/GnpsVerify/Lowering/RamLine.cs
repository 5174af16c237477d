using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// A delay line as a ring in RAM: each step writes one word, and reads the oldest. Reset cannot clear a RAM, so the line shows
/// its initial value until every word has been written.
/// </summary>
internal sealed class RamLine
{
    private readonly DelayLine _line;
    private readonly ModuleTerms _terms;
    private readonly Net.Named _words,
        _read,
        _position,
        _filled,
        _wraps,
        _nextPosition,
        _nextFilled;

    public RamLine(DelayLine line, RtlNames names, ModuleTerms terms)
    {
        var (own, address) = (names.Rings[line.Last.Signal], ValueRange.Spanning(0, line.Updates.Length - 1).TypeWith(0));
        (_line, _terms) = (line, terms);
        (_words, _read) = (new(own.Words, line.Last.Type), new(own.Read, line.Last.Type));
        (_position, _filled) = (new(own.Position, address), new(own.Filled, NumberType.Bit));
        _wraps = new(names.Pool.Take($"{own.Words}_wraps"), NumberType.Bit);
        (_nextPosition, _nextFilled) = (
            new(names.Pool.Take($"next_{own.Position}"), address),
            new(names.Pool.Take($"next_{own.Filled}"), NumberType.Bit)
        );
    }

    public IEnumerable<(Net.Named State, Net Initial, Net Next)> Registers =>
        [(_position, _position.Like(0), _nextPosition), (_filled, Net.False, _nextFilled)];

    private string Span => $"{_line.Updates[0].Slot.Signal.Name} to {_line.Last.Signal.Name}";

    /// <summary>What the line shows. The rules read it.</summary>
    public NetParagraph Output(Net initial) =>
        new(
            $"The variables {Span} are a delay line in RAM.",
            [
                new NetItem.Declaration([_read]),
                new NetItem.Declaration([_position]),
                new NetItem.Declaration([_filled]),
                new NetItem.Wire(_terms.NetOf(_line.Last.Signal), new Net.Choose(_filled, _read, initial)),
            ]
        )
        {
            Rule = _line.Updates[^1].Producers[0].Source,
        };

    public NetParagraph Ring(Net? enable) =>
        new(
            $"The ring of {Span}.",
            [
                new NetItem.Wire(_wraps, _position.Is(Relation.Equal, _line.Updates.Length - 1)),
                new NetItem.Wire(_nextPosition, new Net.Choose(_wraps, _position.Like(0), _position.Plus(1))),
                new NetItem.Wire(_nextFilled, Net.Any(_filled, _wraps)),
                new NetItem.Memory(
                    _words,
                    _line.Updates.Length,
                    _position,
                    _terms.NetOf(_line.Source.Signal),
                    _nextPosition,
                    _read,
                    enable
                ),
            ]
        )
        {
            Rule = _line.Updates[^1].Producers[0].Source,
        };
}
