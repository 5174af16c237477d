using System.Text;

namespace GnpsVerify.Files;

/// <summary>How a text file was saved: its encoding, its byte-order mark and its line ends.</summary>
internal sealed record SavedForm(Encoding Encoding, bool HasMark, string LineEnd)
{
    /// <summary>The form that gives these very bytes for the text, but for line ends. Null if there is none, as in a file of mixed encodings.</summary>
    public static SavedForm? Of(byte[] bytes, string text)
    {
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        foreach (var encoding in encodings)
        {
            var saved = encoding.GetString(bytes);
            if (saved.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A') == text)
                return new SavedForm(encoding, saved.StartsWith('\uFEFF'), LineEndOf(saved));
        }
        return null;
    }

    /// <summary>That of the first line.</summary>
    public static string LineEndOf(string text) =>
        text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and var end && text[end] == '\r'
            ? (text.AsSpan(end) is [_, '\n', ..] ? "\r\n" : "\r")
            : "\n";

    public byte[] Encode(string text) => Encoding.GetBytes((HasMark ? "\uFEFF" : "") + text.Replace("\n", LineEnd));
}
