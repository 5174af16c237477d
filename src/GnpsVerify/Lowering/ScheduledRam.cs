using System.Numerics;
using GnpsVerify.Files;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering;

/// <summary>
/// The nets of one RAM of a scheduled module. Reset cannot clear a RAM, so a bit for each word says whether it has been written since.
/// Until then its initial value is read from a ROM.
/// </summary>
internal sealed class ScheduledRam(RamNames own, Net.Named? position, NamePool names, List<NetFunction> functions)
{
    private readonly RamBlock _block = own.Block;
    private readonly Net.Named _words = new(own.Words, NumberType.Logic(false, own.Block.Type.Width));
    private readonly Net.Named _written = new(
        own.Written,
        NumberType.Logic(false, position is null ? own.Block.Words.Length : own.Block.Depth)
    );
    private readonly List<NetItem> _items = [];

    public IEnumerable<NetItem> Declarations =>
        new[] { _written, position }.OfType<Net.Named>().Select(net => new NetItem.Declaration([net]));

    /// <summary>The memory with its ports. A ring has no <paramref name="address"/>, and a RAM that no rule reads no <paramref name="port"/>.</summary>
    public NetParagraph Paragraph(Net writes, Net? address, Net value, (Net Address, Net.Named Word)? port, bool synchronous)
    {
        var enable = Wire("writes", writes);
        var writeAddress = Wire("write_address", address ?? position!.Plus(-1));
        var readAddress = port?.Address ?? writeAddress;
        var read = Register("read", _words.Type);
        _items.Add(
            new NetItem.Memory(_words, _block.Depth, writeAddress, Wire("write_value", value), readAddress, read, null)
            {
                WriteEnable = enable,
            }
        );
        var marked = _written.With(NetArithmetic.Or, new Net.OneHot(Net.True, writeAddress, _written.Width));
        _items.Add(
            new NetItem.Registers(
                [
                    (_written, _written.Like(0), marked),
                    .. position is null ? [] : new[] { (position, (Net)position.Like(0), (Net)writeAddress) },
                ],
                enable
            )
            {
                Synchronous = synchronous,
            }
        );
        if (port is var (_, word))
            AddReading(readAddress, read, word);
        var what = position is null
            ? $"The array {_block.Name}"
            : $"The delay line from {_block.Words[0].Slot.Name} to {_block.Words[^1].Slot.Name}, as a ring";
        return new NetParagraph($"{what} in RAM. A word has its initial value until it is written.", [.. _items])
        {
            Rule = _block.Words[0].Producers[0].Source,
        };
    }

    /// <summary>A wire for each word, which nothing in the hardware reads.</summary>
    public NetParagraph Views(IReadOnlyDictionary<int, Net.Named> nets)
    {
        _items.Clear();
        foreach (var (place, word) in _block.Words.Index())
        {
            Net address = position is null
                ? new Net.Literal(_block.AddressWidth, false, place)
                : Wire($"address{place}", position.Plus(place));
            var isWritten = position is null ? new Net.Slice(_written, place, 1) : IsWritten(address, $"written{place}");
            _items.Add(
                new NetItem.Wire(
                    nets[word.Slot.Index],
                    new Net.Choose(isWritten, new Net.Stored(_words, address), _words.Like(InitialOf(word)))
                )
            );
        }
        return new NetParagraph(
            $"The words of {_block.Name} by their own names, for a testbench. Synthesis drops these wires.",
            [.. _items]
        );
    }

    private BigInteger InitialOf(Semantics.Update word) => (BigInteger)word.Slot.Initial.Raw & _words.Type.Mask;

    private Net IsWritten(Net address, string name) => new Net.Slice(Wire(name, new Net.ShiftBy(_written, address)), 0, 1);

    private void AddReading(Net address, Net.Named read, Net.Named word)
    {
        var wasWritten = Register("read_is_written", NumberType.Bit);
        List<(Net.Named, Net)> latches = [(wasWritten, IsWritten(address, "written_from_address"))];
        ImmutableArray<BigInteger> initial = [.. _block.Words.Select(InitialOf)];
        Net start = _words.Like(initial[0]);
        // Past the end of an array, it gives 0 as the model does.
        if (initial.Concat(position is null && initial.Length < _block.Depth ? [0] : []).Distinct().Count() > 1)
        {
            var register = Register("read_initial", _words.Type);
            latches.Add(
                (
                    register,
                    Selectors.Table(
                        names,
                        $"{_block.Name}_initial",
                        $"The initial values of {_block.Name}",
                        initial,
                        _words.Type,
                        address,
                        functions
                    )
                )
            );
            start = register;
        }
        _items.Add(new NetItem.Latched([.. latches], null));
        _items.Add(new NetItem.Wire(word, new Net.Choose(wasWritten, read, start)));
    }

    private Net.Named Register(string role, NumberType type)
    {
        var register = new Net.Named(names.Take($"{_block.Name}_{role}"), type);
        _items.Add(new NetItem.Declaration([register]));
        return register;
    }

    private Net.Named Wire(string role, Net value)
    {
        var wire = new Net.Named(names.Take($"{_block.Name}_{role}"), value.Type);
        _items.Add(new NetItem.Wire(wire, value));
        return wire;
    }
}
