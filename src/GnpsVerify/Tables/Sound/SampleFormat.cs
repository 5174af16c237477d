using System.Buffers.Binary;

namespace GnpsVerify.Tables.Sound;

/// <summary>
/// How a WAV file stores a sample, with 1 as full scale. NAudio's own conversions go through a float, and write with a scale
/// of 32,767 what they read with 32,768, so they would change the last bits.
/// </summary>
internal sealed record SampleFormat(int Bits, bool IsFloat = false)
{
    public static readonly SampleFormat Usual = new(16);

    public static readonly ImmutableArray<SampleFormat> All = [new(8), Usual, new(24), new(32), new(32, true), new(64, true)];

    public int Bytes => Bits / 8;

    public string Name => $"{(IsFloat ? "float" : "pcm")}{Bits}";

    public double Read(ReadOnlySpan<byte> bytes)
    {
        if (IsFloat)
            return Bits == 32 ? BinaryPrimitives.ReadSingleLittleEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);
        // Only samples of one byte are unsigned.
        var raw = Bits == 8 ? bytes[0] - 128 : (sbyte)bytes[Bytes - 1];
        for (var index = Bytes - 2; index >= 0; index--)
            raw = (raw << 8) | bytes[index];
        return Math.ScaleB(raw, 1 - Bits);
    }

    public bool Clips(double value) => !IsFloat && value is >= 1 or < -1;

    /// <summary>The nearest sample, ties to even.</summary>
    public void Write(double value, Span<byte> bytes)
    {
        if (!IsFloat)
            WriteWhole(value, bytes);
        else if (Bits == 32)
            BinaryPrimitives.WriteSingleLittleEndian(bytes, (float)value);
        else
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, value);
    }

    private void WriteWhole(double value, Span<byte> bytes)
    {
        var scale = Math.ScaleB(1, Bits - 1);
        var raw = (int)Math.Clamp(Math.Round(value * scale), -scale, scale - 1) + (Bits == 8 ? 128 : 0);
        for (var index = 0; index < Bytes; index++)
            bytes[index] = (byte)(raw >> (8 * index));
    }
}

/// <summary>The samples in a second, and their form.</summary>
internal sealed record SoundFormat(int Rate, SampleFormat Sample)
{
    public static readonly SoundFormat Usual = new(48_000, SampleFormat.Usual);
}
