using System.Runtime.InteropServices;

namespace GnpsVerify.Stimulus;

/// <summary>Keeps rows of inputs in a file, so that a run of any length takes no memory. Equal rows in succession become one.</summary>
internal sealed class RowSpool(string path, int inputs) : IDisposable
{
    private readonly FileStream _file = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);

    // The inputs, and then the cycles, which are negative in a reset.
    private readonly long[] _last = new long[inputs + 1];

    public long Cycles { get; private set; }

    public static IEnumerable<StimulusRow> Keep(string path, int inputs, IEnumerable<StimulusRow> rows)
    {
        using var spool = new RowSpool(path, inputs);
        foreach (var row in rows)
            spool.Add(row.Inputs, row.Cycles, row.Reset);
        return spool.Close().Rows;
    }

    public void Add(ReadOnlySpan<long> values, long cycles, bool isReset)
    {
        var signed = isReset ? -cycles : cycles;
        if (Math.Sign(_last[^1]) != Math.Sign(signed) || !values.SequenceEqual(_last.AsSpan(0, inputs)))
        {
            WriteLast();
            values.CopyTo(_last);
        }
        _last[^1] += signed;
        Cycles += cycles;
    }

    /// <summary>Ends the writing. The rows can be read for as long as the file is there.</summary>
    public InputSequence Close()
    {
        WriteLast();
        Dispose();
        return new InputSequence(Read(), Cycles, HasJumps: false);
    }

    public void Dispose() => _file.Dispose();

    private void WriteLast()
    {
        if (_last[^1] != 0)
            _file.Write(MemoryMarshal.AsBytes(_last.AsSpan()));
        _last[^1] = 0;
    }

    private IEnumerable<StimulusRow> Read()
    {
        using var file = File.OpenRead(path);
        var words = new long[inputs + 1];
        for (var left = file.Length; left > 0; left -= words.Length * sizeof(long))
        {
            file.ReadExactly(MemoryMarshal.AsBytes(words.AsSpan()));
            yield return new StimulusRow(words[..^1], Math.Abs(words[^1]), Reset: words[^1] < 0);
        }
    }
}
