using System.Buffers.Binary;
using GnpsVerify.Diagnostics;
using NAudio.Wave;

namespace GnpsVerify.Tables.Sound;

/// <summary>Streams the samples of a WAV file. NAudio makes the best of a damaged one, so what it passes over is checked here.</summary>
internal sealed class SoundReader : IDisposable
{
    private const int BlockBytes = 1 << 16;
    private const string ExportAgain = "Copy or export it again.";
    private const string ExportPlain = "Convert it to WAV with PCM or float samples, as with: ffmpeg -i FILE plain.wav";

    private readonly SourceSpan _place;
    private readonly WaveFileReader _file;
    private readonly byte[] _block;
    private ReadOnlyMemory<byte> _unread;

    /// <summary>The <paramref name="stream"/> must be able to seek, and is left open.</summary>
    public SoundReader(Stream stream, string path, Action<Diagnostic> warn)
    {
        _place = new SourceSpan(path, 1);
        _file = Open(stream);
        try
        {
            Format = FormatOf(_file.WaveFormat);
            CheckLength(stream, warn);
        }
        catch (InputException)
        {
            _file.Dispose();
            throw;
        }
        _block = new byte[BlockBytes - BlockBytes % _file.BlockAlign];
    }

    public SoundFormat Format { get; }

    public int Channels => _file.WaveFormat.Channels;

    /// <summary>A sample for each channel, or null at the end.</summary>
    public double[]? Next()
    {
        if (_unread.IsEmpty)
            _unread = _block.AsMemory(0, _file.Read(_block, 0, _block.Length));
        if (_unread.Length < _file.BlockAlign)
            return _unread.IsEmpty && _file.Position == _file.Length
                ? null
                : throw Fault("the sound file became shorter while it was read", "Wait until it has been written.");
        var frame = new double[Channels];
        for (var channel = 0; channel < frame.Length; channel++)
            frame[channel] = Format.Sample.Read(_unread.Span[(channel * Format.Sample.Bytes)..]);
        _unread = _unread[_file.BlockAlign..];
        return frame;
    }

    public void Dispose() => _file.Dispose();

    // An extensible header has the encoding in the first bytes of a GUID.
    private static WaveFormatEncoding EncodingOf(WaveFormat format) =>
        format switch
        {
            WaveFormatExtensible extensible => (WaveFormatEncoding)
                BinaryPrimitives.ReadUInt16LittleEndian(extensible.SubFormat.ToByteArray()),
            WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= 22 } extra => (WaveFormatEncoding)
                BinaryPrimitives.ReadUInt16LittleEndian(extra.ExtraData.AsSpan(6)),
            _ => format.Encoding,
        };

    // A program that writes to a pipe cannot go back to give the length. FFmpeg, SoX and arecord put one at or just below 2 or 4 GB.
    private static bool IsPlaceholder(uint length) => length is (>= 0x7FFF_0000 and <= 0x8000_0000) or >= 0xFFFF_0000;

    private WaveFileReader Open(Stream stream)
    {
        var start = new byte[SoundFiles.MarkBytes];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!SoundFiles.StartsAsWav(start))
            throw stream.Length == 0 ? Fault("the sound file is empty", ExportAgain) : Fault("this is not a WAV file", ExportPlain);
        stream.Position = 0;
        try
        {
            return new WaveFileReader(stream);
        }
        catch (EndOfStreamException)
        {
            throw Fault("the sound file is cut short within its header", ExportAgain);
        }
        catch (Exception fault)
            when (fault is FormatException or InvalidDataException or ArgumentException or OverflowException or IOException)
        {
            throw Fault($"the header of the sound file is damaged or cut short ({fault.Message.TrimEnd('.')})", ExportAgain);
        }
    }

    private SoundFormat FormatOf(WaveFormat format)
    {
        var encoding = EncodingOf(format);
        if (encoding is WaveFormatEncoding.Unknown or WaveFormatEncoding.Extensible)
            throw Fault("the header of the sound file is damaged: it names no encoding", ExportAgain);
        if (encoding is not (WaveFormatEncoding.Pcm or WaveFormatEncoding.IeeeFloat))
            throw Fault($"the sound is compressed, with the encoding {encoding}", ExportPlain);
        // Samples of 12 or 20 bits stand at the top of whole bytes.
        var sample = new SampleFormat((format.BitsPerSample + 7) / 8 * 8, encoding == WaveFormatEncoding.IeeeFloat);
        if (!SampleFormat.All.Contains(sample))
            throw Fault(
                $"the sound has {(sample.IsFloat ? "float" : "PCM")} samples of {format.BitsPerSample} bits, which cannot be read",
                ExportPlain
            );
        if (format.SampleRate <= 0 || format.BlockAlign != format.Channels * sample.Bytes)
            throw Fault(
                $"the header of the sound file is damaged: it gives {Printable.Count(format.Channels, "channel")} of {format.BitsPerSample} bits in {Printable.Count(format.BlockAlign, "byte")}, at {format.SampleRate} Hz",
                ExportAgain
            );
        return new SoundFormat(format.SampleRate, sample);
    }

    private void CheckLength(Stream stream, Action<Diagnostic> warn)
    {
        var (start, word) = (stream.Position, new byte[4]);
        stream.Position = start - word.Length;
        stream.ReadExactly(word);
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(word);
        var (promised, present) = (IsPlaceholder(stated) ? _file.Length : stated, stream.Length - start);
        if (promised > present)
            throw Fault(
                $"the sound file is cut short: it has {present / _file.BlockAlign:N0} of its {Printable.Count(promised / _file.BlockAlign, "sample")}",
                ExportAgain
            );
        if (_file.Length < 0 || _file.Length % _file.BlockAlign != 0)
            throw Fault("the sound file is cut short or damaged: it ends within a sample", ExportAgain);

        // A recorder that is stopped hard leaves samples that its header does not count. Chunks and tags start with a name.
        stream.Position = start + _file.Length;
        var count = stream.ReadAtLeast(word, word.Length, throwOnEndOfStream: false);
        var isNamed = word.Skip(word[0] == 0 ? 1 : 0).Take(3).All(letter => char.IsAsciiLetterOrDigit((char)letter) || letter == '_');
        if (count == word.Length && !isNamed)
        {
            var cause =
                $"the header of the sound file counts {Printable.Count(_file.SampleCount, "sample")}, and {present - _file.Length:N0} more bytes follow";
            warn(
                _file.Length == 0
                    ? throw Fault(cause, ExportAgain)
                    : Diagnostic.Warning(Code.DoubtfulRow.At(_place), cause, $"They are not read. {ExportAgain}")
            );
        }
        stream.Position = start;
    }

    private InputException Fault(string cause, string remedy) => new(Code.BadSound.At(_place), cause, remedy);
}
