using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>Every option that is part of a <see cref="RunRequest"/>, and which of them each command takes. They are parsed in the order of a list.</summary>
internal static class RunFlags
{
    private static readonly RequestPart<LoadOptions> Load = new(all => all.Load, (all, part) => all with { Load = part });
    private static readonly RequestPart<RtlChoice> Rtl = new(all => all.Rtl, (all, part) => all with { Rtl = part });
    private static readonly RequestPart<StimulusChoice> Stimulus = new(all => all.Stimulus, (all, part) => all with { Stimulus = part });
    private static readonly RequestPart<Gates> Gates = new(all => all.Gates, (all, part) => all with { Gates = part });
    private static readonly RequestPart<Outputs> Outputs = new(all => all.Outputs, (all, part) => all with { Outputs = part });
    private static readonly RequestPart<Services> Services = new(all => all.Services, (all, part) => all with { Services = part });

    public static readonly Flag Seed = Stimulus.Flag(
        "--seed N|random",
        "The seed of everything random, or one that is picked and printed. Default: 1.",
        (stimulus, value) => stimulus with { Seed = value.Number(long.MinValue, long.MaxValue) },
        stimulus => stimulus.Seed == 1 ? null : stimulus.Seed
    );

    public static readonly Flag[] OfStimulus =
    [
        Stimulus.Flag(
            "--input FILE.csv",
            "Take the inputs from this table or WAV file, one row a cycle, and add no cycles.",
            (stimulus, value) => stimulus with { Table = value.Text },
            stimulus => stimulus.Table
        ),
        Stimulus.Flag(
            "--cycles N",
            "Cycles of random inputs. Default: 10000.",
            (stimulus, value) =>
                stimulus.Table is null
                    ? (stimulus with { Cycles = value.Number(1, StimulusFile.MostCycles / 2) })
                    : throw value.Clash("--input", "A table runs for as many cycles as it has rows."),
            stimulus => stimulus.Cycles
        ),
        Seed,
        Stimulus.Flag(
            "--no-jump",
            "Never load a state: run exactly --cycles from reset, and then reset once.",
            (stimulus, _) => stimulus with { IsUnbroken = true },
            stimulus => stimulus.IsUnbroken
        ),
    ];

    public static readonly Flag[] OfWarnings =
    [
        Load.Flag(
            "--allow CODE ...",
            "Silence the warnings of this code.",
            (load, value) => load with { Policy = load.Policy.Allowing(value.Text) },
            load => load.Policy.Allowed
        ),
        Load.Flag(
            "--deny CODE ...",
            "Make them errors.",
            (load, value) => load with { Policy = load.Policy.Denying(value.Text) },
            load => load.Policy.Denied
        ),
    ];

    public static readonly Flag[] OfModel =
    [
        .. OfWarnings,
        Load.Flag(
            "--set NAME=VALUE ...",
            "Override a constant of the root model.",
            (load, value) => load with { Constants = value.AddedTo(load.Constants, "NAME=VALUE") },
            load => Pairs(load.Constants)
        ),
        Load.Flag(
            "--arithmetic exact|per_operator",
            "The hardware arithmetic of every module that names none. Default: per_operator.",
            (load, value) => load with { ExactByDefault = value.Text == "exact" },
            load => load.ExactByDefault ? "exact" : null
        ) with
        {
            Choices = ["exact", "per_operator"],
        },
        Load.Flag(
            "--import-path DIR ...",
            "Also seek imports and headers here.",
            (load, value) => load.Importing([value.Text]),
            load => load.ImportPaths.Select(Paths.Display)
        ),
        Load.Flag("--import-paths LIST ...", "The same, as a list separated by commas or as in PATH.", (load, value) =>
            load.Importing(value.Text.Split([',', ';', Path.PathSeparator], StringSplitOptions.RemoveEmptyEntries))
        ),
    ];

