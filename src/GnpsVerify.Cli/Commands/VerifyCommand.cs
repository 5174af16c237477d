using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Runs;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli.Commands;

internal sealed class VerifyCommand : JudgingVerb
{
    private readonly Argument<string[]> _models;
    private readonly Option<string> _simulator;
    private readonly Option<int?> _seeds;

    public VerifyCommand()
        : base(
            "verify",
            "Check RTL against the model on a real simulator. This is the default command.",
            "fpga/blink.yaml --sim verilator",
            RunFlags.OfVerify
        )
    {
        _models = this.Models();
        _simulator = this.Simulator();
        _seeds = this.Number("--seeds", "N", "Run this many seeds, counting up from --seed.", 1, 100_000);
        OfferBatchFlags();
        OfferWatch();
    }

    public override bool TakesVerilogOptions => true;

    protected override Task WarmUpAsync(Context context, RunRequest request, CancellationToken cancel)
    {
        var versions = context.Simulators(_simulator).Select(simulator => Toolbox.Default.BannerAsync(simulator.MainTool, cancel)).ToList();
        if (request.Stimulus.Length > 10 * StimulusChoice.DefaultCycles)
            StepCompiler.WarmUp();
        return Task.WhenAll(versions);
    }

    protected override Batch Plan(Context context, RunRequest request)
    {
        var models = context.Models(context.Get(_models) ?? []);
        var simulators = context.Simulators(_simulator);
        var seeds = context.Get(_seeds) ?? 1;
        request = Sharing.OfConstants(models, request);
        if (request.Rtl is { Device: not null, Netlist: null })
            throw new InputException(Code.Usage, "--device is for a netlist", "Add --netlist ice40.");
        if (request.Rtl.Netlist is not null && simulators.Any(simulator => simulator != SimulatorCatalog.Icarus))
            throw new InputException(Code.Usage, "--netlist runs on Icarus only", "Add --sim icarus.");
        if (request.Stimulus.Table is not null && seeds > 1)
            throw new InputException(Code.Usage, "--input and --seeds do not go together", "A table is the same for every seed.");
        var jobs =
            from model in ModelJobs.ForEach(models, request.Load)
            from offset in Enumerable.Range(0, seeds)
            from simulator in simulators
            select model.On(simulator.Name, request.Stimulus.Seed + offset, (design, id, own, cancel) =>
                Verifier.VerifyAsync(design, id.FindSimulator()!, own, cancel)
            );
        return new Batch([.. jobs], models, request);
    }
}
