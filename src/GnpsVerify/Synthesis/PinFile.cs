using System.Globalization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Synthesis;

/// <summary>A user's .pcf file. It is decoded like any other of theirs, since nextpnr would stumble on a byte-order mark.</summary>
internal sealed class PinFile
{
    private readonly List<string[]> _lines;

    public PinFile(SourceFile file)
    {
        Path = file.Path;
        Text = file.Text;
        _lines = [.. Text.Split('\n').Select(line => line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        Megahertz = _lines
            .Index()
            .Where(line => line.Item is ["set_frequency", ..])
            .Max(line => (double?)FrequencyIn(line.Item, line.Index + 1));
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>The highest clock that it asks for.</summary>
    public double? Megahertz { get; }

    public bool Names(string port) => _lines.Exists(words => words.Contains(port));

    private double FrequencyIn(string[] words, int line) =>
        words is [_, _, var number]
        && double.TryParse(number, CultureInfo.InvariantCulture, out var megahertz)
        && double.IsFinite(megahertz)
        && megahertz > 0
            ? megahertz
            : throw new InputException(
                Code.BadValue.At(new SourceSpan(Path, line)),
                "this line does not give a net and its frequency",
                "Write it in MHz, as in: set_frequency clk 48"
            );
}