    public static readonly Flag[] OfHardware =
    [
        .. OfModel,
        Load.Flag(
            "--cycles-per-step N|auto",
            "Spread each step over N clock cycles. Default: the model's, or 1.",
            (load, value) =>
                value.Text == "auto"
                    ? load with
                    {
                        AutoCycles = true,
                    }
                    : load with
                    {
                        CyclesPerStep = value.Number(1, Limits.CyclesPerStep),
                    },
            load => load.AutoCycles ? "auto" : load.CyclesPerStep
        ),
        Load.Flag(
            "--multipliers M",
            "Have the cycles of a step share M multiplier blocks. Default: the model's.",
            (load, value) => load with { Multipliers = value.Number(1, Limits.Multipliers) },
            load => load.Multipliers
        ),
        Load.Flag("--ram", "Keep long delay lines in block RAM.", (load, _) => load with { Ram = true }, load => load.Ram == true),
        Load.Flag(
            "--no-ram",
            "Keep them in flip-flops, whatever the model says.",
            (load, value) => load.Ram is null ? (load with { Ram = false }) : throw value.Clash("--ram", "Give one of them."),
            load => load.Ram == false
        ),
    ];

    public static readonly Flag Map = Rtl.Flag(
        "--map MODEL_NAME=RTL_NAME ...",
        "Match a port, register or instance to another name, such as led_o, tap[1], data[7:0] or {a1,a0}.",
        (rtl, value) => rtl with { Map = value.AddedTo(rtl.Map, "MODEL_NAME=RTL_NAME") },
        rtl => Pairs(rtl.Map)
    );

    public static readonly Flag Emitted = Rtl.Flag(
        "--emitted",
        "Use the emitted RTL, also for a model that the project file binds to other RTL.",
        (rtl, _) => rtl with { WantsEmitted = true },
        rtl => rtl.WantsEmitted
    );

    public static readonly Flag Tie = Rtl.Flag(
        "--tie PORT=VALUE ...",
        "Hold an input that the model lacks at this value.",
        (rtl, value) => rtl with { Ties = value.AddedTo(rtl.Ties, "PORT=VALUE") },
        rtl => Pairs(rtl.Ties)
    );

    public static readonly Flag[] OfRtl =
    [
        Rtl.Flag(
            "--rtl FILE ...",
            "Use this RTL instead of the emitted one.",
            (rtl, value) =>
                rtl with
                {
                    Files = value.Text == "" ? throw new InputException(Code.Usage, "--rtl needs a file") : rtl.Files.Add(value.Text),
                },
            rtl => rtl.Files.Select(Paths.Display)
        ),
        Rtl.Flag(
            "--top NAME",
            "Its top module. Default: the model's name, or the only one.",
            (rtl, value) => rtl with { Top = value.Text },
            rtl => rtl.Top
        ),
        Map,
    ];

    /// <summary>Those that choose a kind of <see cref="Timing"/>.</summary>
    public static readonly Flag[] OfTiming =
    [
        Rtl.Flag(
            "--latency N",
            "Expect the outputs N cycles after the model's, and compare no registers.",
            (rtl, value) => rtl with { Latency = value.Number(0, Limits.Latency) },
            rtl => rtl.Latency
        ),
        Rtl.Flag(
            "--stalls",
            "With --latency: the pipeline stands still while the model's enable is false.",
            (rtl, _) => rtl with { Stalls = true },
            rtl => rtl.Stalls
        ),
    ];

    public static readonly Flag[] OfTestbench =
    [
        .. OfHardware,
        .. OfRtl,
        Tie,
        Emitted,
        .. OfTiming,
        Rtl.Flag(
            "--period TIME",
            "The testbench's clock period, for RTL with delays. Default: 10ns.",
            (rtl, value) => rtl with { ClockPeriod = ClockPeriod.Parse(value.Text) },
            rtl => rtl.ClockPeriod
        ),
    ];

    public static readonly Flag Device = Rtl.Flag(
        "--device NAME",
        "The iCE40 device, such as up5k. Default: hx8k.",
        (rtl, value) => rtl with { Device = value.Text },
        rtl => rtl.Device
    ) with
    {
        Choices = [.. Ice40Device.All.Select(device => device.Name)],
    };

    public static readonly Flag Timeout = Services.Flag(
        "--timeout SECONDS",
        "Give up on a run after this long. Default: 600, and 1 more for each 1000 cycles.",
        (services, value) => services with { Timeout = TimeSpan.FromSeconds(value.Number(0.001, 2e6)) },
        services => services.Timeout?.TotalSeconds
    );

