namespace GnpsVerify.Waves;

/// <summary>
/// Makes one waveform of a testbench's dump and of the model's values. The RTL's top instance becomes the scope <c>rtl</c>, with so many
/// levels as <paramref name="depth"/> says, or all for 0. The model's side is text: a <see cref="PhaseLine"/>, and then its changes.
/// </summary>
/// <remarks>Both simulators write one declaration or change on a line, so the lines are passed on as they are.</remarks>
internal sealed class InsideDump(string testbench, string clock, int depth)
{
    public const string Instance = "dut";

    private readonly HashSet<string> _keptCodes = [];
    private readonly List<string> _scopes = [];
    private string? _clockCode;

    // The level of the scope under way: 1 in the RTL's top instance, and 0 outside it.
    private int Level =>
        _scopes.IndexOf(testbench) is >= 0 and var own && _scopes.ElementAtOrDefault(own + 1) == Instance ? _scopes.Count - own - 1 : 0;

    private bool IsKept => Level > 0 && (depth == 0 || Level <= depth);

    public static string PhaseLine(long phase) => $"#{phase}";

    public static string ChangeLine(int signal, string bits) => $"b{bits} {CodeOf(signal)}";

    /// <summary>It ends with the phase after the model's last.</summary>
    public void Write(TextReader dump, IEnumerable<(string Name, int Width)> modelSignals, TextReader modelChanges, TextWriter output)
    {
        while (dump.ReadLine()?.Trim() is { } line && !line.StartsWith("$enddefinitions", StringComparison.Ordinal))
        {
            if (Declaration(line) is { } kept)
                output.WriteLine(kept);
        }
        output.WriteLine("$scope module model $end");
        foreach (var (number, (name, width)) in modelSignals.Index())
            output.WriteLine($"$var wire {width} {CodeOf(number)} {name} $end");
        output.WriteLine("$upscope $end\n$enddefinitions $end");
        WriteChanges(dump, modelChanges, output);
    }

    // No simulator's code is this long.
    private static string CodeOf(int signal) => $"model{signal}";

    // Gives the line that ends them.
    private static string? CopyChangesUpTo(long phase, string? line, TextReader changes, TextWriter output)
    {
        for (; line is not null && (line[0] != '#' || long.Parse(line.AsSpan(1)) <= phase); line = changes.ReadLine())
        {
            if (line[0] != '#')
                output.WriteLine(line);
        }
        return line;
    }

    private string? Declaration(string line)
    {
        switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            case ["$scope", _, var name, ..]:
                _scopes.Add(name);
                return Level == 1 ? "$scope module rtl $end" : KeptOrNull(line);
            case ["$upscope", ..]:
                var closing = KeptOrNull(line);
                _scopes.RemoveAt(_scopes.Count - 1);
                return closing;
            case ["$var", _, _, var code, var name, ..]:
                if (name == clock && _scopes[^1] == testbench)
                    _clockCode = code;
                if (IsKept)
                    _keptCodes.Add(code);
                return KeptOrNull(line);
            default:
                return line;
        }
    }

    private string? KeptOrNull(string line) => IsKept ? line : null;

    private void WriteChanges(TextReader dump, TextReader modelChanges, TextWriter output)
    {
        var pending = modelChanges.ReadLine();
        var phase = -1L;
        var lastPhase = long.MaxValue;
        var level = ' ';
        while (dump.ReadLine() is { } line)
        {
            if (line is [] or ['#' or '$', ..])
            {
                output.WriteLine(line);
                if (line is ['#', ..] && phase > lastPhase)
                    return;
                continue;
            }
            var space = line.LastIndexOf(' ');
            var code = line[(space < 0 ? 1 : space + 1)..];
            if (_keptCodes.Contains(code))
                output.WriteLine(line);
            var value = line[Math.Max(0, space - 1)];
            if (code != _clockCode || value == level)
                continue;
            level = value;
            pending = CopyChangesUpTo(++phase, pending, modelChanges, output);
            if (pending is null)
                lastPhase = Math.Min(lastPhase, phase);
        }
    }
}
