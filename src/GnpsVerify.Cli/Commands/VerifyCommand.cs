using System.CommandLine;
using System.Text;
using GnpsVerify.Checking;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Waves;

namespace GnpsVerify.Cli.Commands;

internal sealed class VerifyCommand : JudgingVerb
{
    private readonly Argument<string[]> _models;
    private readonly SimulatorFlags _simulator;
    private readonly StimulusFlags _stimulus;
    private readonly JudgeFlags _judge;
    private readonly Option<int?> _seeds;
    private readonly Option<string> _netlist;
    private readonly Option<string> _device;

    public VerifyCommand()
        : base("verify", "Check RTL against the model on a real simulator. This is the default command.", "fpga/blink.yaml --sim verilator")
    {
        _models = this.Positional<string[]>("MODEL", "Models or folders. Default: all of the project's.", ArgumentArity.ZeroOrMore);
        (_simulator, _stimulus) = (new SimulatorFlags(this), new StimulusFlags(this));
        _seeds = this.Number("--seeds", "N", "Run this many seeds, counting up from --seed.", 1, 100_000);
        _judge = new JudgeFlags(this);
        OfferWatch();
        _netlist = this.Choice("--netlist", "Check the synthesized netlist, at its ports, on Icarus.", ["ice40"]);
        _device = this.Device();
    }

    public override bool TakesVerilogOptions => true;

    protected override Task WarmUpAsync(Context context, CancellationToken cancel)
    {
        var versions = _simulator.Simulators(context).Select(simulator => Toolbox.Default.BannerAsync(simulator.MainTool, cancel)).ToList();
        // Loading the hash library and compiling the reader take a tenth of a short run.
        BuildCache.Key([]);
        WaveReport.ReadToEnd(
            new VcdReader(
                new MemoryStream(Encoding.ASCII.GetBytes($"$var reg 2 ! a [1:0] $end $enddefinitions $end #0 {new string('\n', 100)}")),
                ""
            ),
            cancel
        );
        if (_stimulus.Apply(context, new VerifyOptions()).Cycles > 10 * VerifyOptions.DefaultCycles)
            StepCompiler.WarmUp();
        return Task.WhenAll(versions);
    }

    protected override RunPlan Plan(Context context, VerifyOptions options)
    {
        var (models, simulators, seeds) = (
            context.Models(context.Get(_models) ?? []),
            _simulator.Simulators(context),
            context.Get(_seeds) ?? 1
        );
        options = _judge.Apply(context, _stimulus.Apply(context, _simulator.Apply(context, options))) with
        {
            Load = ModelFlags.Read(context, models),
            Netlist = context.Get(_netlist),
            Device = context.Get(_device),
        };
        if (options is { Device: not null, Netlist: null })
            throw new InputException(null, "--device is for a netlist", "Add --netlist ice40.");
        if (options.Netlist is not null && simulators.Any(simulator => simulator != SimulatorCatalog.Icarus))
            throw new InputException(null, "--netlist runs on Icarus only", "Add --sim icarus.");
        if (options.Input is not null && seeds > 1)
            throw new InputException(null, "--input and --seeds do not go together", "A table is the same for every seed.");
        var jobs =
            from model in ModelJobs.ForEach(models, options.Load, context)
            from offset in Enumerable.Range(0, seeds)
            from simulator in simulators
            select model.On(simulator.Name, options.Seed + offset, (design, own) =>
            {
                if (simulators is [IcarusSimulator] && IcarusAdvice.For(design, own) is { } advice)
                    context.Terminal.SayAtOnce(advice);
                return Verifier.VerifyAsync(design, simulator, own, context.Cancel);
            });
        return new RunPlan([.. jobs], models, options);
    }
}