    public static readonly Flag Out = Outputs.Flag(
        "--out DIR",
        "Keep the RTL, the testbench and a failure's files here. Default: only a failure's, in gnps-out.",
        (outputs, value) => outputs with { Files = new FailureFiles(value.Text) { KeepsSources = true } }
    );

    private static readonly Flag[] OfSimulation =
    [
        .. OfTestbench,
        Out,
        Outputs.Flag("--vcd FILE", "Keep the simulator's whole dump.", (outputs, value) => outputs with { Vcd = value.Text }),
        Outputs.Flag(
            "--vcd-depth N",
            "Write the run's waveform with N levels of the RTL's nets, or all for 0, beside the model's values.",
            (outputs, value) => outputs with { VcdDepth = value.Number(0, 1000) }
        ),
        Services.Flag("--no-cache", "Build everything afresh, and keep nothing.", (services, _) => services with { Cache = null }),
    ];

    private static readonly Flag FailOnOverflow = Gates.Flag(
        "--fail-on-overflow",
        "Fail if a value overflows its type in a reachable state.",
        (gates, _) => gates with { FailOnOverflow = true },
        gates => gates.FailOnOverflow
    );

    private static readonly Flag Numbers = Outputs.Flag(
        "--numbers",
        "Report each variable's range and error, and the smallest encoding that would do.",
        (outputs, _) => outputs with { NumbersWithin = new() }
    );

    private static readonly Flag[] OfJudging =
    [
        Gates.Flag(
            "--min-coverage PERCENT",
            "Fail below this coverage.",
            (gates, value) => gates with { MinCoverage = value.Percentage() },
            gates => gates.MinCoverage
        ),
        Gates.Flag(
            "--min-reached PERCENT",
            "Fail if less is covered from reset.",
            (gates, value) => gates with { MinReached = value.Percentage() },
            gates => gates.MinReached
        ),
        FailOnOverflow,
        Numbers,
        Outputs.Flag(
            "--tolerance [NAME=]ERROR ...",
            "The error that this encoding may have, in all registers or in one output. Default: 0.01.",
            (outputs, value) => outputs with { NumbersWithin = WithTolerance(outputs.NumbersWithin ?? new(), value) }
        ),
    ];

    public static readonly Flag[] OfVerify =
    [
        .. OfStimulus,
        .. OfSimulation,
        Rtl.Flag(
            "--netlist ice40",
            "Check the synthesized netlist, at its ports, on Icarus.",
            (rtl, value) => rtl with { Netlist = value.Text },
            rtl => rtl.Netlist
        ) with
        {
            Choices = ["ice40"],
        },
        Device,
        Timeout,
        .. OfJudging,
    ];

    public static readonly Flag[] OfTest = [.. OfSimulation, Timeout, .. OfJudging];

    public static readonly Flag[] OfProve =
    [
        .. OfSimulation,
        Timeout with
        {
            Help = "The solvers' time for each model; what is open then is undecided. Default: 60.",
        },
        FailOnOverflow,
        Numbers with
        {
            Help = "Report each variable's proved range, the whole bits that it needs, and its distance from real arithmetic.",
        },
    ];

    public static readonly Flag[] OfMonitor = [.. OfHardware, Out, Timeout with { Help = "Give up after this long." }];

    public static readonly Flag[] OfCompare =
    [
        .. OfMonitor,
        Map,
        Tie with
        {
            Help = "Require that the dump has this port at this value.",
        },
        Emitted,
        .. OfTiming,
        .. OfJudging,
    ];

    private static IEnumerable<string> Pairs(IReadOnlyDictionary<string, string> pairs) => pairs.Select(pair => $"{pair.Key}={pair.Value}");

    private static Tolerances WithTolerance(Tolerances known, FlagValue value)
    {
        var parts = value.Text.Split('=', 2, StringSplitOptions.TrimEntries);
        var error = new FlagValue(value.Name, parts[^1], _ => { }).Number(0.0, 1e15);
        return parts is [var name, _]
            ? known with
            {
                ByName = new Dictionary<string, double>(known.ByName) { [name] = error },
            }
            : known with
            {
                Stated = error,
            };
    }
}
