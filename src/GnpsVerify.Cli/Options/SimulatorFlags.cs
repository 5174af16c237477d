using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli.Options;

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
