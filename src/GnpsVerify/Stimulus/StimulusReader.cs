using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Reads the format of <see cref="StimulusFile"/> one record at a time, and allocates nothing but a pace.</summary>
internal sealed class StimulusReader
{
    private const int Capacity = 1 << 16;

    private readonly Stream _input;
    private readonly Design _design;
    private readonly int[] _sizes;
    private readonly byte[] _buffer = new byte[Capacity + sizeof(long)];
    private int _next,
        _end;
    private long _flags;
    private Pace? _pace;

    public StimulusReader(Stream input, Design design)
    {
        (_input, _design, _sizes) = (input, design, [.. design.Inputs.Select(slot => StimulusFile.BytesOf(slot.Type))]);
        (Inputs, Registers) = (new long[design.Inputs.Length], new long[design.Loaded.Length]);
        // The number of counted cycles.
        Number();
    }

    public long Cycles { get; private set; }

    public bool Reset => (_flags >> StimulusFile.ResetBit & 1) == 1;

    public Origin Origin => (Origin)(_flags >> StimulusFile.JumpBit & 3);

    /// <summary>Only as many bits as each input has are meant.</summary>
    public long[] Inputs { get; }

    /// <summary>What the last jump has loaded. The <see cref="Depth"/> is that jump's too.</summary>
    public long[] Registers { get; }

    public long Depth { get; private set; }

    /// <summary>False at the end, also where that comes early. A record of no cycles, which only waits, is passed over.</summary>
    public bool Next()
    {
        _flags = Number(1);
        if (_flags == 0)
            return false;
        for (var index = 0; index < _sizes.Length; index++)
            Inputs[index] = Number(_sizes[index]);
        Cycles = (_flags >> StimulusFile.SeveralCyclesBit & 1) == 1 ? Number() : 1;
        _pace = (_flags >> StimulusFile.PaceBit & 1) == 1 ? new Pace(Number(), Number(), (uint)Number()) { Awaited = Number() } : null;
        if (Origin == Origin.Reset)
            return Cycles > 0 || Next();
        Depth = Number();
        for (var index = 0; index < Registers.Length; index++)
            Registers[index] = Number();
        return true;
    }

    public StimulusRow ToRow() =>
        new(
            [.. _design.Inputs.Zip(Inputs, (input, bits) => input.Type.Wrap(bits))],
            Cycles,
            Reset,
            Origin == Origin.Reset ? null : new Jump(Registers[.._design.Registers.Length], Origin, Depth)
        )
        {
            Pace = _pace,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Number(int bytes = sizeof(long))
    {
        if (_end - _next < bytes && !Refill(bytes))
            return 0;
        var word = BinaryPrimitives.ReadInt64BigEndian(_buffer.AsSpan(_next, sizeof(long)));
        _next += bytes;
        return word >>> (64 - 8 * bytes);
    }

    private bool Refill(int needed)
    {
        var kept = _end - _next;
        _buffer.AsSpan(_next, kept).CopyTo(_buffer);
        (_next, _end) = (0, kept + _input.ReadAtLeast(_buffer.AsSpan(kept, Capacity - kept), needed - kept, throwOnEndOfStream: false));
        return _end >= needed;
    }
}
