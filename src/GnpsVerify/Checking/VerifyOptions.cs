using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Checking;

internal sealed record VerifyOptions
{
    public const long DefaultCycles = 10_000;

    public LoadOptions Load { get; init; } = new();

    public RtlChoice Rtl { get; init; } = new();

    /// <summary>Null unless a length was asked for.</summary>
    public long? AskedCycles { get; init; }

    public long Cycles
    {
        get => AskedCycles ?? DefaultCycles;
        init => AskedCycles = value;
    }

    public long Seed { get; init; } = 1;

    /// <summary>A table of inputs, to use instead of random ones.</summary>
    public string? Input { get; init; }

    public bool Jumps { get; init; } = true;

    public JumpTargets JumpsTo { get; init; } = JumpTargets.Any;

    /// <summary>The user has chosen neither the inputs nor the length, and so relies on the run to be long enough.</summary>
    public bool IsDefaultRun => Input is null && AskedCycles is null && Jumps;

    /// <summary>Check the netlist that Yosys makes for this family of FPGAs.</summary>
    public string? Netlist { get; init; }

    /// <summary>The iCE40 device that the netlist is for.</summary>
    public string? Device { get; init; }

    public double? MinCoverage { get; init; }

    public double? MinReached { get; init; }
    public bool Numbers { get; init; }

    public double Tolerance { get; init; } = 0.01;

    public bool FailOnOverflow { get; init; }

    /// <summary>For a run that is short on purpose.</summary>
    public bool LeaveObligationsPending { get; init; }

    public TimeSpan? Timeout { get; init; }

    /// <summary>Where a failure leaves its waveform and its table. Null writes nothing.</summary>
    public string? OutFolder { get; init; }

    /// <summary>Also leave the RTL and the testbench there.</summary>
    public bool KeepSources { get; init; }

    /// <summary>Sets this run's files apart from those of other runs of a model with the same name.</summary>
    public string? Label { get; init; }

    /// <summary>Stands for one run and its replays. Another run of this process never writes over that one's files.</summary>
    public object? Run { get; init; }

    /// <summary>A file for the simulator's whole dump.</summary>
    public string? Vcd { get; init; }

    public bool KeepWaveform { get; init; }

    public bool Shrink { get; init; } = true;

    /// <summary>After a mismatch, see whether the outputs would match if they were expected later.</summary>
    public bool SuggestLatency { get; init; } = true;

    /// <summary>After a mismatch of given RTL, see whether another simulator shows it too.</summary>
    public bool AsksOtherSimulator { get; init; } = true;

    /// <summary>For the solver that seeks rare inputs, where the run itself has no <see cref="Timeout"/> that would bound it.</summary>
    public TimeSpan SearchTime { get; init; } = TimeSpan.MaxValue;

    public Toolbox Tools { get; init; } = Toolbox.Default;

    public BuildCache? Cache { get; init; } = new(BuildCache.UserFolder);

    public Action<double>? Progress { get; init; }

    public Action<Diagnostic> Warn { get; init; } = _ => { };

    /// <summary>Generous, so that only a hang meets it.</summary>
    public TimeSpan TimeLimit(double cycles) => Timeout ?? TimeSpan.FromSeconds(Math.Min(600 + cycles / 1000.0, 1e6));

    /// <summary>Without the constants and sources that are there for other models, which a command on this one alone would refuse.</summary>
    public VerifyOptions NarrowedTo(RtlHarness harness)
    {
        var known = harness.Design.Root.ConstantNames.ToHashSet();
        return this with
        {
            Load = Load with { Constants = Load.Constants.Where(constant => known.Contains(constant.Key)).ToDictionary() },
            Rtl = harness.NeededSources is { } needed ? Rtl with { Options = needed, OptionWords = [.. needed.Words] } : Rtl,
        };
    }

    /// <summary>The command line that has this effect, for this system's shell.</summary>
    public string CommandLine(params IEnumerable<string> start)
    {
        static string[] Flag(string name, object? value) => value is null ? [] : [name, $"{value}"];
        string[] words =
        [
            "gnps-verify",
            .. start,
            .. Flag("--input", Input),
            .. Flag("--cycles", Input is null ? AskedCycles : null),
            .. Flag("--seed", Input is null && Seed != 1 ? Seed : null),
            .. Jumps || Input is not null ? [] : new[] { "--no-jump" },
            .. Load.Constants.SelectMany(constant => Flag("--set", $"{constant.Key}={constant.Value}")),
            .. Flag("--arithmetic", Load.ExactByDefault ? "exact" : null),
            .. Flag("--cycles-per-step", Load.CyclesPerStep),
            .. Load.Ram is { } ram ? [ram ? "--ram" : "--no-ram"] : Array.Empty<string>(),
            .. Load.ImportPaths.SelectMany(folder => Flag("--import-path", Paths.Display(folder))),
            .. Rtl.Files.SelectMany(file => Flag("--rtl", Paths.Display(file))),
            .. Flag("--top", Rtl.Top),
            .. Rtl.Map.SelectMany(pair => Flag("--map", $"{pair.Key}={pair.Value}")),
            .. Rtl.OptionWords,
            .. Flag("--latency", Rtl.Latency),
            .. Flag("--period", Rtl.ClockPeriod),
            .. Flag("--netlist", Netlist),
            .. Flag("--device", Device),
            .. Flag("--min-coverage", MinCoverage),
            .. Flag("--min-reached", MinReached),
            .. Flag("--timeout", Timeout?.TotalSeconds),
            .. FailOnOverflow ? ["--fail-on-overflow"] : Array.Empty<string>(),
        ];
        return string.Join(' ', words.Select(Tools.Platform.Quote));
    }
}
