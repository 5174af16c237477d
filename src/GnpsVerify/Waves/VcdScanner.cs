using System.Buffers;
using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Waves;

/// <summary>A window onto a dump, which hands out its words and knows its line.</summary>
internal sealed class VcdScanner(Stream stream, string path)
{
    /// <summary>Bytes past the window's end that a vector load may touch.</summary>
    public const int Slack = 128;

    private const int LongestWord = Limits.SignalBits + 16;
    private static readonly SearchValues<byte> Space = SearchValues.Create(" \t\r\n\f\v"u8);

    private long _linesBefore;
    private bool _exhausted;

    public byte[] Buffer { get; private set; } = new byte[(1 << 18) + Slack];

    public int Position { get; set; }

    public int End { get; private set; }

    /// <summary>The last word ran into the end of the file, so it may be only the start of what was written.</summary>
    public bool WordWasCut { get; private set; }

    public InputException Fault(string cause, string remedy = "Write the dump again; it may be damaged, or not be a VCD file.")
    {
        var before = Buffer.AsSpan(0, Position).TrimEnd(" \t\r\n"u8);
        return new InputException(Code.BadDump.At(new SourceSpan(path, _linesBefore + before.Count((byte)'\n') + 1)), cause, remedy);
    }

    public InputException CutOff(string where) => Fault($"the dump is cut off {where}", "Let the simulation finish, or flush its dump.");

    public static string Text(ReadOnlySpan<byte> word) => Encoding.UTF8.GetString(word);

    public static string Quote(ReadOnlySpan<byte> word) => $"'{Printable.Shortened(Text(word[..Math.Min(word.Length, 64)]), 40)}'";

    /// <summary>The next word, valid until the next call; empty at the end of the dump.</summary>
    public ReadOnlySpan<byte> Word()
    {
        while (true)
        {
            var rest = Buffer.AsSpan(Position, End - Position);
            var start = rest.IndexOfAnyExcept(Space);
            // Space at the very end is kept, so that a fault there is reported on the last line with text.
            if (start >= 0 || rest.Length > 64)
                Position += start < 0 ? rest.Length : start;
            var length = start < 0 ? -1 : rest[start..].IndexOfAny(Space);
            if (length < 0 && Fill())
                continue;
            WordWasCut = length < 0 && start >= 0;
            length =
                length >= 0 ? length
                : start < 0 ? 0
                : End - Position;
            Position += length;
            return Buffer.AsSpan(Position - length, length);
        }
    }

    /// <summary>The words up to the next $end, or none if they are not wanted.</summary>
    public List<string> Section(string name, bool keep = true)
    {
        var words = new List<string>();
        for (var word = Word(); !word.SequenceEqual("$end"u8); word = Word())
        {
            if (word.IsEmpty)
                throw CutOff($"inside {name}");
            if (keep && words.Count > 256)
                throw Fault($"{name} has no $end");
            if (keep)
                words.Add(Text(word));
        }
        return words;
    }

    /// <summary>Reads more of the dump; false at its end.</summary>
    public bool Fill()
    {
        if (_exhausted)
            return false;
        var (capacity, kept) = (Buffer.Length - Slack, End - Position);
        if (kept > LongestWord)
            throw Fault($"a word of the dump is past the limit of {LongestWord:N0} characters");
        var target = kept == capacity ? new byte[2 * capacity + Slack] : Buffer;
        _linesBefore += Buffer.AsSpan(0, Position).Count((byte)'\n');
        Buffer.AsSpan(Position, kept).CopyTo(target);
        (Buffer, Position) = (target, 0);
        var read = stream.Read(Buffer.AsSpan(kept, Buffer.Length - Slack - kept));
        (End, _exhausted) = (kept + read, read == 0);
        return read > 0;
    }
}
