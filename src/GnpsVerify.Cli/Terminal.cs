using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using Microsoft.Win32.SafeHandles;

namespace GnpsVerify.Cli;

/// <summary>Results go to standard output; progress and messages go to standard error.</summary>
internal sealed class Terminal
{
    private readonly HashSet<string> _said = [];
    private readonly ConcurrentQueue<Diagnostic> _warnings = [];
    private readonly Lock _gate = new();

    public Terminal()
    {
        Out = new StreamWriter(OutStream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        Error = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { NewLine = "\n", AutoFlush = true };
    }

    public static bool IsInteractive =>
        !Console.IsErrorRedirected && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static bool UsesColour => IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    public static bool IsGitHubActions => Environment.GetEnvironmentVariable("GITHUB_ACTIONS") == "true";

    public Stream OutStream { get; } = OpenOutput();

    public TextWriter Out { get; }

    public TextWriter Error { get; }

    /// <summary>While a live display owns the screen, messages wait here.</summary>
    public List<string>? Waiting { get; set; }

    public WarningPolicy Policy { get; set; } = WarningPolicy.None;

    public IEnumerable<Diagnostic> Warnings => _warnings;

    public static string Label(Verdict verdict) =>
        UsesColour
            ? $"\e[1;{verdict switch { Verdict.Pass => 32, Verdict.Fail => 31, _ => 33 }}m{TextReport.Label(verdict)}\e[0m"
            : TextReport.Label(verdict);

    /// <summary>Prints a message once, however many runs come upon it.</summary>
    public void Say(string message)
    {
        lock (_gate)
        {
            if (!_said.Add(message))
                return;
            if (Waiting is not null)
                Waiting.Add(message);
            else
                Error.WriteLine(message);
        }
    }

    /// <summary>Gives a way to print each stage of a long task, after the seconds from now.</summary>
    public Action<string> StartProgress()
    {
        var elapsed = Stopwatch.StartNew();
        return stage => Error.WriteLine($"{elapsed.Elapsed.TotalSeconds, 4:0} s  {stage}");
    }

    public void ForgetWhatWasSaid()
    {
        _said.Clear();
        _warnings.Clear();
    }

    /// <exception cref="InputException">The <see cref="Policy"/> makes this warning an error.</exception>
    public void Say(Diagnostic warning)
    {
        if (Policy.Apply(warning) is not { } message)
            return;
        _warnings.Enqueue(message.Severity == Severity.Error ? throw new InputException([message]) : message);
        Say($"{message}");
    }

    public void Say(Exception fault)
    {
        var error = RunError.From(fault);
        Say(error.Message);
        foreach (var finding in error.Findings.Where(_ => IsGitHubActions))
            Say(CiReports.Annotation(finding));
    }

    // The console's own stream ignores a closed pipe, so `sim | head` would run on to its end.
    private static Stream OpenOutput() =>
        !OperatingSystem.IsWindows()
        && Console.IsOutputRedirected
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();
}
