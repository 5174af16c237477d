using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>The net of each line of a datapath, and so of each word that is wired from them.</summary>
internal sealed class LineNets
{
    private readonly Dictionary<int, Net.Named> _nets = [];

    public Net.Named this[Line line]
    {
        get => _nets[line.Id];
        set => _nets[line.Id] = value;
    }

    /// <summary>The bits of a net, as a word that is to be wired like those of the lines.</summary>
    public Word WordOf(Net.Named net)
    {
        var id = -_nets.Count - 1;
        _nets[id] = net;
        return Word.OfNode(id, net.Width);
    }

    public Net Of(Word word, bool signed = false)
    {
        if (word.Value is not null)
            return new Net.Literal(word.Width, signed, (signed ? word.SignedValue : word.Value)!.Value);
        ImmutableArray<Net> parts = [.. word.Runs().Select(Run)];
        return (parts is [var only] ? only : new Net.Concatenation(parts)).Resized(word.Width, signed);
    }

    private Net Run(Word run)
    {
        if (run.Value is { } constant)
            return new Net.Literal(run.Width, false, constant);
        if (run.IsRepeat)
            return new Net.Repeat(Run(run.Sign), run.Width);
        var (id, lowest) = run.Bits[0];
        return run.Width == _nets[id].Width ? _nets[id] : new Net.Slice(_nets[id], lowest, run.Width);
    }
}
