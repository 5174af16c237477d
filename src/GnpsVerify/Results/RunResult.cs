using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Results;

/// <summary>The outcome of one model on one simulator with one stimulus. Its properties are the keys of the JSON report.</summary>
internal sealed record RunResult
{
    private const int MostStoredValues = 2048;

    public required string Model { get; init; }

    /// <summary>Equal for runs of one version of a model with the same constants. Reports of earlier releases lack it.</summary>
    public string? ModelDigest
    {
        get => Design is null ? field : ModelDigests.Of(Design);
        init;
    }

    /// <summary>The scenario's test, if the run was one.</summary>
    public string? Test { get; init; }

    public required string Simulator { get; init; }

    public string? SimulatorVersion { get; init; }

    public long Seed { get; init; }

    public long Cycles { get; init; }

    public Verdict Verdict => Reasons.VerdictOf(Reasons.Of(this));

    public double Seconds { get; init; }

    /// <summary>The root constants that were overridden.</summary>
    public IReadOnlyDictionary<string, string>? Constants { get; init; }

    public CheckedRtl? Rtl { get; init; }

    /// <summary>Reasons why the run may show nothing, each with what to do about it.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The first doubt, unless the run has failed anyway.</summary>
    public string? Inconclusive
    {
        get => Verdict == Verdict.Undecided && Doubts is [var first, ..] ? first : null;
        init => Doubts = value is null ? [] : [value];
    }

    public RuleCount? Rules => Coverage is null ? null : new(Coverage.Rules.Total, Coverage.Rules.Covered, Coverage.Rules.FromReset);

    public Mismatch? Mismatch { get; init; }

    public RtlAssertion? Assertion { get; init; }

    /// <summary>The RTL went wrong before the run's end, so its coverage says nothing.</summary>
    [JsonIgnore]
    public bool WasCutShort => Mismatch is not null || Assertion is not null;

    public IReadOnlyList<PropertyResult> Properties { get; init; } = [];

    /// <summary>Reasons to fail other than a mismatch, an assertion or a property.</summary>
    public IReadOnlyList<Finding> Failures { get; init; } = [];

    public IReadOnlyList<Finding> Warnings { get; init; } = [];

    /// <summary>The codes of the warnings that were silenced.</summary>
    public IReadOnlyCollection<string>? Allowed { get; init; }

    public RunError? Error { get; init; }

    public ComparedSignals? Signals { get; init; }

    public StreamFigures? Stream { get; init; }

    public PlantFigures? Plant { get; init; }

    /// <summary>What the <c>response</c> steps of a scenario measured.</summary>
    public IReadOnlyList<StepResponse>? Responses { get; init; }

    /// <summary>They become warnings of the run.</summary>
    [JsonIgnore]
    public IReadOnlyList<Diagnostic> LostSamples { get; init; } = [];

    public Coverage? Coverage { get; init; }

    public JumpCount? Jumps { get; init; }

    /// <summary>Why the search for inputs could not do all that it might.</summary>
    public string? SearchNote { get; init; }
    public NumbersResult? Numbers { get; init; }

    /// <summary>The first overflow of the rules, and that of each property's conditions.</summary>
    [JsonIgnore]
    public IEnumerable<Finding> Overflows =>
        Properties.Select(property => property.Overflow).Prepend(Numbers?.Overflow?.Finding).OfType<Finding>();

    public ProofResult? Proof { get; init; }
    public Monitored? Monitored { get; init; }

    public string? Vcd { get; init; }

    /// <summary>Set if the waveform and the log are those of the <see cref="Replay"/>, whose cycles have other numbers.</summary>
    public bool? VcdIsOfReplay { get; init; }

    /// <summary>What the RTL printed on the way to a failure.</summary>
    public PrintedLog? Log { get; init; }

    /// <summary>A short table of inputs that fails in the same way.</summary>
    public Replay? Replay { get; init; }

    /// <summary>The command that repeats the run.</summary>
    public string? Repeat { get; init; }

    /// <summary>For a run that failed, the end of each of its <see cref="Views"/> that leads to the failure. A merged page draws them.</summary>
    public IReadOnlyList<WaveView>? Waveforms
    {
        get => Design is null ? field : ViewsOfFailure();
        init;
    }

    /// <summary>All that a page can draw of the run.</summary>
    [JsonIgnore]
    public IReadOnlyList<WaveView> Views =>
        Design is null ? Waveforms ?? []
        : Waveform is { Cycles.Count: > 0 } ? [new ComparisonView(this, Waveform, Design).Make(), .. OtherViews]
        : OtherViews;

    /// <summary>Those beside the <see cref="Waveform"/>, such as the transfers of a stream.</summary>
    [JsonIgnore]
    public IReadOnlyList<WaveView> OtherViews { get; init; } = [];

    [JsonIgnore]
    public Design? Design { get; init; }

    [JsonIgnore]
    public Waveform? Waveform { get; init; }

    /// <summary>All that the RTL printed, until it has become the <see cref="Log"/> or is dropped.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Printed { get; init; } = [];

    private List<WaveView>? ViewsOfFailure()
    {
        if (Verdict != Verdict.Fail)
            return null;
        List<WaveView> views = [.. Views.Where(view => view.Fails).Select(view => view.Within(MostStoredValues))];
        return views.Count == 0 ? null : views;
    }
}

/// <summary>What <c>monitor</c> judged: the model over steps or a table, or a recorded log.</summary>
internal sealed record Monitored(MonitoredSource Source, string? File, bool Fixed, long Rows, string? LabelColumn)
{
    /// <summary>What stands in a result in place of a simulator.</summary>
    public const string Tool = "monitor";
}

internal enum MonitoredSource
{
    Steps,
    Input,
    Trace,
}

internal sealed record RuleCount(int Total, int Fired, int? FromReset);

/// <summary><paramref name="Note"/> says why there were none, or none of the first kind.</summary>
internal sealed record JumpCount(int Reached, int Forced, string? Note);

internal sealed record PrintedLog(string? File, IReadOnlyList<string> LastLines);

internal sealed record Replay(string File, long Cycles, string Command, Shortest? Shortest = null);
