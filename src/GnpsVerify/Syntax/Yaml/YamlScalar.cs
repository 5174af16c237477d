using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>A part of a text that stands for <paramref name="WrittenLength"/> characters of the text as it was written.</summary>
internal readonly record struct Replacement(int Start, int Length, int WrittenLength);

internal sealed class YamlScalar(SourceSpan span, string text, bool isPlain = true) : YamlNode(span, [], text.Length)
{
    private int[]? _offsets;

    // For text that was made from other text: where a part of it stands.
    private Func<int, int, SourceSpan>? _origin;

    public string Text => text;

    public override bool IsNull => isPlain && text is "" or "~" or "null";

    /// <summary>Why a <c>${…}</c> is still in it. That is a fault in a rule or a name, and none in a description.</summary>
    public Diagnostic? Unexpanded { get; private init; }

    public YamlScalar WithText(string replacement) => new(Span, replacement, isPlain);

    public YamlScalar Slice(int first, int end) =>
        new(Span, text[first..end], isPlain: false)
        {
            Unexpanded = Unexpanded,
            _origin = (start, stop) => SpanOf(first + start, first + stop),
        };

    /// <summary>Text that stands for all of this scalar, such as its value once that is computed.</summary>
    public YamlScalar StoodForBy(string replacement) => new(Span, replacement, isPlain: false) { _origin = (_, _) => Span };

    /// <summary>The text with some parts replaced, in their order. Each place in it stays that of the text as it was written.</summary>
    public YamlScalar Rewritten(string rewritten, Replacement[] replacements, Diagnostic? unexpanded)
    {
        int Written(int place)
        {
            var shift = 0;
            foreach (var (start, length, writtenLength) in replacements)
            {
                if (place < start + length)
                    return Math.Min(place, start) + shift;
                shift += writtenLength - length;
            }
            return place + shift;
        }
        return new YamlScalar(Span, rewritten, isPlain)
        {
            Unexpanded = unexpanded,
            _origin = (start, end) => SpanOf(Written(start), Written(end)),
        };
    }

    /// <summary>Text that came from the command line or from code, quoted in messages as if it were a file.</summary>
    public static YamlScalar Given(string origin, string text) =>
        new(new SourceFile(origin, text).Span(0, text.Length), text, isPlain: false);

    /// <summary>Null if the text is neither true nor false.</summary>
    public bool? Truth =>
        text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => null,
        };

    public bool Boolean() =>
        Truth
        ?? throw new InputException(
            Code.BadValue.At(Span),
            $"'{Printable.Shortened(text)}' is neither true nor false",
            "Write true or false."
        );

    public long Integer(long least = long.MinValue, long most = long.MaxValue)
    {
        var digits = text.Trim();
        var whole = Quantity.Parse(digits is ['+' or '-', .. var unsigned] ? unsigned : digits)?.Whole * (digits is ['-', ..] ? -1 : 1);
        if (whole is not { } value)
            throw new InputException(Code.BadValue.At(Span), $"'{Printable.Shortened(text)}' is not a whole number", "Write digits only.");
        return value >= least && value <= most
            ? (long)value
            : throw new InputException(
                Code.BadValue.At(Span),
                $"{Printable.Shortened(text)} is out of range",
                $"Give a number from {least:N0} to {most:N0}."
            );
    }

    public string OneOf(params string[] choices) =>
        choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            Code.BadValue.At(Span),
            $"'{Printable.Shortened(text)}' is not allowed here",
            Spelling.SuggestOrList(text, choices)
        );

    /// <summary>Where a part of the text stands in the file.</summary>
    public SourceSpan SpanOf(int start, int end)
    {
        if (_origin is not null)
            return _origin(start, end);
        if (Span.Source is not { } source)
            return Span;
        _offsets ??= Align(source);
        var first = _offsets[Math.Min(start, text.Length)];
        return source.Span(first, Math.Max(1, end <= start ? 1 : _offsets[Math.Min(end, text.Length) - 1] + 1 - first));
    }

    // Quotes and folded lines make the text differ from the file, so each character is sought in turn.
    private int[] Align(SourceFile source)
    {
        var position = Span.Offset;
        var end = Math.Min(source.Text.Length, position + Span.Length);
        if (position < end && source.Text[position] is '>' or '|' && Span.Length > text.Length)
            position++;
        var offsets = new int[text.Length + 1];
        for (var index = 0; index < text.Length; index++)
        {
            var found = char.IsWhiteSpace(text[index]) ? -1 : source.Text.IndexOf(text[index], position, Math.Min(end - position, 256));
            offsets[index] = found < 0 ? position : found;
            position = found < 0 ? position : found + 1;
        }
        offsets[^1] = position;
        return offsets;
    }
}
