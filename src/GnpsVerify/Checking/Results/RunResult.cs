using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Checking.Results;

/// <summary>Ordered so that the worst of several is the largest.</summary>
internal enum Verdict
{
    Pass,
    Undecided,
    Fail,
    Error,
}

/// <summary>The outcome of one model on one simulator with one stimulus. Its properties are the keys of the JSON report.</summary>
internal sealed record RunResult
{
    public required string Model { get; init; }

    /// <summary>The scenario's test, if the run was one.</summary>
    public string? Test { get; init; }

    public required string Simulator { get; init; }

    public string? SimulatorVersion { get; init; }

    public long Seed { get; init; }

    public long Cycles { get; init; }

    public required Verdict Verdict { get; init; }

    public double Seconds { get; init; }

    /// <summary>The root constants that were overridden.</summary>
    public IReadOnlyDictionary<string, string>? Constants { get; init; }

    public CheckedRtl? Rtl { get; init; }

    /// <summary>Why a run that found no fault shows nothing, and what to do about it.</summary>
    public string? Inconclusive { get; init; }

    public RuleCount? Rules { get; init; }

    public Mismatch? Mismatch { get; init; }

    public IReadOnlyList<PropertyResult> Properties { get; init; } = [];

    /// <summary>Reasons to fail other than a mismatch or a property.</summary>
    public IReadOnlyList<Finding> Failures { get; init; } = [];

    public IReadOnlyList<Finding> Warnings { get; init; } = [];

    public RunError? Error { get; init; }

    public ComparedSignals? Signals { get; init; }

    public Coverage? Coverage { get; init; }

    public JumpCount? Jumps { get; init; }

    /// <summary>Why the search for inputs could not do all that it might.</summary>
    public string? SearchNote { get; init; }
    public NumbersResult? Numbers { get; init; }

    public ProofResult? Proof { get; init; }
    public Monitored? Monitored { get; init; }

    public string? Vcd { get; init; }

    /// <summary>A short table of inputs that fails in the same way.</summary>
    public Replay? Replay { get; init; }

    /// <summary>The command that repeats the run.</summary>
    public string? Repeat { get; init; }

    [JsonIgnore]
    public Design? Design { get; init; }

    [JsonIgnore]
    public Waveform? Waveform { get; init; }

    /// <summary>Runs the work; bad input and failing tools become a result with the verdict error.</summary>
    public static async Task<RunResult> GuardAsync(string model, string simulator, long seed, Func<Task<RunResult>> work)
    {
        var start = System.Diagnostics.Stopwatch.GetTimestamp();
        RunResult result;
        try
        {
            result = await work();
        }
        catch (Exception fault) when (fault is InputException or ToolException or IOException or UnauthorizedAccessException)
        {
            result = new RunResult
            {
                Model = model,
                Simulator = simulator,
                Seed = seed,
                Verdict = Verdict.Error,
                Error = RunError.From(fault),
            };
        }
        return result with { Seconds = Math.Round(System.Diagnostics.Stopwatch.GetElapsedTime(start).TotalSeconds, 3) };
    }
}

internal enum ErrorKind
{
    Input,
    Tool,
}

internal sealed record RunError(ErrorKind Kind, string Message, IReadOnlyList<Finding> Findings)
{
    /// <summary>The simulator could not compile the RTL, so nothing ran.</summary>
    [JsonIgnore]
    public bool IsOfBuild { get; init; }

    public static RunError From(Exception fault) =>
        fault is InputException input
            ? new RunError(
                ErrorKind.Input,
                input.Message,
                [.. input.Diagnostics.Where(d => d.Severity == Severity.Error).Select(Finding.Briefly)]
            )
            : OfTool(FullDisk.IsCauseOf(fault) ? $"{fault.Message}. {FullDisk.Advice}" : fault.Message) with
            {
                IsOfBuild = fault is BuildException,
            };

    private static RunError OfTool(string message) => new(ErrorKind.Tool, $"error: {message}", [new Finding(message)]);
}

/// <summary>What <c>monitor</c> judged: the model over steps or a table, or a recorded log.</summary>
internal sealed record Monitored(MonitoredSource Source, string? File, bool Fixed, long Rows, string? LabelColumn);

internal enum MonitoredSource
{
    Steps,
    Input,
    Trace,
}

internal sealed record RuleCount(int Total, int Fired, int? FromReset = null)
{
    public static RuleCount Of(Coverage coverage) => new(coverage.Rules.Total, coverage.Rules.Covered, coverage.Rules.FromReset);
}

/// <summary><paramref name="Note"/> says why there were none, or none of the first kind.</summary>
internal sealed record JumpCount(int Reached, int Forced, string? Note);

internal sealed record Replay(string File, long Cycles, string Command);

/// <summary>The first difference. <paramref name="Rules"/> are those that feed the signal, and <paramref name="Notes"/> help to read it.</summary>
internal sealed record Mismatch(
    long Cycle,
    string Signal,
    string Expected,
    string Actual,
    string ExpectedRaw,
    string ActualRaw,
    string Kind,
    bool BeforeEdge,
    Origin Origin,
    IReadOnlyList<string> Notes,
    IReadOnlyList<Finding> Rules,
    IReadOnlyList<IReadOnlyList<string>> LastCycles
)
{
    /// <summary>The latency at which every output would have matched.</summary>
    public int? MatchingLatency { get; init; }

    public OtherSimulator? OtherSimulator { get; init; }

    /// <summary>The RTL showed an x or a z.</summary>
    [JsonIgnore]
    public bool IsUnknown => ActualRaw.StartsWith("0b", StringComparison.Ordinal);
}

/// <summary>Another simulator that was given the inputs of a mismatch, and whether the RTL <paramref name="Fails"/> there too.</summary>
internal sealed record OtherSimulator(string Name, bool Fails);
