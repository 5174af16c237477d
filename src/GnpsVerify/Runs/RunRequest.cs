using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>
/// What a run is asked to do. Every default asks for nothing, so a run within another, such as a replay, starts from
/// <see cref="OnSameRtl"/> and names what else it has. A new setting then cannot leak into it.
/// </summary>
internal sealed record RunRequest
{
    public LoadOptions Load { get; init; } = new();
    public RtlChoice Rtl { get; init; } = new();
    public StimulusChoice Stimulus { get; init; } = new();
    public Gates Gates { get; init; } = new();
    public Outputs Outputs { get; init; } = new();
    public Services Services { get; init; } = new();

    /// <summary>A request for the same model and RTL, with the same tools, and with nothing else.</summary>
    public RunRequest OnSameRtl() =>
        new()
        {
            Load = Load with { Policy = Load.Policy with { Denied = [] } },
            Rtl = Rtl,
            Services = new() { Tools = Services.Tools, Cache = Services.Cache },
        };

    /// <summary>Without the constants and sources that are there for other models, which a command on this one alone would refuse.</summary>
    public RunRequest NarrowedTo(RtlHarness harness) =>
        this with
        {
            Load = Load with { Constants = Load.Constants.IntersectBy(harness.Design.Root.ConstantNames, pair => pair.Key).ToDictionary() },
            Rtl = harness.NeededSources is { } needed ? Rtl with { Options = needed, OptionWords = [.. needed.Words] } : Rtl,
        };

    /// <summary>A command line for this system's shell: the <paramref name="start"/>, and what those <paramref name="flags"/> say of this request.</summary>
    public string CommandLine(IEnumerable<Flag> flags, params IEnumerable<string> start)
    {
        string[] words = ["gnps-verify", .. start, .. flags.SelectMany(flag => flag.Words(this)), .. Rtl.OptionWords];
        return string.Join(' ', words.Select(Services.Tools.Platform.Quote));
    }
}

/// <summary>Where a run's inputs come from: rows that are <see cref="Given"/>, a table, or else a seed.</summary>
internal sealed record StimulusChoice
{
    public const long DefaultCycles = 10_000;

    public InputSequence? Given { get; init; }
    public string? Table { get; init; }

    /// <summary>Null unless a length was asked for.</summary>
    public long? Cycles { get; init; }
    public long Seed { get; init; } = 1;

    /// <summary>One run from reset, with no jump and no further reset.</summary>
    public bool IsUnbroken { get; init; }
    public JumpTargets JumpsTo { get; init; } = JumpTargets.Any;

    /// <summary>The run is short on purpose. It is then not doubted for that, and may end while a property waits.</summary>
    public bool IsExcerpt { get; init; }

    /// <summary>For the solver that seeks rare inputs, where the run itself has no time limit that would bound it.</summary>
    public TimeSpan SearchTime { get; init; } = TimeSpan.MaxValue;

    /// <summary>The name of a <see cref="Strategy"/> to leave out, to measure what it adds.</summary>
    public string? WithoutStrategy { get; init; }

    /// <summary>As far as it is known before a table is read.</summary>
    public long Length => Given?.Cycles ?? Cycles ?? DefaultCycles;

    /// <summary>The user has chosen neither the inputs nor the length, and so relies on the run to be long enough.</summary>
    public bool IsDefault => this is { Given: null, Table: null, Cycles: null, IsUnbroken: false };
}

/// <summary>The further runs that may be made to explain a failure.</summary>
[Flags]
internal enum FollowUps
{
    None = 0,
    Shorten = 1,
    OtherLatency = 2,
    OtherSimulator = 4,
    LookInside = 8,
    All = Shorten | OtherLatency | OtherSimulator | LookInside,
}

/// <summary>What a run gives beside its verdict.</summary>
internal sealed record Outputs
{
    public FailureFiles Files { get; init; } = new(Folder: null);

    /// <summary>A file for the simulator's whole dump.</summary>
    public string? Vcd { get; init; }

    /// <summary>Set for a waveform of the whole run with so many levels of the RTL's nets, or all for 0. It takes the place of that dump.</summary>
    public int? VcdDepth { get; init; }

    public bool KeepsWaveform { get; init; }

    /// <summary>Set for a report on the numbers: the errors that a smaller encoding may have.</summary>
    public Tolerances? NumbersWithin { get; init; }
    public FollowUps FollowUps { get; init; }
}

/// <summary>What a run works with.</summary>
internal sealed record Services
{
    public Toolbox Tools { get; init; } = Toolbox.Default;
    public BuildCache? Cache { get; init; } = new(BuildCache.UserFolder);
    public TimeSpan? Timeout { get; init; }
    public Action<double>? Progress { get; init; }
    public Action<Diagnostic> Warn { get; init; } = _ => { };

    /// <summary>Generous, so that only a hang meets it.</summary>
    public TimeSpan TimeLimit(double cycles) => Timeout ?? TimeSpan.FromSeconds(Math.Min(600 + cycles / 1000.0, 1e6));
}
