using System.Buffers.Binary;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// The stimulus as the testbench reads it, in big-endian words of 64 bits. First comes the number of counted cycles. Each record
/// is then a word with the cycles (bits 47:0), reset (48) and kind of jump (50:49); the inputs; and for a jump its depth
/// and the registers. A word of zero ends it.
/// </summary>
internal static class StimulusFile
{
    public const long MostCycles = (1L << 48) - 1;

    public static void Write(Stream output, Design design, InputSequence stimulus)
    {
        var (buffer, used) = (new byte[1 << 16], 0);
        void Word(long value)
        {
            if (used == buffer.Length)
            {
                output.Write(buffer);
                used = 0;
            }
            BinaryPrimitives.WriteInt64BigEndian(buffer.AsSpan(used), value);
            used += sizeof(long);
        }

        Word(stimulus.Cycles);
        foreach (var row in stimulus.Played(design))
        {
            Word(row.Cycles | (row.Reset ? 1L << 48 : 0) | (long)(row.Jump?.Origin ?? Origin.Reset) << 49);
            foreach (var value in row.Jump is { } jump ? [.. row.Inputs, jump.Depth, .. jump.Registers] : row.Inputs)
                Word(value);
        }
        Word(0);
        output.Write(buffer, 0, used);
    }

    public static IEnumerable<StimulusRow> Read(string path, Design design)
    {
        using var input = new BinaryReader(File.OpenRead(path));
        long Word() => BinaryPrimitives.ReverseEndianness(input.ReadInt64());
        long[] Words(int count) => [.. Enumerable.Range(0, count).Select(_ => Word())];

        Words(2 + design.Inputs.Length);
        for (var head = Word(); head != 0; head = Word())
        {
            var (inputs, origin) = (Words(design.Inputs.Length), (Origin)(head >> 49));
            var depth = origin == Origin.Reset ? 0 : Word();
            yield return new StimulusRow(
                inputs,
                head & MostCycles,
                (head >> 48 & 1) == 1,
                origin == Origin.Reset ? null : new Jump(Words(design.Registers.Length), origin, depth)
            );
        }
    }
}
