using System.Numerics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>The hardware that chooses by an unsigned index.</summary>
internal static class Selectors
{
    private const int BitsInAWire = 2;

    /// <summary>
    /// A tree on the bits of the index. Past the last word it gives <paramref name="past"/> or, without that, any of the words.
    /// <paramref name="wire"/> names a part of it.
    /// </summary>
    public static Net Tree(IReadOnlyList<Net> words, Net.Named index, Net? past, Func<Net, Net> wire)
    {
        Net? Among(int first, int bits)
        {
            if (first >= words.Count || bits == 0)
                return first < words.Count ? words[first] : past;
            var low = Among(first, bits - 1)!;
            if (Among(first + (1 << (bits - 1)), bits - 1) is not { } high)
                return low;
            var choice = new Net.Choose(index.Width == 1 ? index : new Net.Slice(index, bits - 1, 1), high, low);
            return bits % BitsInAWire == 0 && bits < index.Width ? wire(choice) : choice;
        }
        return Among(0, index.Width)!;
    }

    /// <summary>A call of a new function, which is added to the <paramref name="functions"/>. It gives 0 past the last entry.</summary>
    public static Net Table(
        NamePool names,
        string name,
        string remark,
        ImmutableArray<BigInteger> entries,
        NumberType type,
        Net index,
        List<NetFunction> functions
    )
    {
        var argument = new Net.Named(names.Take("_index"), index.Type);
        functions.Add(new NetFunction(names.Take(name), remark, [argument], [], [], new Net.Table(argument, type, entries)));
        return new Net.Call(functions[^1], [index]);
    }
}
