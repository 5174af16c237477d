using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli.Options;

/// <summary>The options of a random or tabled run.</summary>
internal sealed class StimulusFlags(Command command)
{
    private readonly Option<long?> _cycles = command.Number(
        "--cycles",
        "N",
        "Cycles of random inputs. Default: 10000.",
        1,
        StimulusFile.MostCycles / 2
    );
    private readonly Option<string> _input = command.Flag<string>(
        "--input",
        "FILE.csv",
        "Take the inputs from this table, one row a cycle, and add no cycles."
    );
    private readonly Option<bool> _noJump = command.Switch(
        "--no-jump",
        "Never load a state: run exactly --cycles from reset, and then reset once."
    );

    public Option<long?> Seed { get; } =
        command.Number("--seed", "N", "The seed of everything random. Default: 1.", long.MinValue, long.MaxValue);

    public VerifyOptions Apply(Context context, VerifyOptions options) =>
        context.Get(_input) is not null && context.Get(_cycles) is not null
            ? throw new InputException(null, "--input and --cycles do not go together", "A table runs for as many cycles as it has rows.")
            : options with
            {
                AskedCycles = context.Get(_cycles),
                Seed = context.Get(Seed) ?? options.Seed,
                Input = context.Get(_input),
                Jumps = !context.Get(_noJump),
            };
}

/// <summary>The options that say what counts as a failure, and what to study.</summary>
internal sealed class JudgeFlags(Command command)
{
    private readonly Option<double?> _minCoverage = command.Number("--min-coverage", "PERCENT", "Fail below this coverage.", 0.0, 100.0);
    private readonly Option<double?> _minReached = command.Number(
        "--min-reached",
        "PERCENT",
        "Fail if less is covered from reset.",
        0.0,
        100.0
    );
    private readonly Option<bool> _failOnOverflow = command.Switch(
        "--fail-on-overflow",
        "Fail if a value overflows its type in a reachable state."
    );
    private readonly Option<bool> _numbers = command.Switch(
        "--numbers",
        "Report each variable's range and error, and the smallest encoding that would do."
    );
    private readonly Option<double?> _tolerance = command.Number(
        "--tolerance",
        "ERROR",
        "The error that this encoding may have. Default: 0.01.",
        0.0,
        1e15
    );

    public VerifyOptions Apply(Context context, VerifyOptions options) =>
        options with
        {
            MinCoverage = context.Get(_minCoverage),
            MinReached = context.Get(_minReached),
            FailOnOverflow = context.Get(_failOnOverflow),
            Numbers = context.Get(_numbers) || context.Get(_tolerance) is not null,
            Tolerance = context.Get(_tolerance) ?? options.Tolerance,
        };
}

/// <summary>The options of the commands that start a simulator.</summary>
internal sealed class SimulatorFlags
{
    private readonly Option<string> _simulator;
    private readonly Option<bool> _noCache;
    private readonly Option<string> _vcd;
    private readonly Option<int?> _latency;
    private readonly Option<string> _period;
    private readonly RtlFlags _rtl;

    public SimulatorFlags(Command command)
    {
        _simulator = command.Flag<string>("--sim", "verilator|icarus|all", "Default: icarus if it is installed, else verilator.");
        _simulator.CompletionSources.Add([.. SimulatorCatalog.All.Select(simulator => simulator.Name), "all"]);
        (_rtl, _latency, _period) = (new RtlFlags(command), RtlFlags.LatencyOption(command), RtlFlags.PeriodOption(command));
        _noCache = command.Switch("--no-cache", "Build everything afresh, and keep nothing.");
        _vcd = command.Flag<string>("--vcd", "FILE", "Keep the simulator's whole dump.");
    }

    public ImmutableArray<ISimulator> Simulators(Context context) => SimulatorCatalog.Named(context.Get(_simulator), Toolbox.Default);

    public VerifyOptions Apply(Context context, VerifyOptions options)
    {
        var rtl = _rtl.Read(context) with { Latency = context.Get(_latency), ClockPeriod = RtlFlags.Period(context.Get(_period)) };
        OverwriteGuard.Claim(_vcd.Name, context.Get(_vcd));
        return options with { Rtl = rtl, Cache = context.Get(_noCache) ? null : options.Cache, Vcd = context.Get(_vcd) };
    }
}
