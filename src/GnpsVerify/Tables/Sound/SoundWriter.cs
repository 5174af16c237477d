using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using NAudio.Wave;

namespace GnpsVerify.Tables.Sound;

/// <summary>Writes a WAV file with a channel for each name. The <see cref="Stream"/> must be able to seek, and is left open.</summary>
internal sealed class SoundWriter : IDisposable
{
    public const int MostRate = 10_000_000;

    private const int MostChannels = 1024;
    private const int HeaderRoom = 256;
    private const long MostBytes = uint.MaxValue - HeaderRoom;

    private readonly WaveFileWriter _file;
    private readonly SampleFormat _sample;
    private readonly IReadOnlyList<string> _names;
    private readonly byte[] _frame;
    private readonly (long Count, long First, double Peak)[] _clipped;

    public SoundWriter(Stream stream, SoundFormat format, IReadOnlyList<string> names)
    {
        Limits.Check(names.Count, MostChannels, null, "the number of channels", "Write a table instead.");
        _sample = format.Sample;
        _names = names;
        _frame = new byte[names.Count * _sample.Bytes];
        _clipped = new (long, long, double)[names.Count];
        var encoding = _sample.IsFloat ? WaveFormatEncoding.IeeeFloat : WaveFormatEncoding.Pcm;
        var bytesInSecond = int.CreateSaturating((long)format.Rate * _frame.Length);
        _file = new WaveFileWriter(
            stream,
            WaveFormat.CreateCustomFormat(encoding, format.Rate, names.Count, bytesInSecond, _frame.Length, _sample.Bits)
        );
        _file.AddChunk("LIST", Signature.ToArray(), ChunkPosition.BeforeData);
    }

    public IEnumerable<Diagnostic> Warnings =>
        _clipped
            .Zip(_names, (clipped, name) => (clipped.Count, clipped.First, clipped.Peak, Name: name))
            .Where(channel => channel.Count > 0)
            .Select(channel =>
                Diagnostic.Warning(
                    Code.Clipped,
                    $"'{channel.Name}' is clipped in {Printable.Count(channel.Count, "sample")}, first in sample {channel.First}. It reaches {RealText.SixDecimals(channel.Peak)}, and full scale is 1",
                    "Scale it down, or add --samples float32."
                )
            );

    // The tag that names the program which wrote a file.
    private static ReadOnlySpan<byte> Signature => "INFOISFT\f\0\0\0gnps-verify\0"u8;

    /// <summary>True if the file has something in it, and was not written here.</summary>
    public static bool IsForeign(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = File.OpenRead(path);
        var start = new byte[HeaderRoom];
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) > 0 && start.AsSpan().IndexOf(Signature) < 0;
    }

    public void Write(ReadOnlySpan<double> values)
    {
        if (_file.Length + _frame.Length > MostBytes)
            throw new LimitException(null, "the size of a sound file", MostBytes, "Split the input, or write fewer bits with --samples.");
        var number = _file.Length / _frame.Length + 1;
        for (var channel = 0; channel < values.Length; channel++)
        {
            var value = values[channel];
            if (!double.IsFinite(value))
                throw new InputException(
                    Code.NoValue,
                    $"in sample {number}, '{_names[channel]}' is {RealText.SixDecimals(value)}, which is no sound",
                    "Write a table instead, to see how it gets there."
                );
            if (_sample.Clips(value))
                NoteClipped(ref _clipped[channel], number, value);
            _sample.Write(value, _frame.AsSpan(channel * _sample.Bytes));
        }
        _file.Write(_frame);
    }

    public void Dispose() => _file.Dispose();

    private static void NoteClipped(ref (long Count, long First, double Peak) clipped, long number, double value)
    {
        if (clipped.Count++ == 0)
            clipped.First = number;
        clipped.Peak = Math.MaxMagnitude(clipped.Peak, value);
    }
}
