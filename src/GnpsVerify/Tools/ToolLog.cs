using System.Text;
using CliWrap;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools;

/// <summary>The start and the end of what a tool printed, in bounded memory.</summary>
internal class ToolLog
{
    private const int KeptLines = 25;
    private const int LongestLine = 400;

    private readonly Queue<string> _tail = [];
    private readonly List<string> _errors = [];
    private readonly Lock _gate = new();

    public Func<string, string>? Rename { get; set; }

    public string FirstLine { get; private set; } = "";

    /// <summary>The first line that reports an error. Some tools print one and still exit with 0.</summary>
    public string? FirstError => _errors.FirstOrDefault();

    public PipeTarget Target => PipeTarget.Create(ReadAsync);

    /// <summary>The first lines that report an error.</summary>
    public IReadOnlyList<string> Errors => _errors;

    public string? LastWith(string text)
    {
        lock (_gate)
            return _tail.LastOrDefault(line => line.Contains(text));
    }

    /// <summary>The last lines, after the first error if that is not among them.</summary>
    public IReadOnlyList<string> Lines()
    {
        lock (_gate)
            return FirstError is null || _tail.Contains(FirstError) ? [.. _tail] : [FirstError, "...", .. _tail];
    }

    public string Tail() =>
        Lines() is [_, ..] lines
            ? $"\n  The end of its log:{string.Concat(lines.Select(line => $"\n  | {line}"))}"
            : " It printed nothing.";

    public ToolException Fault(string cause, Code code = Code.ToolFailed) => new(cause + Tail(), code) { Log = Lines() };

    public void Add(string printed)
    {
        var line = Printable.Line(Rename?.Invoke(printed) ?? printed).TrimEnd();
        if (line.Length == 0)
            return;
        lock (_gate)
            Take(line);
    }

    protected virtual void Take(string line)
    {
        FirstLine = FirstLine.Length == 0 ? line : FirstLine;
        if (IsError(line) && _errors.Count < KeptLines)
            _errors.Add(line);
        _tail.Enqueue(line);
        if (_tail.Count > KeptLines)
            _tail.Dequeue();
    }

    private static bool IsError(string line) =>
        line.StartsWith("ERROR:", StringComparison.Ordinal)
        || line.StartsWith("FATAL:", StringComparison.Ordinal)
        || line.Contains("%Error")
        || line.Contains("%Fatal")
        // Verilator only warns of a memory file that it cannot open, and runs on with noise.
        || line.Contains("$readmem file not found");

    private async Task ReadAsync(Stream stream, CancellationToken cancel)
    {
        // The last lines of a tool that is killed tell the most, so they get a moment to arrive.
        using var late = new CancellationTokenSource();
        using var _ = cancel.Register(() => late.CancelAfter(TimeSpan.FromSeconds(1)));
        using var reader = new StreamReader(stream, Encoding.UTF8, false, leaveOpen: true);
        var block = new char[4096];
        var line = new StringBuilder();
        for (int read; (read = await reader.ReadAsync(block, late.Token)) > 0; )
        {
            foreach (var c in block.AsSpan(0, read))
            {
                if (c == '\n')
                {
                    Add(line.ToString());
                    line.Clear();
                }
                else if (line.Length < LongestLine)
                {
                    line.Append(c);
                }
            }
        }
        Add(line.ToString());
    }
}
