using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// The stimulus as the testbench reads it, in big-endian numbers. Icarus spends time on each bit, so they are short. First comes the
/// number of counted cycles, in a word of 8 bytes. Each record is then a byte of flags; the inputs, each in whole bytes; a word with
/// its cycles, if it has several; four for its pace, if it has one; and for a jump a word for its depth and one for each of <see cref="Design.Loaded"/>. A record of zeros ends it.
/// </summary>
internal static class StimulusFile
{
    public const long MostCycles = (1L << 48) - 1;

    /// <summary>The bits of the flags. The kind of jump has two.</summary>
    public const int ResetBit = 0,
        JumpBit = 1,
        SeveralCyclesBit = 3,
        PaceBit = 4,
        RecordBit = 7;

    private const int BlockSize = 1 << 15;

    public static int BytesOf(NumberType type) => (type.Width + 7) / 8;

    public static void Write(Stream output, Design design, InputSequence stimulus)
    {
        foreach (var block in Blocks(design, stimulus))
            output.Write(block.Span);
    }

    /// <summary>The file in pieces of whole records. Each is overwritten by the next.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Blocks(Design design, InputSequence stimulus)
    {
        int[] sizes = [.. design.Inputs.Select(input => BytesOf(input.Type))];
        var buffer = new byte[BlockSize + sizeof(long) * (8 + design.Inputs.Length + design.Loaded.Length)];
        var used = Put(buffer, 0, stimulus.Cycles);
        foreach (var rows in stimulus.Played(design))
        {
            foreach (var row in StreamedRows.InPlace(rows))
            {
                used = Put(buffer, used, row, sizes, design);
                if (used < BlockSize)
                    continue;
                yield return buffer.AsMemory(0, used);
                used = 0;
            }
        }
        Array.Clear(buffer, used, 1 + sizes.Sum());
        yield return buffer.AsMemory(0, used + 1 + sizes.Sum());
    }

    /// <summary>The rows after the first reset.</summary>
    public static IEnumerable<StimulusRow> Read(string path, Design design)
    {
        using var input = File.OpenRead(path);
        var reader = new StimulusReader(input, design);
        reader.Next();
        while (reader.Next())
            yield return reader.ToRow();
    }

    private static int Put(byte[] buffer, int used, StimulusRow row, int[] sizes, Design design)
    {
        var (reset, several) = (row.Reset ? 1 : 0, row.Cycles == 1 ? 0 : 1);
        buffer[used++] = (byte)(
            1 << RecordBit
            | (row.Pace is null ? 0 : 1) << PaceBit
            | several << SeveralCyclesBit
            | (int)(row.Jump?.Origin ?? Origin.Reset) << JumpBit
            | reset << ResetBit
        );
        for (var index = 0; index < sizes.Length; index++)
            used = Put(buffer, used, row.Inputs[index], sizes[index]);
        if (row.Cycles != 1)
            used = Put(buffer, used, row.Cycles);
        foreach (var word in row.Pace is { } pace ? [pace.Idle, pace.Pause, pace.Stalls, pace.Awaited] : ReadOnlySpan<long>.Empty)
            used = Put(buffer, used, word);
        if (row.Jump is not { } jump)
            return used;
        used = Put(buffer, used, jump.Depth);
        foreach (var register in jump.Loaded(design))
            used = Put(buffer, used, register);
        return used;
    }

    // What it writes past the number's own bytes is overwritten.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(byte[] buffer, int used, long number, int bytes = sizeof(long))
    {
        BinaryPrimitives.WriteInt64BigEndian(buffer.AsSpan(used, sizeof(long)), number << (64 - 8 * bytes));
        return used + bytes;
    }
}
