using System.Numerics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>What the units of a datapath are told in each cycle. It is one table, so that synthesis can put it into a block of ROM.</summary>
internal sealed class ControlWord(NamePool names)
{
    private readonly List<(Net.Named Net, IReadOnlyDictionary<int, BigInteger> Values)> _fields = [];

    /// <summary>A wire that has these values in their cycles, and 0 in the others.</summary>
    public Net.Named Field(string name, int width, IReadOnlyDictionary<int, BigInteger> values)
    {
        _fields.Add((new Net.Named(names.Take(name), NumberType.Logic(false, width)), values));
        return _fields[^1].Net;
    }

    /// <summary>
    /// With <paramref name="isRegistered"/>, the word is looked up a cycle ahead. That register needs no reset, since such a step
    /// computes nothing in its first cycle.
    /// </summary>
    public IEnumerable<NetParagraph> Paragraphs(StepControl step, bool isRegistered, List<NetFunction> functions)
    {
        if (_fields.Count == 0)
            yield break;
        var word = new Net.Named(names.Take("control"), NumberType.Logic(false, _fields.Sum(part => part.Net.Width)));
        var rows = new BigInteger[1 + _fields.Max(part => part.Values.Keys.Max())];
        var wires = new List<NetItem>();
        var lowest = 0;
        foreach (var (net, values) in _fields)
        {
            foreach (var (cycle, value) in values)
                rows[cycle] |= value << lowest;
            wires.Add(new NetItem.Wire(net, _fields.Count == 1 ? word : new Net.Slice(word, lowest, net.Width)));
            lowest += net.Width;
        }
        var phase = isRegistered ? step.NextPhase : step.Phase;
        var row = Selectors.Table(names, "control_in", "The control word of each cycle", [.. rows], word.Type, phase, functions);
        NetItem[] driver = isRegistered
            ? [new NetItem.Declaration([word]), new NetItem.Latched([(word, row)], null)]
            : [new NetItem.Wire(word, row)];
        yield return new NetParagraph("What each unit takes in this cycle.", [.. driver, .. wires]);
    }
}
