using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Lab;

/// <summary>A <see cref="RunRequest"/> written flat, so that a test can change one setting in a line. Its defaults are the library's.</summary>
internal sealed record RunSettings
{
    public LoadOptions Load { get; init; } = new();
    public RtlChoice Rtl { get; init; } = new();
    public string? Netlist { get; init; }
    public long? Cycles { get; init; }
    public long Seed { get; init; } = 1;
    public TimeSpan SearchTime { get; init; } = TimeSpan.MaxValue;
    public string? Input { get; init; }
    public bool Jumps { get; init; } = true;
    public JumpTargets JumpsTo { get; init; } = JumpTargets.Any;
    public double? MinCoverage { get; init; }
    public double? MinReached { get; init; }
    public bool FailOnOverflow { get; init; }
    public string? OutFolder { get; init; }
    public string? Vcd { get; init; }
    public bool KeepWaveform { get; init; }
    public bool Numbers { get; init; }
    public double Tolerance { get; init; } = Tolerances.Default;
    public bool Shrink { get; init; } = true;
    public bool SuggestLatency { get; init; } = true;
    public bool AsksOtherSimulator { get; init; } = true;
    public Toolbox Tools { get; init; } = Toolbox.Default;
    public BuildCache? Cache { get; init; } = new(BuildCache.UserFolder);
    public TimeSpan? Timeout { get; init; }
    public Action<Diagnostic> Warn { get; init; } = _ => { };

    public static implicit operator RunRequest(RunSettings settings) => settings.ToRunRequest();

    public RunRequest ToRunRequest() =>
        new()
        {
            Load = Load,
            Rtl = Rtl with { Netlist = Netlist },
            Stimulus = new()
            {
                Cycles = Cycles,
                Seed = Seed,
                SearchTime = SearchTime,
                Table = Input,
                IsUnbroken = !Jumps,
                JumpsTo = JumpsTo,
            },
            Gates = new()
            {
                MinCoverage = MinCoverage,
                MinReached = MinReached,
                FailOnOverflow = FailOnOverflow,
            },
            Outputs = new()
            {
                Files = new(OutFolder),
                Vcd = Vcd,
                KeepsWaveform = KeepWaveform,
                NumbersWithin = Numbers ? new(Tolerance) : null,
                FollowUps =
                    (SuggestLatency ? FollowUps.OtherLatency : 0)
                    | (Shrink ? FollowUps.Shorten : 0)
                    | (AsksOtherSimulator ? FollowUps.OtherSimulator : 0),
            },
            Services = new()
            {
                Tools = Tools,
                Cache = Cache,
                Timeout = Timeout,
                Warn = Warn,
            },
        };
}
