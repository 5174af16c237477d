using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Harness;

/// <summary>A signal of the RTL with its selects, as <c>--map</c> and <c>--tie</c> write it: <c>core.tap[1][7:0]</c>. An index is a range of one.</summary>
internal sealed partial record RtlSelect(string Name, ImmutableArray<IndexRange> Selects)
{
    public string SelectText => TextOf(Selects);

    /// <summary>Those of a concatenation such as <c>{a, b[3:0]}</c>, the most significant first, or the one that any other text is.</summary>
    public static List<RtlSelect> AllIn(string text) =>
        text is ['{', .. var parts, '}'] ? [.. parts.Split(',', StringSplitOptions.TrimEntries).Select(Parse)] : [Parse(text)];

    public static bool IsPlainName(string text) => AllIn(text) is [{ Selects: [], Name: var name }] && name == text;

    public static string TextOf(IEnumerable<IndexRange> selects) =>
        string.Concat(selects.Select(select => select.Length == 1 ? $"[{select.Left}]" : $"{select}"));

    /// <summary>The bits that it selects of a signal of this shape.</summary>
    /// <exception cref="InputException">The signal has no such bits.</exception>
    public RtlBits In(RtlSignal signal)
    {
        var shape = string.Concat(signal.Dimensions);
        InputException Fault(string cause) =>
            new(Code.RtlDisagrees, $"'{this}' {cause}: the RTL's '{Name}' is {shape}", "Check its indices.");
        if (Selects.Length < signal.UnpackedDimensions)
            throw Fault("is an array, and no word of it");
        if (Selects.Length > signal.Dimensions.Length)
            throw Fault("has too many selects");
        var stride = signal.Bits;
        var width = stride;
        var lowest = 0L;
        foreach (var (level, select) in Selects.Index())
        {
            var range = signal.Dimensions[level];
            if (range.PlaceOf(select.Left) is not { } high || range.PlaceOf(select.Right) is not { } low || high < low)
                throw Fault("is outside its range, or runs the other way");
            if (select.Length > 1 && (level < Selects.Length - 1 || level < signal.UnpackedDimensions))
                throw Fault("has a range in place of an index");
            stride /= range.Length;
            lowest += low * stride;
            width = select.Length * stride;
        }
        return new RtlBits(this, signal, lowest, (int)width);
    }

    public override string ToString() => Name + SelectText;

    [GeneratedRegex(@"^(?<name>.*?)(\s*\[\s*(?<select>-?\d{1,9}(\s*:\s*-?\d{1,9})?)\s*\])*\z", RegexOptions.Singleline)]
    private static partial Regex Written();

    private static RtlSelect Parse(string text)
    {
        if (text.Contains("+:") || text.Contains("-:"))
            throw new InputException(
                Code.Usage,
                $"'{Printable.Shortened(text)}' gives a start and a width",
                "Write both ends, as in data[7:0]."
            );
        var groups = Written().Match(text).Groups;
        var ends = groups["select"].Captures.Select(select => select.Value.Split(':').Select(int.Parse).ToList());
        return new RtlSelect(groups["name"].Value, [.. ends.Select(both => new IndexRange(both[0], both[^1]))]);
    }
}

/// <summary>Some bits of a <paramref name="Signal"/>. <paramref name="Lowest"/> counts from its right end, through all words of an array.</summary>
internal sealed record RtlBits(RtlSelect Select, RtlSignal Signal, long Lowest, int Width)
{
    /// <summary>The indexes of its word, such as <c>[1]</c>, if the signal is an array.</summary>
    public string WordText => RtlSelect.TextOf(Select.Selects.Take(Signal.UnpackedDimensions));

    public int LowestInWord => (int)(Lowest % Signal.WordWidth);

    /// <summary>The bit at this <paramref name="place"/>, counted as <see cref="Lowest"/> is.</summary>
    public static RtlBits One(string name, RtlSignal signal, long place)
    {
        var indexes = new List<IndexRange>();
        var stride = signal.Bits;
        foreach (var range in signal.Dimensions)
        {
            stride /= range.Length;
            var index = range.Right + Math.Sign(range.Left - range.Right) * (int)(place / stride % range.Length);
            indexes.Add(new IndexRange(index, index));
        }
        return new RtlSelect(name, [.. indexes]).In(signal);
    }
}
