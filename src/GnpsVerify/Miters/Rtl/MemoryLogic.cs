using System.Numerics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Miters.Rtl;

/// <summary>The value at a cell's port in the cycle at hand.</summary>
internal delegate Word PortValue(NetlistCell cell, string name);

/// <summary>
/// One memory as a row of words, in all cycles. A row is never changed, and a cycle that writes nothing hands on the very same
/// one, so that the thousands of cycles of a long step cost only what they read and write.
/// </summary>
internal sealed class MemoryLogic(
    Circuit circuit,
    string name,
    NetlistMemory shape,
    List<NetlistCell> cells,
    Func<string, int, Word> undefined
)
{
    private const int MostBits = 1 << 18;

    private readonly Dictionary<(Word[] Words, Word Index), Word> _selected = [];
    private Word[]? _constantContents;

    public List<NetlistCell> Writers { get; } = [.. cells.Where(cell => cell.IsMemoryWrite).OrderBy(cell => cell.Number("PORTID"))];

    public bool IsReadOnly => Writers.Count == 0;

    /// <summary>What <c>initial</c> blocks and $readmemh leave in each word. The other bits are undefined, and so are new at each call.</summary>
    public Word[] Contents(PortValue port)
    {
        if (_constantContents is not null)
            return _constantContents;
        if ((long)shape.Size * shape.Width > MostBits)
            throw new ObstacleException($"the memory '{name}' is past the prover's limit of {MostBits:N0} bits");
        Word[] words =
        [
            .. Enumerable.Range(0, shape.Size).Select(_ => undefined($"a word of '{name}' that was never written", shape.Width)),
        ];
        foreach (var cell in cells.Where(cell => cell.IsMemoryContent).OrderBy(cell => cell.Number("PRIORITY")))
        {
            var (data, mask) = (port(cell, "DATA"), cell.Inputs.ContainsKey("EN") ? port(cell, "EN") : Word.Of(-1, shape.Width));
            if (port(cell, "ADDR").Value is not { } address || mask.Value is null)
                throw new ObstacleException($"the first contents of '{name}'{cell.Place} are not constant");
            for (var word = 0; word < cell.Number("WORDS"); word++)
            {
                if (IndexAt(address + word) is { } index)
                    words[index] = circuit.Blend(mask, data.Slice(word * shape.Width, shape.Width), words[index]);
            }
        }
        if (Array.TrueForAll(words, word => word.Value is not null))
            _constantContents = words;
        return words;
    }

    /// <summary>The place in the row of the word at an address within the memory.</summary>
    public Word IndexOf(Word address)
    {
        if (shape.Offset == 0)
            return address;
        var width = int.Log2(shape.Size) + 1;
        return circuit.Apply(Op.Sub, address.Resize(width, signed: false), Word.Of(shape.Offset, width));
    }

    /// <summary>It is the tree that the model has for a list or an array, so that the two come out as the same nodes.</summary>
    public Word Selected(Word[] words, Word index)
    {
        if (index.Value is { } known)
            return known < words.Length ? words[(int)known] : Word.Of(0, shape.Width);
        if (!_selected.TryGetValue((words, index), out var word))
            word = _selected[(words, index)] = circuit.Select(index, words.Length, place => words[place], shape.Width);
        return word;
    }

    public Word Read(NetlistCell reader, Word address, Word[] words) =>
        UnlessUndefined(IsOutside(address), $"an index past the end of '{name}'{reader.Place}", Selected(words, IndexOf(address)));

    public Word[] Written(Word[] words, PortValue port)
    {
        List<Writer> writers =
        [
            .. from cell in Writers
            let mask = port(cell, "EN")
            where mask.Value != 0
            select new Writer(cell, port(cell, "ADDR"), mask, port(cell, "DATA")),
        ];
        if (writers.Count == 0)
            return words;

        // Simulators drop a write past the end, and synthesis may put it anywhere.
        var strays = circuit.Any(writers.Select(writer => circuit.And(circuit.NotZero(writer.Mask), IsOutside(writer.Address))));
        var touched =
            strays.Equals(Word.False) && writers.TrueForAll(writer => writer.Address.Value is not null)
                ? writers.Select(writer => IndexAt(writer.Address.Value!.Value)).OfType<int>()
                : Enumerable.Range(0, words.Length);
        Word[] written = [.. words];
        foreach (var index in touched)
            written[index] = UnlessUndefined(strays, $"a write past the end of '{name}'", Next(words[index], index, writers));
        return written;
    }

    private static bool Outranks(NetlistCell later, NetlistCell earlier) =>
        later.Bits("PRIORITY_MASK").ElementAtOrDefault(earlier.Number("PORTID")) == 1;

    private Word Next(Word word, int index, List<Writer> writers)
    {
        var masks = writers.ConvertAll(writer => circuit.Choose(Hits(writer.Address, index), writer.Mask, Word.Of(0, shape.Width)));
        foreach (var (position, writer) in writers.Index())
        {
            word = circuit.Blend(masks[position], writer.Data, word);
            foreach (var earlier in Enumerable.Range(0, position).Where(earlier => !Outranks(writer.Cell, writers[earlier].Cell)))
                word = circuit.Blend(
                    circuit.And(masks[position], masks[earlier]),
                    undefined($"two writes to one word of '{name}'", shape.Width),
                    word
                );
        }
        return word;
    }

    private Word UnlessUndefined(Word isUndefined, string cause, Word word) =>
        isUndefined.Equals(Word.False) ? word : circuit.Choose(isUndefined, undefined(cause, shape.Width), word);

    private int? IndexAt(BigInteger address) => address - shape.Offset is var index && index >= 0 && index < shape.Size ? (int)index : null;

    private Word IsOutside(Word address)
    {
        Word IsBelow(long limit) =>
            limit <= 0 ? Word.False
            : limit >= BigInteger.One << address.Width ? Word.True
            : circuit.Less(address, Word.Of(limit, address.Width), signed: false);
        return circuit.Or(IsBelow(shape.Offset), circuit.Not(IsBelow((long)shape.Offset + shape.Size)));
    }

    private Word Hits(Word address, int index)
    {
        var wanted = (BigInteger)index + shape.Offset;
        return wanted >= 0 && wanted >> address.Width == 0 ? circuit.Equal(address, Word.Of(wanted, address.Width)) : Word.False;
    }

    private sealed record Writer(NetlistCell Cell, Word Address, Word Mask, Word Data);
}
