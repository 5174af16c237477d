using System.Text;
using System.Text.RegularExpressions;

namespace GnpsVerify.Files;

/// <summary>How a text file was saved: its encoding, its byte-order mark and its line ends.</summary>
internal static partial class SavedForm
{
    private static readonly Encoding[] Encodings =
    [
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.UTF32,
        TextFiles.Windows1252,
    ];

    /// <summary>Bytes for the <paramref name="changed"/> text, in the form of the <paramref name="saved"/> ones. Null if that cannot be had.</summary>
    public static byte[]? Encode(string changed, byte[] saved)
    {
        var text = Read(saved);
        foreach (var encoding in Encodings)
        {
            var raw = encoding.GetString(saved);
            if (TextFiles.Plain(raw) == text)
                return encoding.GetBytes((raw.StartsWith('\uFEFF') ? "\uFEFF" : "") + changed.Replace("\n", LineEndOf(raw)));
        }

        // In a file of mixed encodings, each run of characters outside ASCII keeps the bytes that it had.
        var bytes = Encoding.Latin1.GetString(saved);
        var runs = new Queue<Match>(OutsideAscii().Matches(bytes));
        var patched = Encoding.Latin1.GetBytes(
            OutsideAscii().Replace(changed, _ => runs.TryDequeue(out var run) ? run.Value : "").Replace("\n", LineEndOf(bytes))
        );
        return Read(patched) == changed ? patched : null;
    }

    /// <summary>That of the first line.</summary>
    public static string LineEndOf(string text) =>
        text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and var end && text[end] == '\r'
            ? (text.AsSpan(end) is [_, '\n', ..] ? "\r\n" : "\r")
            : "\n";

    [GeneratedRegex(@"[^\x00-\x7F]+")]
    private static partial Regex OutsideAscii();

    private static string Read(byte[] bytes) => TextFiles.ReadAll(new MemoryStream(bytes));
}
