using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Files;

/// <summary>The one place where users' text is decoded.</summary>
internal static class TextFiles
{
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static SourceFile Read(Stream stream, string path)
    {
        using var reader = Decode(stream);
        var text = new StringBuilder();
        var block = new char[1 << 14];
        for (int read; (read = reader.Read(block)) > 0; )
        {
            if (text.Append(block, 0, read).Length > Limits.FileBytes)
                throw new LimitException(
                    new SourceSpan(Paths.Display(path), 1),
                    "the file's size",
                    Limits.FileBytes,
                    "Split it, or use repeat."
                );
        }
        return FromBuffer(path, text.ToString());
    }

    public static SourceFile FromBuffer(string path, string text)
    {
        var file = new SourceFile(Paths.Display(path), Plain(text));
        return file.Text.Contains('\0')
            ? throw new InputException(
                Code.WrongFile.At(new SourceSpan(file.Path, 1)),
                "this is not a text file",
                "Save it as plain text in UTF-8."
            )
            : file;
    }

    /// <summary>With line feeds as line ends, and without a byte-order mark or the mark that DOS puts at the end.</summary>
    public static string Plain(string text) => text.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A');

    /// <summary>The whole of a stream as <see cref="Plain"/> text, of any length. It closes the stream.</summary>
    public static string ReadAll(Stream stream)
    {
        using (stream)
        using (var reader = Decode(stream))
            return Plain(reader.ReadToEnd());
    }

    /// <summary>Reads UTF-8, UTF-16 or UTF-32; bytes that are not UTF-8 are taken as Windows-1252.</summary>
    public static TextReader Decode(Stream stream)
    {
        var start = new byte[4];
        var count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var encoding = start[..count] switch
        {
            [not 0, 0, _, 0] => Encoding.Unicode,
            [0, not 0, 0, _] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback()),
        };
        return new StreamReader(
            new PrefixedStream(start.AsMemory(0, count), stream),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            1 << 14
        );
    }

    public static bool HasResource(string name) => typeof(TextFiles).Assembly.GetManifestResourceInfo(name) is not null;

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(TextFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static HashSet<string> WordsOfResource(string name) =>
        [.. Resource(name).Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)];

    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
